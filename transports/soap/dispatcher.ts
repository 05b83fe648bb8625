import { asPublicError } from '../../rosetta/codec.js';
import { SOAP_VERSIONS } from '../../rosetta/engines/soap/versions.js';
import { RosettaError } from '../../rosetta/error.js';
import { Fault, quote } from '../../rosetta/fault.js';
import { settingsFrom } from '../../rosetta/options.js';
import { soapBindingOf } from '../../schemas/wsdl/messages.js';
import type { Call, Dispatcher, Payload, Reply, Service, Signature, Signatures } from '../contract.js';
import { failedCall, messageOf, withDelivery } from '../errors.js';
import type { HttpClient } from '../http/client/client.js';
import { errorOfResponse, type HttpResponse, isSuccess, isWebPage, responseError } from '../http/client/response.js';
import { fromDeclaration } from '../http/client/xml-reply.js';
import { headersOfCall } from '../http/headers.js';
import { readFault } from './faults/read.js';
import { checkRelation, isAddressing, readAddressing, requestAddressing } from './headers/addressing.js';
import { blockWriters, combined, readBlocks } from './headers/blocks.js';
import { httpHeadersOf, rewriteBy } from './headers/security-object.js';
import { isSecurity, securityHeader } from './headers/username-token.js';
import { IncomingEnvelope } from './message/incoming.js';
import { quoted } from './message/mime.js';
import { unpack } from './message/mtom.js';
import { OpenValues } from './message/open-values.js';
import { type Write, writeMessage } from './message/outgoing.js';
import { Catalogue } from './operations/catalogue.js';
import { isDescribed } from './operations/described.js';
import type { SoapOperation } from './operations/operation.js';
import { hintFor, OPERATION_HEADER, Routes } from './operations/routes.js';
import { DEFAULT_NAMESPACE } from './operations/wrapping.js';
import { type ShowMessage, showingTo } from './raw-message.js';
import type { SoapConnectorSettings, SoapDispatcherSettings } from './settings.js';

interface Prepared {
  readonly signature: Signature | undefined;
  readonly operation: SoapOperation;
  readonly headers: Record<string, string>;
  readonly payload: Payload;
}

/** An action is a URI, and an HTTP header takes nothing else. */
const asUri = (action: string): string => action.replace(/[^\x20-\x7e]+/g, encodeURI);

export class SoapDispatcher implements Dispatcher {
  private readonly values: OpenValues;
  private readonly catalogue: Catalogue;
  private readonly show: ShowMessage | undefined;
  private readonly hasWsdl: boolean;
  /** The names of the request headers that any of the WSDL's operations declares. */
  private readonly declaredHeaders: ReadonlySet<string>;
  private readonly twins: ReadonlySet<Signature>;

  constructor(
    private readonly client: Pick<HttpClient, 'request'>,
    private readonly settings: SoapDispatcherSettings,
    private readonly signatures: Signatures,
    private readonly connector: SoapConnectorSettings,
    service: Service,
  ) {
    this.values = new OpenValues(settingsFrom(service.options));
    const wrapping = { namespace: connector.namespace ?? DEFAULT_NAMESPACE, spread: settings.spread };
    this.catalogue = new Catalogue(wrapping, this.values);
    this.show = showingTo(settings.onMessage, service.logger);
    const described = [...signatures.values()].filter(isDescribed);
    this.hasWsdl = described.length > 0;
    this.twins = new Routes(described).twins();
    const parts = described.flatMap(({ binding }) => (binding.kind === 'soap' ? binding.input.headers : []));
    this.declaredHeaders = new Set(parts.flatMap(({ name, element }) => [name, element.name]));
    if (settings.operation !== undefined && this.hasWsdl && !signatures.has(settings.operation)) {
      throw new RosettaError('config', `the WSDL has no operation ${quote(settings.operation)}`);
    }
  }

  async dispatch(call: Call): Promise<Reply> {
    return { value: await this.exchange(call, false) };
  }

  async send(call: Call): Promise<void> {
    await this.exchange(call, true);
  }

  private async exchange(call: Call, isOneWay: boolean): Promise<unknown> {
    const { id, deadline, signal } = call;
    let prepared: Prepared;
    try {
      prepared = this.prepare(call, isOneWay);
    } catch (thrown) {
      const error = asPublicError(thrown);
      throw error instanceof RosettaError
        ? withDelivery(error, 'not_sent')
        : failedCall('config', 'not_sent', messageOf(error), error);
    }
    const { signature, headers, payload } = prepared;
    this.show?.({ kind: 'request', id, httpHeaders: headers }, payload);
    const response = await this.client.request({
      headers,
      payload,
      deadline,
      signal,
      isIdempotent: signature?.idempotent,
    });
    this.show?.({ kind: 'reply', id, status: response.status, httpHeaders: response.headers }, response);
    try {
      return this.read(response, prepared, id, isOneWay);
    } catch (thrown) {
      const error = asPublicError(thrown);
      if (!(error instanceof RosettaError)) throw failedCall('config', 'handled', messageOf(error), error);
      if (error.delivery) throw error;
      const { code, reason, path, line, column } = error;
      throw new RosettaError(code, `in the reply: ${reason}`, { path, line, column, delivery: 'handled' });
    }
  }

  private signatureFor(call: Call): Signature | undefined {
    const name = this.settings.operation ?? call.operation;
    const known = this.signatures.get(name);
    if (!known && this.hasWsdl) throw new RosettaError('not_found', `the WSDL has no operation ${quote(name)}`);
    return known ?? (name === call.operation ? call.signature : call.signature && { ...call.signature, name });
  }

  private prepare(call: Call, isOneWay: boolean): Prepared {
    const { settings } = this.values;
    const { security } = this.settings;
    const signature = this.signatureFor(call);
    const usual = isDescribed(signature) ? soapBindingOf(signature).port.version : '1.1';
    const version = SOAP_VERSIONS[settings.soapVersion ?? usual];
    const operation = this.catalogue.operation(
      signature ?? { name: this.settings.operation ?? call.operation },
      version,
    );
    const isAddressed = this.settings.addressing ?? operation.usesAddressing;
    const action = asUri(isAddressed && operation.soapAction ? operation.request.action : operation.soapAction);
    const payload = writeMessage(
      {
        version,
        action,
        headers: this.headerBlocks(call, operation, isAddressed),
        body: (writer) => operation.request.write(writer, call.value, signature === undefined),
        shortcut: operation.request.shortcutFor?.(call.value),
        mtom: this.settings.mtom ?? operation.usesMtom,
        rewrite: security && rewriteBy(security),
      },
      settings,
    );
    const headers = headersOfCall(call, isOneWay);
    if (version.name === '1.1') headers.soapaction = quoted(action);
    if (isOneWay) headers.prefer = 'respond-async';
    if (signature && this.twins.has(signature)) headers[OPERATION_HEADER] = hintFor(signature);
    if (security) Object.assign(headers, httpHeadersOf(security));
    return { signature, operation, headers, payload };
  }

  private headerBlocks({ id }: Call, { name, version, request }: SoapOperation, isAddressed: boolean): Write[] {
    const { soapHeaders, soapHeadersFor, usernameToken } = this.settings;
    const isForOthers = (key: string): boolean =>
      this.declaredHeaders.has(key) &&
      !request.headers.some((block) => block.name === key || block.element.name === key);
    const fixed = soapHeaders && Object.fromEntries(Object.entries(soapHeaders).filter(([key]) => !isForOthers(key)));
    const given = combined(fixed, soapHeadersFor?.({ id, operation: name }));
    const blocks = blockWriters(given, request.headers, version, this.values.settings);
    if (usernameToken) blocks.unshift(securityHeader(version, usernameToken));
    if (isAddressed) blocks.unshift(requestAddressing(version, request.action, this.address(), id));
    return blocks;
  }

  private address(): string {
    return (this.connector.url ?? '').replace(/\/\/[^/]*@/, '//');
  }

  private read(response: HttpResponse, { signature, operation }: Prepared, id: string, isOneWay: boolean): unknown {
    const reply = isOneWay ? undefined : operation.reply;
    if (response.body.length === 0 && isSuccess(response)) {
      if (reply && signature?.output) throw responseError('the reply is empty', response);
      return undefined;
    }
    const envelope = this.open(response);
    if (envelope.isFault) throw readFault(envelope.withoutSchema(), operation.faults, this.values);
    if (!isSuccess(response)) throw errorOfResponse(response);
    if (!reply) return undefined;

    const { understands, usernameToken, security, onReplyHeaders } = this.settings;
    const isSecured = Boolean(usernameToken || security);
    const headers = readBlocks(envelope, {
      declared: reply.headers,
      understands,
      isHandled: (block) => isAddressing(block) || (isSecured && isSecurity(block)),
    });
    if (this.settings.addressing ?? operation.usesAddressing) checkRelation(readAddressing(envelope), id);
    const value = reply.read(envelope);
    onReplyHeaders?.(headers, { id, operation: operation.name });
    return value;
  }

  // The content type is not asked, as servers send envelopes as text/html and error pages as text/xml.
  private open(response: HttpResponse): IncomingEnvelope {
    const { settings } = this.values;
    try {
      return new IncomingEnvelope(unpack(fromDeclaration(response), settings.limits), settings);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (!isSuccess(response) || isWebPage(response)) throw errorOfResponse(response);
      throw responseError(`the reply is not SOAP (${error.reason})`, response, [error.code, 'unknown']);
    }
  }
}
