import type { NameQualifier, PrefixResolver } from '../simple-codec.js';

/** A kind of scalar, before any facet. The optional members say which facets apply to it. */
export interface Primitive<Value = unknown> {
  /** Completes "expected ..." for a text. */
  readonly textDescription: string;
  /** Completes "expected ..." for a value. */
  readonly valueDescription: string;
  /** Applies the white space rule. */
  normalize(text: string): string;
  /** Undefined when the normalized text is not of this kind. */
  read(text: string, prefixes?: PrefixResolver): Value | undefined;
  /** The value as `read` would give it, or undefined when it is not of this kind. */
  take(value: unknown, exact: boolean): Value | undefined;
  write(value: Value, names?: NameQualifier): string;
  key(value: Value): string;
  /** A bounded run of texts that read as the value, plainest first, where `write` gives only one of several. */
  spellings?(value: Value): Iterable<string>;
  /** Reads a bound, where more is allowed there than in a payload. */
  readBound?(text: string): Value | undefined;
  /** Undefined when neither comes first and they are not equal. */
  compare?(a: Value, b: Value): number | undefined;
  /** The text of the Decimal with this value; undefined when it is not finite. */
  digits?(value: Value): string | undefined;
  readonly size?: Size<Value>;
}

/** How length facets measure a value. */
export interface Size<Value> {
  /** Singular. */
  readonly unit: string;
  of(value: Value): number;
  /** A shortcut that is never true of a value outside the bounds. */
  surelyWithin?(value: Value, min: number, max: number): boolean;
}
