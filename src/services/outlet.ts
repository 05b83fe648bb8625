import { RosettaError } from '../../rosetta/error.js';
import { Activity } from '../../transports/activity.js';
import type { Call, Dispatcher, Headers, Payload, Service, Signature, Signatures } from '../../transports/contract.js';
import { failedCall, messageOf, withDelivery } from '../../transports/errors.js';
import { PayloadCodec } from '../../transports/payload-codec.js';
import { CircuitBreaker } from './circuit-breaker.js';
import type { DispatcherPlan } from './plan.js';
import type { Telemetry } from './telemetry.js';

/** What stays the same through all the tries of a call. */
export interface Message {
  readonly id: string;
  readonly operation: string;
  /** That of the service that was called. One that it fails over to uses it where it has none of its own. */
  readonly signature: Signature | undefined;
  readonly value: unknown;
  readonly headers: Headers;
  readonly isOneWay: boolean;
  readonly timeout: number | undefined;
  readonly signal: AbortSignal | undefined;
}

const DEFAULT_TIMEOUT = 30_000;
const NO_SIGNATURE: Signature = { name: '' };

/** The sending side of one service: makes one try of a call. */
export class Outlet {
  readonly calls = new Activity();
  readonly breaker: CircuitBreaker;
  private readonly codecs = new WeakMap<Signature, { input: PayloadCodec; output: PayloadCodec }>();

  constructor(
    readonly plan: DispatcherPlan,
    readonly signatures: Signatures,
    readonly service: Service,
    private readonly dispatcher: Dispatcher,
    private readonly telemetry: Telemetry,
  ) {
    this.breaker = new CircuitBreaker(plan.circuitBreaker);
  }

  /** It rejects with a RosettaError that has a `delivery`. */
  attempt(message: Message): Promise<unknown> {
    const { id, operation, isOneWay, headers } = message;
    return this.calls.track(() =>
      this.telemetry.outgoing(operation, id, isOneWay, headers, (carried) => this.deliver(message, carried)),
    );
  }

  private async deliver(message: Message, headers: Headers): Promise<unknown> {
    const { id, operation, value, signal, timeout = this.plan.timeout ?? DEFAULT_TIMEOUT } = message;
    const signature = this.signatures.get(operation) ?? message.signature;
    const { input, output } = this.codecsFor(signature ?? NO_SIGNATURE);
    let encoded: Payload | undefined;
    const payload = (): Payload => {
      try {
        encoded ??= input.encode(value);
        return encoded;
      } catch (error) {
        throw error instanceof RosettaError ? withDelivery(error, 'not_sent') : error;
      }
    };
    const call: Call = { id, operation, signature, headers, value, payload, deadline: Date.now() + timeout, signal };
    let hasReply = false;
    try {
      const reply = message.isOneWay ? void (await this.dispatcher.send(call)) : await this.dispatcher.dispatch(call);
      hasReply = true;
      this.breaker.record(true);
      return reply && ('value' in reply ? reply.value : output.decode(reply));
    } catch (thrown) {
      const error = asFailedCall(thrown, hasReply);
      if (error.delivery === 'handled') this.breaker.record(true);
      else if (['unavailable', 'timeout'].includes(error.code) && !signal?.aborted) this.breaker.record(false);
      throw error;
    }
  }

  private codecsFor(signature: Signature): { input: PayloadCodec; output: PayloadCodec } {
    let codecs = this.codecs.get(signature);
    if (!codecs) {
      const { format, options } = this.service;
      try {
        codecs = {
          input: new PayloadCodec(signature.input, format, options),
          output: new PayloadCodec(signature.output, format, options),
        };
      } catch (error) {
        throw error instanceof RosettaError ? withDelivery(error, 'not_sent') : error;
      }
      this.codecs.set(signature, codecs);
    }
    return codecs;
  }
}

// A user's transport may throw anything, and then nothing is known of how far the call got.
function asFailedCall(thrown: unknown, hasReply: boolean): RosettaError {
  if (!(thrown instanceof RosettaError)) return failedCall('unavailable', 'unknown', messageOf(thrown), thrown);
  if (!hasReply) return thrown.delivery ? thrown : withDelivery(thrown, 'unknown');
  const { code, reason, path, line, column } = thrown;
  return new RosettaError(code, `in the reply: ${reason}`, { path, line, column, delivery: 'handled' });
}
