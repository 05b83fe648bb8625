import type { IncomingHttpHeaders } from 'node:http';
import { SOAP_VERSIONS, type SoapVersion } from '../../rosetta/engines/soap/versions.js';
import { RosettaError } from '../../rosetta/error.js';
import { settingsFrom } from '../../rosetta/options.js';
import type { Endpoint, Payload, Request, Service, Signature } from '../contract.js';
import { ID_HEADER } from '../http/headers.js';
import type { HttpReply, HttpRequest, Protocol } from '../http/server/protocol.js';
import type { ExchangeKey, SoapExchange } from './exchange.js';
import { checkReplyAddress, isAddressing, readAddressing } from './headers/addressing.js';
import { readBlocks } from './headers/blocks.js';
import { checkToken, Nonces } from './headers/token-check.js';
import { isSecurity } from './headers/username-token.js';
import { IncomingEnvelope } from './message/incoming.js';
import { unpack } from './message/mtom.js';
import { OpenValues } from './message/open-values.js';
import { Catalogue } from './operations/catalogue.js';
import { isDescribed } from './operations/described.js';
import type { Message } from './operations/operation.js';
import { OPERATION_HEADER, Routes } from './operations/routes.js';
import { DEFAULT_NAMESPACE } from './operations/wrapping.js';
import { type ShowMessage, showingTo } from './raw-message.js';
import { Replier } from './replies.js';
import type { SoapBrokerSettings, SoapConnectorSettings } from './settings.js';
import { WsdlPages } from './wsdl/pages.js';

/** A request that has been let in, decoded and validated. */
interface Admitted {
  readonly request: Request;
  readonly value: unknown;
  readonly exchange: SoapExchange;
  /** Absent when nobody waits for the result. */
  readonly reply: Message | undefined;
}

const ACCEPTED: HttpReply = { status: 202 };
const EXCHANGE = Symbol.for('rosettatype.soap' satisfies ExchangeKey);

/** By service, as a reload must not let a token be used again. */
const noncesSeen = new Map<string, Nonces>();

export class SoapProtocol implements Protocol {
  readonly methods = ['POST', 'GET', 'HEAD'];
  private readonly values: OpenValues;
  private readonly catalogue: Catalogue;
  private readonly routes: Routes;
  private readonly pages: WsdlPages | undefined;
  private readonly show: ShowMessage | undefined;

  constructor(
    private readonly settings: SoapBrokerSettings,
    private readonly endpoint: Endpoint,
    connector: SoapConnectorSettings,
    private readonly service: Service,
  ) {
    const { contract, usernameToken, defaultOperation } = settings;
    if (usernameToken && !usernameToken.users && !usernameToken.passwordOf) {
      throw new RosettaError('config', 'usernameToken needs users or passwordOf');
    }
    const described = [...(contract?.values() ?? [])].filter(isDescribed);
    const signatures = described.length > 0 ? described : [...endpoint.signatures.values()];
    for (const name of endpoint.signatures.keys()) {
      if (described.length > 0 && !contract?.has(name))
        service.logger.warn({ operation: name }, 'not in the WSDL, so not served');
    }
    this.values = new OpenValues(settingsFrom(service.options));
    this.catalogue = new Catalogue({ namespace: connector.namespace ?? DEFAULT_NAMESPACE }, this.values);
    this.routes = new Routes(signatures, connector.namespace, defaultOperation);
    this.pages = settings.wsdl === false ? undefined : new WsdlPages(signatures, connector, service);
    this.show = showingTo(settings.onMessage, service.logger);
  }

  takesBody(payload: Payload, headers: IncomingHttpHeaders): boolean {
    if (payload.body.length === 0) return this.pages !== undefined;
    try {
      const envelope = this.open(payload);
      return this.endpoint.signatures.has(this.route(envelope, readAddressing(envelope)?.action, headers).name);
    } catch {
      return false;
    }
  }

  async serve(http: HttpRequest): Promise<HttpReply> {
    if (http.method !== 'POST') {
      if (this.pages) return this.pages.serve(http);
      throw new RosettaError('not_found', 'this service publishes no WSDL');
    }
    const id = http.headers[ID_HEADER] as string | undefined;
    this.show?.({ kind: 'request', id, httpHeaders: http.headers }, http.payload);
    const reply = await this.answer(http);
    this.show?.({ kind: 'reply', id, status: reply.status, httpHeaders: {} }, reply.payload);
    return reply;
  }

  private async answer(http: HttpRequest): Promise<HttpReply> {
    const replier = new Replier(likelyVersion(http.payload), this.values, this.service.logger);
    let admitted: Admitted;
    try {
      admitted = await this.admit(http, replier);
    } catch (error) {
      return replier.refusal(error);
    }
    const { request, value, exchange, reply } = admitted;
    let result: unknown;
    try {
      const job = this.endpoint.prepareValue(request, value);
      if (!reply) {
        // The endpoint logs a failure, and there is nobody else to tell.
        job().catch(() => {});
        return ACCEPTED;
      }
      result = await job();
    } catch (error) {
      return replier.fault(error as RosettaError);
    }
    return replier.result(reply, result, exchange.replyHeaders);
  }

  private async admit(http: HttpRequest, replier: Replier): Promise<Admitted> {
    const { usernameToken, understands, mtom } = this.settings;
    const envelope = this.open(http.payload);
    const { version, message } = envelope;
    replier.version = version;
    const addressing = readAddressing(envelope);
    replier.addressing = addressing;
    // A stranger learns nothing about the operations.
    const user = usernameToken && { username: await checkToken(envelope, usernameToken, this.nonces()) };

    const operation = this.catalogue.operation(this.route(envelope, addressing?.action, http.headers), version);
    replier.operation = operation;
    replier.mtom = mtom ?? (operation.usesMtom || message.attachments !== undefined);
    replier.isEncoded = envelope.isEncoded;
    const headers = readBlocks(envelope, {
      declared: operation.request.headers,
      understands,
      isHandled: (block) => isAddressing(block) || (user !== undefined && isSecurity(block)),
    });
    const reply = /\brespond-async\b/i.test(String(http.headers.prefer)) ? undefined : operation.reply;
    if (reply && addressing) checkReplyAddress(addressing);
    const value = operation.request.read(envelope);

    const carried = http.forEndpoint(operation.name, !reply);
    const exchange: SoapExchange = { version: version.name, headers, replyHeaders: {} };
    Object.defineProperty(carried.headers, EXCHANGE, { value: exchange });
    const request = {
      ...carried,
      id: carried.id ?? usableId(addressing?.messageId),
      principal: user ?? carried.principal,
    };
    return { request, value, exchange, reply };
  }

  private open(payload: Payload): IncomingEnvelope {
    const { settings } = this.values;
    const { maxBytes } = settings.limits;
    if (payload.body.length <= maxBytes) return new IncomingEnvelope(unpack(payload, settings.limits), settings);
    throw new RosettaError('limit', `the message is larger than ${maxBytes} bytes (limits.maxBytes)`);
  }

  private route(
    { first, message, blocks }: IncomingEnvelope,
    addressed: string | undefined,
    headers: IncomingHttpHeaders,
  ): Signature {
    const soapAction = (headers.soapaction as string | undefined)?.replace(/^"(.*)"$/, '$1');
    const action = addressed || message.action || soapAction;
    const clues = { element: first, action, blocks, hint: headers[OPERATION_HEADER] };
    return this.routes.find(clues, this.endpoint.signatures);
  }

  private nonces(): Nonces {
    const { identity } = this.service;
    const nonces = noncesSeen.get(identity) ?? new Nonces();
    noncesSeen.set(identity, nonces);
    return nonces;
  }
}

/** For a fault about a request whose envelope cannot be read. */
const likelyVersion = ({ contentType = '' }: Payload): SoapVersion =>
  SOAP_VERSIONS[contentType.includes('application/soap+xml') ? '1.2' : '1.1'];

const usableId = (id: string | undefined): string | undefined =>
  id && /^[\x21-\x7e]{1,200}$/.test(id) ? id : undefined;
