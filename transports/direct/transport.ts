import type { RosettaError } from '../../rosetta/error.js';
import { delayUntil } from '../activity.js';
import type { Broker, Call, Connector, Dispatcher, Endpoint, Job, Payload, Request, Transport } from '../contract.js';
import { errorFromPayload, errorPayload, failedCall } from '../errors.js';

/** Calls in process. Values and errors are really encoded, so they are just what a remote call would give. */
class DirectConnector implements Connector {
  private readonly endpoints: Endpoint[] = [];
  private readonly pending = new Set<() => void>();

  broker(_settings: unknown, endpoint: Endpoint): Broker {
    // Operations that are draining may still call this service, so it serves until the connector closes.
    this.endpoints.push(endpoint);
    return { start: async () => {}, stop: async () => {} };
  }

  dispatcher(): Dispatcher {
    return {
      dispatch: (call) => this.dispatch(call),
      send: async (call) => {
        // The endpoint logs a failure, and there is nobody else to tell.
        this.prepare(call, { isOneWay: true })().catch(() => {});
      },
    };
  }

  isReady(): boolean {
    return true;
  }

  async close(): Promise<void> {
    this.endpoints.length = 0;
    for (const abandon of this.pending) abandon();
  }

  private prepare(call: Call, details: Partial<Request>): Job<Payload> {
    const { id, operation, headers } = call;
    const payload = call.payload();
    const endpoint = this.endpoints.find(({ signatures }) => signatures.has(operation)) ?? this.endpoints[0];
    if (!endpoint) throw failedCall('unavailable', 'not_sent', 'the service has no broker in this process');
    try {
      return endpoint.prepare({ id, operation, headers, attempt: 1, ...details }, payload);
    } catch (error) {
      throw asRemote(error);
    }
  }

  private async dispatch(call: Call): Promise<Payload> {
    const { deadline, signal } = call;
    let onAbandon: (() => void) | undefined;
    const job = this.prepare(call, {
      deadline,
      onAbandon: (listener) => {
        onAbandon = listener;
      },
    });
    return new Promise((resolve, reject) => {
      const settle = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', onAbort);
        this.pending.delete(onClose);
      };
      const giveUp = (code: 'timeout' | 'unavailable', reason: string): void => {
        settle();
        reject(failedCall(code, 'unknown', reason));
        onAbandon?.();
      };
      const onAbort = (): void => giveUp('timeout', 'the caller aborted the call');
      const onClose = (): void => giveUp('unavailable', 'the service stopped before it replied');
      const timer = setTimeout(() => giveUp('timeout', 'no reply came in time'), delayUntil(deadline));
      signal?.addEventListener('abort', onAbort);
      this.pending.add(onClose);
      job()
        .finally(settle)
        .then(resolve, (error) => reject(asRemote(error)));
    });
  }
}

const asRemote = (error: unknown): unknown => errorFromPayload(errorPayload(error as RosettaError)) ?? error;

const direct: Transport = { settings: {}, connect: () => new DirectConnector() };

export default direct;
