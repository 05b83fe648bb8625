import { RosettaError } from '../error.js';
import { expected } from '../fault.js';

/** Passed to a constructor by a `tryParse` that has already checked the text. */
export const CHECKED = Symbol('checked');

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

export function refusal(what: string, found: unknown): RosettaError {
  return expected(what, found).toError();
}

export function lossOfMeaning(reason: string): RosettaError {
  return new RosettaError('unsupported', reason);
}

/** A value that no built-in type of JavaScript holds without loss. Subclasses freeze their instances. */
export abstract class ExactValue {
  /** The lexical form. */
  abstract toString(): string;

  toJSON(): string {
    return this.toString();
  }

  /** Throws, since `a + b` and `a < b` would otherwise join or compare two texts. Templates and `String()` work. */
  valueOf(): never {
    throw lossOfMeaning(`operators do not apply to ${this.constructor.name}(${this}); use its methods, or String()`);
  }

  [INSPECT](): string {
    return `${this.constructor.name}(${this})`;
  }
}
