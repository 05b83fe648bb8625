import type { Message } from '../../rosetta/engines/xmlrpc/message-reader.js';
import { writeCall } from '../../rosetta/engines/xmlrpc/message-writer.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Call, Dispatcher, Payload, Reply } from '../contract.js';
import { withDelivery } from '../errors.js';
import type { HttpClient } from '../http/client/client.js';
import { errorOfResponse, type HttpResponse, isSuccess, isWebPage, responseError } from '../http/client/response.js';
import { fromDeclaration } from '../http/client/xml-reply.js';
import { headersOfCall } from '../http/headers.js';
import { errorFromFault } from './faults.js';
import { AGENT, type Messages } from './messages.js';
import { type Naming, toParameters } from './parameters.js';

export class XmlRpcDispatcher implements Dispatcher {
  constructor(
    private readonly client: Pick<HttpClient, 'request'>,
    private readonly naming: Naming,
    private readonly messages: Messages,
  ) {}

  async dispatch(call: Call): Promise<Reply> {
    const trees = this.resultIn(await this.post(call, false));
    const output = call.signature?.output;
    if (trees.length === 0 && !output) return { value: undefined };
    try {
      return { value: this.messages.toValue(trees.length === 1 ? trees[0] : trees, output) };
    } catch (error) {
      if (!(error instanceof RosettaError)) throw error;
      throw new RosettaError(error.code, `in the reply: ${error.reason}`, { path: error.path, delivery: 'handled' });
    }
  }

  // A foreign server knows no one-way calls, and answers when the method has run.
  async send(call: Call): Promise<void> {
    const response = await this.post(call, true);
    if (response.status !== 202) this.resultIn(response);
  }

  private post(call: Call, isOneWay: boolean): Promise<HttpResponse> {
    const { signature, deadline, signal } = call;
    const payload = this.request(call);
    const headers = headersOfCall(call, isOneWay);
    if (isOneWay) headers.prefer = 'respond-async';
    // The specification demands one, and some servers do too.
    headers['user-agent'] = this.messages.settings.plain ? `${AGENT} (plain)` : AGENT;
    return this.client.request({ headers, payload, deadline, signal, isIdempotent: signature?.idempotent });
  }

  private request({ operation, signature, value }: Call): Payload {
    const { messages, naming } = this;
    try {
      const trees = toParameters(value, signature?.input, naming, messages);
      return messages.write((settings) => writeCall(naming.prefix + operation, trees, settings));
    } catch (error) {
      throw error instanceof RosettaError ? withDelivery(error, 'not_sent') : error;
    }
  }

  // Servers send faults with any status, and XML-RPC as text/html, so the body has the first word.
  private resultIn(response: HttpResponse): unknown[] {
    let message: Message;
    try {
      message = this.messages.read(fromDeclaration(response));
    } catch (error) {
      if (!(error instanceof RosettaError) || !isSuccess(response) || isWebPage(response))
        throw errorOfResponse(response);
      throw responseError(`cannot read the reply (${error.message})`, response, [error.code, 'unknown']);
    }
    if (message.kind === 'fault') throw errorFromFault(message.value);
    if (message.kind === 'call' || !isSuccess(response)) throw errorOfResponse(response);
    return message.params;
  }
}
