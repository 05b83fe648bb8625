import type { IncomingHttpHeaders } from 'node:http';
import type { RosettaError } from '../../../rosetta/error.js';
import type { Payload, Request } from '../../contract.js';

/** A request that has been let in, with its body read and inflated. */
export interface HttpRequest {
  readonly method: string;
  /** What follows the URL's path and a slash, still percent-encoded. */
  readonly subpath: string;
  /** Without the question mark. */
  readonly query: string;
  readonly headers: IncomingHttpHeaders;
  readonly payload: Payload;
  /** The others at the same path that would have let this request in as well, newest first. */
  neighbours(): Protocol[];
  /** What an Endpoint needs to know: the id, deadline, user's headers and principal. It throws if they are malformed. */
  forEndpoint(operation: string | undefined, isOneWay: boolean): Request;
}

export interface HttpReply {
  readonly status: number;
  readonly payload?: Payload;
  readonly headers?: Readonly<Record<string, string>>;
}

/** All that a transport on this layer has to say about serving. */
export interface Protocol {
  /** Others are answered with 405. */
  readonly methods: readonly string[];
  /** Whether it serves the paths below its URL too. */
  readonly hasSubpaths?: boolean;
  /** Different services can share a path if each has another name, and tells its own requests by `takesBody`. */
  readonly name?: string;
  /** Where brokers share a path, the newest that takes a request gets it. If none does, the newest has to answer. */
  takesPath?(subpath: string): boolean;
  /** It is asked before the caller has been authenticated, and must not throw. */
  takesBody?(payload: Payload, headers: IncomingHttpHeaders): boolean;
  /** A RosettaError that it throws is answered as problem details, like the layer's own refusals. */
  serve(request: HttpRequest): HttpReply | Promise<HttpReply>;
}

/** Turns a request down with a particular status. */
export class Refusal {
  constructor(
    readonly status: number,
    readonly error: RosettaError,
    readonly headers?: HttpReply['headers'],
  ) {}
}
