import { RosettaError } from '../../rosetta/error.js';
import type { BrokerSettings, Call, Dispatcher, Endpoint, Transport } from '../contract.js';
import { isProblem } from '../errors.js';
import type { HttpClient } from './client/client.js';
import { errorOfResponse, type HttpResponse, isSuccess, isWebPage } from './client/response.js';
import { HttpConnector, onHttp } from './connector.js';
import { headersOfCall } from './headers.js';
import { type HttpReply, type HttpRequest, type Protocol, Refusal } from './server/protocol.js';
import { HTTP_SETTINGS } from './settings.js';

const RESPOND_ASYNC = 'respond-async';
const PREFERS_ASYNC = /(^|,)\s*respond-async\s*($|[,;])/i;
const ACCEPTED: HttpReply = { status: 202, headers: { 'preference-applied': RESPOND_ASYNC } };

/** A segment that is not percent-encoded UTF-8 is left as it is, and so names no operation. */
function operationAt(subpath: string): string | undefined {
  try {
    return decodeURIComponent(subpath) || undefined;
  } catch {
    return subpath;
  }
}

function protocol({ defaultOperation }: BrokerSettings, endpoint: Endpoint): Protocol {
  async function serve({ subpath, headers, payload, forEndpoint }: HttpRequest): Promise<HttpReply> {
    const isOneWay = headers.prefer !== undefined && PREFERS_ASYNC.test(String(headers.prefer));
    const job = endpoint.prepare(forEndpoint(operationAt(subpath), isOneWay), payload);
    if (isOneWay) {
      // The endpoint logs a failure, and there is nobody else to tell.
      job().catch(() => {});
      return ACCEPTED;
    }
    try {
      const reply = await job();
      return { status: reply.body.length > 0 ? 200 : 204, payload: reply };
    } catch (error) {
      throw isAboutResult(error) ? new Refusal(500, error) : error;
    }
  }
  return {
    methods: ['POST'],
    hasSubpaths: true,
    takesPath: (subpath) => endpoint.signatures.has(operationAt(subpath) ?? (defaultOperation as string)),
    serve,
  };
}

// A result that breaks its schema has the code `invalid`, but is no mistake of the caller's.
const isAboutResult = (error: unknown): error is RosettaError =>
  error instanceof RosettaError && error.reason.startsWith("in the operation's result");

function dispatcher(client: Pick<HttpClient, 'request'>): Dispatcher {
  async function post(call: Call, isOneWay: boolean): Promise<HttpResponse> {
    const { operation, signature, deadline, signal } = call;
    const payload = call.payload();
    const headers = headersOfCall(call, isOneWay);
    if (isOneWay) headers.prefer = RESPOND_ASYNC;
    const subpath = encodeURIComponent(operation);
    const isIdempotent = signature?.idempotent;
    const response = await client.request({ subpath, headers, payload, deadline, signal, isIdempotent });
    if (!isSuccess(response) || isWebPage(response) || isProblem(response)) throw errorOfResponse(response);
    return response;
  }
  return {
    dispatch: (call) => post(call, false),
    send: async (call) => void (await post(call, true)),
  };
}

/** POST to URL/operation, in any format. */
const http: Transport = {
  settings: HTTP_SETTINGS,
  ...onHttp((settings, service) => new HttpConnector(settings, service, { protocol, dispatcher })),
};

export default http;
