import type { ConfirmChannel, Message, Options } from 'amqplib';
import { asBuffer } from '../../rosetta/values/base64.js';
import { failedCall, messageOf } from '../errors.js';

const keyOf = (
  routingKey: string,
  { messageId, correlationId }: { messageId?: string; correlationId?: string },
): string => `${routingKey}\n${messageId}\n${correlationId}`;

/** Publishes with confirms. */
export class Publisher {
  /** Why the broker is not reading from us, while it is not. */
  blockedBy: string | undefined;
  /** A message that no queue takes is returned first, and then confirmed all the same. */
  private readonly returned = new Map<string, number>();

  constructor(private readonly channel: ConfirmChannel) {
    channel.on('return', ({ fields, properties }: Message) => {
      const key = keyOf(fields.routingKey, properties);
      this.returned.set(key, (this.returned.get(key) ?? 0) + 1);
    });
  }

  publish(exchange: string, routingKey: string, body: Uint8Array, options: Options.Publish): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.blockedBy !== undefined)
        throw failedCall('unavailable', 'not_sent', `the broker blocks publishers: ${this.blockedBy}`);
      const place = (): string => (exchange ? `the exchange ${exchange}` : `the queue ${routingKey}`);
      const onConfirm = (error: Error | null): void => {
        if (this.returned.size > 0 && this.takeReturned(keyOf(routingKey, options))) {
          reject(
            failedCall(
              'not_found',
              'not_sent',
              `the message is unroutable: ${place()} ${exchange ? 'has no queue for it' : 'does not exist'}`,
            ),
          );
        } else if (!error) resolve();
        else if (error.message !== 'message nacked') reject(error);
        // Of an exchange's queues, some may have taken it.
        else
          reject(
            failedCall(
              'unavailable',
              exchange ? 'unknown' : 'not_sent',
              `${place()} refused the message; it may be full`,
            ),
          );
      };
      try {
        this.channel.publish(exchange, routingKey, asBuffer(body), options, onConfirm);
      } catch (error) {
        throw failedCall(
          error instanceof RangeError ? 'limit' : 'unavailable',
          'not_sent',
          `cannot publish: ${messageOf(error)}`,
        );
      }
    });
  }

  private takeReturned(key: string): boolean {
    const count = this.returned.get(key) ?? 0;
    if (count > 1) this.returned.set(key, count - 1);
    else this.returned.delete(key);
    return count > 0;
  }
}
