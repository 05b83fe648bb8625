import { describe, Fault, malformed, overLimit, type PathSegment, unsupported, within } from '../fault.js';

/** The key that marks an object as a tag. */
export const TAG_KEY = '$rt';

export interface Tag {
  readonly $rt: string;
  readonly v?: unknown;
}

export const tagged = (name: string, payload: unknown): Tag =>
  payload === undefined ? { $rt: name } : { $rt: name, v: payload };

export const isTag = (wire: unknown): wire is Tag =>
  typeof wire === 'object' && wire !== null && Object.hasOwn(wire, TAG_KEY);

export const illFormed = (what: string, found: unknown): Fault =>
  malformed(`expected ${what} in this tag, found ${describe(found)}`);

export type Pair = readonly [key: unknown, value: unknown];

/** The path to an entry: its key where that is a string, or else its place. */
export const segmentOf = (key: unknown, index: number): PathSegment => (typeof key === 'string' ? key : index);

/** The walk, as a tag sees it while it builds its payload. `depth` counts the arrays and objects around the result. */
export interface PayloadWriter {
  value(value: unknown, depth: number): unknown;
  /** An array of things that are already rolled out. */
  list(wires: unknown[], depth: number): unknown;
  items(values: readonly unknown[], depth: number): unknown;
  pairs(pairs: Iterable<Pair>, depth: number, segment?: typeof segmentOf): unknown;
  /** Native bytes, or base64. */
  bytes(bytes: Uint8Array): unknown;
  /** A value that must be whole before its owner can be built, so that no cycle can pass through it. */
  sealed(value: unknown, depth: number): unknown;
}

/** The walk, as a tag sees it while it reads its payload. Each method refuses a payload of another shape. */
export interface PayloadReader {
  value(wire: unknown, depth: number): unknown;
  /** An array whose items are not rolled in yet, of that length if one is given. */
  list(wire: unknown, length?: number): readonly unknown[];
  items(wire: unknown, depth: number): readonly unknown[];
  pairs(wire: unknown, depth: number, add: (key: unknown, value: unknown) => void, segment?: typeof segmentOf): void;
  text(wire: unknown, depth: number): string;
  /** A whole number from 0 up to, and not including, `end`. */
  index(wire: unknown, end: number, depth: number): number;
  bytes(wire: unknown): Buffer;
}

/** Announces a container before it is filled, so that its contents can refer to it. */
export type Announce = <Container>(container: Container) => Container;

export type TagReader = (payload: unknown, from: PayloadReader, depth: number, announce: Announce) => unknown;

/** How the instances of one class are written. */
export interface Kind<Value extends object = never> {
  readonly tag: string;
  write(value: Value, to: PayloadWriter, depth: number): unknown;
}

/** Getters and registered classes run users' code in the middle of a walk, and a raised depth limit can outgrow the stack. */
export function asFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  if (isStackOverflow(error)) return overLimit('nested too deeply for the call stack').because(error);
  return unsupported(`could not be read: ${messageOf(error)}`).because(error);
}

export const faultAt = (error: unknown, segment: PathSegment): unknown => within(asFault(error), segment);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : describe(error));

const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');
