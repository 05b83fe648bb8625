/** Keeps a consumer that pulls within its prefetch. */
export class Window<Held> {
  readonly held = new Set<Held>();
  private wake: (() => void) | undefined;
  private isShut = false;

  constructor(private readonly size: number) {}

  get isOpen(): boolean {
    return !this.isShut;
  }

  /** How many more messages may be taken, as soon as that is any. It is 0 once the window has been shut. */
  async room(): Promise<number> {
    while (!this.isShut && this.held.size >= this.size) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return this.isShut ? 0 : this.size - this.held.size;
  }

  release(held: Held): void {
    this.held.delete(held);
    this.wake?.();
  }

  shut(): void {
    this.isShut = true;
    this.wake?.();
  }
}
