import type { PathSegment, Position } from '../../../rosetta/fault.js';
import { type PlainObject, setOwn } from '../../../rosetta/objects.js';

export interface Place extends Partial<Position> {
  readonly file: string;
}

/** Where and how a value was written in a file. */
export interface Origin {
  readonly place: Place;
  readonly keyPlace?: Place;
  /** Its spelling, where the file leaves its type to the schema. */
  readonly text?: string;
  /** The environment variables that went into it. Any of them may be a secret, so such a value is never shown. */
  readonly variables?: readonly string[];
  /** A mistake in it has been reported, and any more would only follow from that one. */
  readonly isBroken?: boolean;
  /** An XML attribute: commas make it a list, and one that has no meaning is passed over with a warning. */
  readonly isAttribute?: boolean;
}

export interface Written<Value = unknown> {
  readonly value: Value;
  readonly origin: Origin | undefined;
}

// Kept beside the data, so that a file's content is checked by the same code as a user's object.
const origins = new WeakMap<object, Map<string, Origin>>();

export function put(container: object, key: PathSegment, { value, origin }: Written): void {
  setOwn(container as PlainObject, String(key), value);
  if (origin) origins.set(container, (origins.get(container) ?? new Map()).set(String(key), origin));
}

export const originOf = (container: object, key: PathSegment): Origin | undefined =>
  origins.get(container)?.get(String(key));
