import { namesIn } from './files.js';

// At most a twentieth of the time goes on listing a folder that is known to hold work.
const REST_FACTOR = 20;

/** Lists a folder, and says when doing so again would be worth its cost. That keeps a long queue from being quadratic. */
export class Listing {
  private listedAt = -Infinity;
  private cost = 0;

  constructor(readonly folder: string) {}

  /** How many milliseconds remain until it has rested, and at least `interval` has passed. */
  restLeft(interval: number): number {
    return this.listedAt + Math.max(interval, this.cost * REST_FACTOR) - performance.now();
  }

  async read(): Promise<string[]> {
    const names = await namesIn(this.folder);
    this.listedAt = performance.now();
    // Estimated, in milliseconds: a measurement would also count whatever else kept the process busy.
    this.cost = names.length / 500;
    return names;
  }
}
