import type { PathLocator } from '../fault.js';
import type { Model, ScalarType, UnionType } from '../model/types.js';
import type { SimpleCodec } from '../simple/simple-codec.js';
import type { StepCompiler, Walk } from './walk.js';

/** A schema as an engine sees it. All validation is behind it, so that every format enforces the same rules. */
export interface Contract {
  readonly model: Model;
  /**
   * Validates a sender's value and returns it as decoding would: stand-ins replaced, empty lists filled in, and
   * undefined properties left out. An engine can write the result without further checks.
   */
  accept(value: unknown): unknown;
  /** The same for a value that an engine has decoded. */
  verify(value: unknown): unknown;
  /** The index of the member that an accepted value of a union belongs to. */
  memberOf(union: UnionType): (value: unknown) => number;
  /** For formats that are trees of objects and arrays: validates and converts in one walk. */
  tree(mapping: TreeMapping): TypedTree;
  /** For a shortcut, which checks each part of a value itself: runs it, and then the checks that span the payload. */
  writing(value: unknown, write: (walk: Walk) => void): void;
  /** The same for one that decodes. */
  reading(read: (walk: Walk) => unknown): unknown;
}

export interface Conversion {
  write(value: unknown): unknown;
  read(wire: unknown): unknown;
}

export interface TreeConversion extends Conversion {
  /** `locate` gives unknown fields their places in the text. */
  read(wire: unknown, locate?: PathLocator): unknown;
}

/** With the steps that it is made of. */
export interface TypedTree extends TreeConversion {
  readonly writer: StepCompiler;
  readonly reader: StepCompiler;
}

/** How a tree format holds the leaves of a typed value. Records, maps and choices are objects; lists are arrays. */
export interface TreeMapping {
  /** `write` is given accepted values. `read` must validate, through `codec.parse` or `codec.accept`. */
  scalar(type: ScalarType, codec: SimpleCodec): Conversion;
  /** The walk that the format uses without a schema: for `any`, for null, and for keys that it lacks. */
  readonly untyped: Conversion;
  /** Whether the format carries this key of an object as it is. */
  isNativeKey(key: string): boolean;
  /**
   * What `read` would be given for something that `write` returned, where the two differ.
   * It lets a union see whether an earlier member would claim the value.
   */
  asRead?(written: unknown): unknown;
}
