import { type ErrorCode, RosettaError } from './error.js';

export type PathSegment = string | number;

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Finds a path in a text, or the nearest thing above it that is there. */
export type PathLocator = (path: readonly PathSegment[]) => Position | undefined;

/**
 * What codecs throw among themselves; the public functions turn it into a RosettaError.
 * It takes no stack trace, so trying a union's members is cheap, and it gathers its path while the stack unwinds,
 * so a payload that is right pays nothing for paths.
 */
export class Fault {
  /** Innermost first. */
  readonly segments: PathSegment[] = [];
  /** Further faults found in the same payload, when all were asked for. */
  readonly others: Fault[] = [];
  position: Position | undefined;
  cause: unknown;

  constructor(
    readonly code: ErrorCode,
    readonly reason: string,
  ) {}

  /** Records where in the text it happened, unless a more exact place is already known. */
  at(position: Position): this {
    this.position ??= position;
    return this;
  }

  because(cause: unknown): this {
    this.cause = cause;
    return this;
  }

  get path(): PathSegment[] {
    return this.segments.toReversed();
  }

  toError(): RosettaError {
    return new RosettaError(this.code, this.reason, {
      path: formatPath(this.path),
      ...this.position,
      cause: this.cause,
    });
  }
}

/** The bytes are not that format. */
export const malformed = (reason: string): Fault => new Fault('malformed', reason);
/** The value breaks the schema. */
export const invalid = (reason: string): Fault => new Fault('invalid', reason);
/** The value is fine, but this format cannot carry it unchanged. */
export const unsupported = (reason: string): Fault => new Fault('unsupported', reason);
export const overLimit = (reason: string): Fault => new Fault('limit', reason);

export const expected = (what: string, found: unknown): Fault => invalid(`expected ${what}, found ${describe(found)}`);

/** For `catch (error) { throw within(error, key); }` around the work on a field or an item. */
export function within(error: unknown, segment: PathSegment): unknown {
  if (error instanceof Fault) {
    error.segments.push(segment);
    for (const other of error.others) other.segments.push(segment);
  }
  return error;
}

/** Whether a fault is about the value alone, so that another union member, or the next field, can still be tried. */
export function isMismatch(error: unknown): error is Fault {
  return error instanceof Fault && error.code === 'invalid';
}

/**
 * Adds a container's latest error to those it has found so far, which it throws once it is done.
 * Throws at once when only the first error is wanted, or when this one leaves nothing to go on with.
 */
export function gather(found: Fault | undefined, error: unknown, allErrors: boolean): Fault {
  if (!allErrors || !(error instanceof Fault)) throw error;
  const isFatal = (error.others.at(-1) ?? error).code !== 'invalid';
  if (found) for (const fault of [error, ...error.others.splice(0)]) found.others.push(fault);
  if (isFatal) throw found ?? error;
  return found ?? error;
}

const PLAIN_KEY = /^[\p{L}_$@][\p{L}\p{N}_$:-]*$/u;

export function formatPath(segments: readonly PathSegment[]): string {
  let path = '';
  for (const segment of segments) {
    if (typeof segment === 'number') path += `[${segment}]`;
    else if (PLAIN_KEY.test(segment)) path += path ? `.${segment}` : segment;
    else path += `[${quote(segment)}]`;
  }
  return path;
}

const EXCERPT_LENGTH = 60;

/** A bounded, single-line rendering of a user's text. */
export function quote(text: string): string {
  return text.length > EXCERPT_LENGTH ? `${JSON.stringify(text.slice(0, EXCERPT_LENGTH))}...` : JSON.stringify(text);
}

/** A short account of a value, for the "found" half of a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return BigInt.asIntN(200, value) === value ? `${value}n` : 'a very long bigint';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Uint8Array) return 'bytes';
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name !== 'string' || name === 'Object' ? 'an object' : `an instance of ${name}`;
}
