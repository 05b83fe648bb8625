import type { Destination, QueueMessage } from './driver.js';
import type { Progress } from './progress.js';
import type { Session } from './session.js';

/** Publishes on one link. A slow broker is given only so many messages; the others wait here, until their deadlines. */
export class Outbox {
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly session: Session,
    private room: number,
  ) {}

  /** Any failure goes to `progress`. */
  publish<Result>(
    destination: Destination,
    message: QueueMessage,
    progress: Progress<Result>,
    onAccepted?: () => void,
  ): void {
    progress.whenSettled(this.session.onEnd((error) => progress.breakOff(error)));
    if (progress.isSettled) return;
    const begin = (): void => {
      this.room--;
      progress.stage = 'unknown';
      this.session
        .use((link) => link.publish(destination, message))
        .then(
          () => {
            progress.stage = 'queued';
            onAccepted?.();
            this.makeRoom();
          },
          (error) => {
            progress.breakOff(error);
            this.makeRoom();
          },
        );
    };
    if (this.room > 0) begin();
    else {
      this.waiting.add(begin);
      progress.whenSettled(() => this.waiting.delete(begin));
    }
  }

  private makeRoom(): void {
    this.room++;
    const [next] = this.waiting;
    if (this.waiting.delete(next)) next();
  }
}
