import { CONTENT_TYPE } from '../../rosetta/engines/xmlrpc/engine.js';
import { writeFault, writeResponse } from '../../rosetta/engines/xmlrpc/message-writer.js';
import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import { isPlainObject } from '../../rosetta/objects.js';
import type { Endpoint, Job, Payload, Request, Signature } from '../contract.js';
import { ID_HEADER } from '../http/headers.js';
import type { HttpReply, HttpRequest, Protocol } from '../http/server/protocol.js';
import { faultFor } from './faults.js';
import { SYSTEM_METHODS, signatureList } from './introspection.js';
import { AGENT, type Messages } from './messages.js';
import { fromParameters, type Naming } from './parameters.js';

interface Caller {
  readonly readsTags: boolean;
  request(operation: string): Request;
  neighbours(): Protocol[];
}

// The first name in a request, or for introspection and multicall the first few, tell whose it is.
const METHOD_NAME = /<methodName>\s*([^<]*?)\s*<\/methodName>/;
const HEAD_BYTES = 4096;

/** Serves one broker's methods. Introspection and multicall also reach the brokers that share its URL. */
export class XmlRpcProtocol implements Protocol {
  readonly methods = ['POST'];
  // Clients add /RPC2 to a URL that has no path.
  readonly hasSubpaths = true;
  readonly name: string;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly naming: Naming,
    private readonly messages: Messages,
  ) {
    this.name = naming.prefix;
  }

  takesBody({ body }: Payload): boolean {
    const head = Buffer.from(body.subarray(0, HEAD_BYTES)).toString();
    const method = METHOD_NAME.exec(head)?.[1] ?? '';
    const subjects = SYSTEM_METHODS.has(method) ? head.split(/<[^<>]*>/) : [method];
    return subjects.some((subject) => this.signatureOf(subject) !== undefined);
  }

  async serve({ headers, payload, neighbours, forEndpoint }: HttpRequest): Promise<HttpReply> {
    const { messages } = this;
    const isOurs = ID_HEADER in headers;
    const isOneWay = isOurs && headers.prefer === 'respond-async';
    try {
      const message = messages.read(payload);
      if (message.kind !== 'call') throw new RosettaError('malformed', 'expected a <methodCall>');
      const job = this.prepare(message.methodName, message.params, {
        readsTags: headers['user-agent'] === AGENT,
        request: (operation) => forEndpoint(operation, isOneWay),
        neighbours,
      });
      if (isOneWay) {
        // The endpoint logs a failure, and there is nobody else to tell.
        job().catch(() => {});
        return { status: 202 };
      }
      const tree = await job();
      return { status: 200, payload: messages.write((settings) => writeResponse(tree, settings)) };
    } catch (error) {
      if (!(error instanceof RosettaError)) throw error;
      const body = writeFault(faultFor(error, isOurs), messages.settings);
      return { status: 200, payload: { contentType: CONTENT_TYPE, body } };
    }
  }

  private signatureOf(method: string): Signature | undefined {
    const { prefix } = this.naming;
    return method.startsWith(prefix) ? this.endpoint.signatures.get(method.slice(prefix.length)) : undefined;
  }

  /** This broker, and those at its URL that the caller may call too and whose results fit this one's dialect. */
  private brokersFor({ neighbours }: Caller): XmlRpcProtocol[] {
    const { dialect } = this.messages.settings;
    const others = neighbours().filter((other) => other instanceof XmlRpcProtocol);
    return [this, ...others.filter(({ messages }) => messages.settings.dialect === dialect)];
  }

  /** The job gives the result as a tree. */
  private prepare(method: string, trees: unknown[], caller: Caller): Job<unknown> {
    const signature = this.signatureOf(method);
    if (!signature && SYSTEM_METHODS.has(method)) return async () => this.system(method, trees[0], caller);
    if (!signature) throw noSuchMethod(method);
    const input = fromParameters(trees, signature.input, this.naming, this.messages);
    const job = this.endpoint.prepareValue(caller.request(signature.name), input);
    return async () => this.resultTree(await job(), signature, caller);
  }

  private resultTree(result: unknown, { output }: Signature, { readsTags }: Caller): unknown {
    const { plain, dialect } = this.messages.settings;
    // XML-RPC must return something.
    if (result === undefined && !output && (plain || !readsTags)) return dialect === 'standard' ? true : null;
    try {
      return this.messages.toTree(result, output);
    } catch (error) {
      if (!(error instanceof RosettaError)) throw error;
      throw new RosettaError(error.code, `in the operation's result: ${error.reason}`, { path: error.path });
    }
  }

  private system(method: string, parameter: unknown, caller: Caller): unknown {
    if (method === 'system.multicall') return this.multicall(parameter, caller);
    if (method === 'system.listMethods') {
      const methods = this.brokersFor(caller).flatMap(({ endpoint, naming }) =>
        [...endpoint.signatures.keys()].map((name) => naming.prefix + name),
      );
      return [...new Set([...methods, ...SYSTEM_METHODS.keys()])];
    }
    if (typeof parameter !== 'string') throw new RosettaError('invalid', "expected a method's name");
    const [signature, builtIn] = [this.signatureOf(parameter), SYSTEM_METHODS.get(parameter)];
    if (signature)
      return method === 'system.methodHelp'
        ? this.messages.toTree(signature.description ?? '', undefined)
        : signatureList(signature);
    if (builtIn) return method === 'system.methodHelp' ? builtIn.help : [builtIn.types];
    throw noSuchMethod(parameter);
  }

  private async multicall(calls: unknown, caller: Caller): Promise<unknown[]> {
    if (!Array.isArray(calls)) throw new RosettaError('invalid', 'expected an array of calls');
    const brokers = this.brokersFor(caller);
    const results: unknown[] = [];
    for (const [index, call] of calls.entries()) {
      // Each has an id of its own, or an operation that looks for duplicates would take them for the same call.
      const request = (operation: string): Request => {
        const whole = caller.request(operation);
        return { ...whole, id: whole.id && `${whole.id}.${index}` };
      };
      try {
        const { methodName, params = [] } = isPlainObject(call) ? call : { methodName: undefined };
        if (typeof methodName !== 'string' || !Array.isArray(params) || methodName === 'system.multicall') {
          throw new RosettaError(
            'invalid',
            'expected a struct of methodName and params, and no multicall within another',
          );
        }
        const subject = SYSTEM_METHODS.has(methodName) ? String(params[0]) : methodName;
        const owner = brokers.find((broker) => broker.signatureOf(subject)) ?? this;
        results.push([await owner.prepare(methodName, params, { ...caller, request })()]);
      } catch (error) {
        if (!(error instanceof RosettaError)) throw error;
        results.push(faultFor(error, false));
      }
    }
    return results;
  }
}

const noSuchMethod = (method: string): RosettaError =>
  new RosettaError('not_found', `there is no method ${quote(method)}`);
