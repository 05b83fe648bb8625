/** Seeded chance: the same seed gives the same throws on every host. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = (seed ^ Math.imul(Math.floor(seed / 2 ** 32), 0x85ebca6b)) >>> 0;
  }

  /** From 0 up to, but not including, 1. This is SplitMix in 32 bits. */
  fraction(): number {
    this.#state = (this.#state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** Both ends are included. */
  between(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  bigBetween(min: bigint, max: bigint): bigint {
    if (max <= min) return min;
    const span = max - min + 1n;
    let bits = 0n;
    for (let rest = span << 16n; rest > 0n; rest >>= 32n) bits = (bits << 32n) | BigInt(this.between(0, 2 ** 32 - 1));
    return min + (bits % span);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  /** A length within the bounds: often one of them, and otherwise at most `spread` above the least. */
  length({ minLength = 0, maxLength = Number.POSITIVE_INFINITY }: Lengths, spread: number): number {
    if (this.chance(0.15)) return minLength;
    if (maxLength <= LONGEST_BOUNDARY && this.chance(0.15)) return maxLength;
    return this.between(minLength, Math.min(maxLength, minLength + spread));
  }
}

export interface Lengths {
  readonly minLength?: number;
  readonly maxLength?: number;
}

const LONGEST_BOUNDARY = 600;

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
