import type { Spelling } from '../shortcut/spelling.js';

const MAX_KEYS = 1024;
const LONGEST_KEY = 64;
/** The keys of a dictionary may never come again, so one payload teaches only a few. */
const KEYS_PER_PAYLOAD = 32;

/** Where a key is expected: after another, or first in the objects under another. */
export interface KeyGuess {
  key: KnownKey | undefined;
}

const noGuess = (): KeyGuess => ({ key: undefined });

interface KnownKey {
  readonly text: string;
  readonly spelling: Spelling;
  readonly next: KeyGuess;
  readonly inside: KeyGuess;
}

/** The keys that a codec without a schema has met, each with those that came after it last time. */
export class KeyMemory {
  private readonly known = new Map<string, KnownKey>();
  private root = noGuess();
  private allowance = 0;

  constructor(private readonly spell: (key: string) => Spelling) {}

  /** Begins a payload, and gives the guess at its first key. */
  begin(): KeyGuess {
    if (this.known.size >= MAX_KEYS) {
      this.known.clear();
      this.root = noGuess();
    }
    this.allowance = KEYS_PER_PAYLOAD;
    return this.root;
  }

  /** Puts right a guess that was wrong. Undefined for a key that is not kept. */
  correct(guess: KeyGuess, text: string): KnownKey | undefined {
    guess.key = this.known.get(text) ?? this.learn(text);
    return guess.key;
  }

  private learn(given: string): KnownKey | undefined {
    if (this.allowance === 0 || given.length > LONGEST_KEY) return undefined;
    this.allowance--;
    // V8 is much faster with a string that has been a key, and that one holds on to no payload.
    const [text] = Object.keys({ [given]: true });
    const key = { text, spelling: this.spell(text), next: noGuess(), inside: noGuess() };
    this.known.set(text, key);
    return key;
  }
}
