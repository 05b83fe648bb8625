import { delayUntil } from '../../transports/activity.js';
import type { Headers, Logger, Request } from '../../transports/contract.js';
import { failedCall } from '../../transports/errors.js';
import { CHAIN_HEADER } from './chain.js';
import type { OperationInstance } from './instance.js';
import type { Attributes, Components, Context } from './operation.js';

/** The signal and the logger are made when they are first asked for, as most operations use neither. */
export class CallContext implements Context {
  readonly attempt: number;
  readonly headers: Headers;
  readonly attributes: Attributes;
  readonly principal: unknown;
  #controller: AbortController | undefined;
  #abortReason: string | undefined;
  #timer: NodeJS.Timeout | undefined;
  #logger: Logger | undefined;
  #hasEnded = false;
  readonly #request: Request;
  readonly #operation: string;
  readonly #serviceLogger: Logger;

  constructor(
    readonly id: string,
    request: Request,
    readonly deadline: number | undefined,
    { plan }: OperationInstance,
    readonly components: Components,
    serviceLogger: Logger,
  ) {
    this.attempt = request.attempt;
    this.headers = withoutChain(request.headers);
    this.attributes = plan.attributes;
    this.principal = request.principal;
    this.#request = request;
    this.#operation = plan.name;
    this.#serviceLogger = serviceLogger;
  }

  get logger(): Logger {
    this.#logger ??= this.#serviceLogger.child({ operation: this.#operation, id: this.id });
    return this.#logger;
  }

  get signal(): AbortSignal {
    if (this.#controller) return this.#controller.signal;
    this.#controller = new AbortController();
    const { deadline } = this;
    const expire = (): void => this.abort('the deadline has passed');
    if (this.#abortReason !== undefined) this.abort(this.#abortReason);
    else if (deadline !== undefined && deadline <= Date.now()) expire();
    else if (!this.#hasEnded) {
      if (deadline !== undefined) this.#timer = setTimeout(expire, delayUntil(deadline)).unref();
      this.#request.onAbandon?.(() => this.abort('the caller has gone'));
    }
    return this.#controller.signal;
  }

  abort(reason: string): void {
    this.#abortReason ??= reason;
    this.#controller?.abort(failedCall('timeout', 'unknown', reason));
  }

  end(): void {
    this.#hasEnded = true;
    clearTimeout(this.#timer);
  }
}

// An operation that hands its headers on to another call must not start the chain a second time.
function withoutChain(headers: Headers): Headers {
  if (!Object.hasOwn(headers, CHAIN_HEADER)) return headers;
  return Object.fromEntries(Object.entries(headers).filter(([name]) => name !== CHAIN_HEADER));
}
