import type { Model, ScalarType, TypeNode, UnionType } from '../model/types.js';
import type { PlainObject } from '../objects.js';
import type { Settings } from '../options.js';
import { UnknownFields } from './unknown-fields.js';

/** The state of one pass over one payload. */
export class Walk {
  depth = 0;
  /** Stand-ins are refused, as they are while a union looks for the member that fits best. */
  exact = false;
  /** The value touches a rule that only the XML binding can check, such as a key or a wildcard's declarations. */
  needsDocumentCheck = false;
  /** A tag or an untyped value has been written, so the tree may nest deeper than `depth` has counted. */
  mayBeDeeper = false;
  /** What each union made of each object, so that nested unions try an object once. */
  trials: Map<object, Map<unknown, unknown>> | undefined;
  readonly unknown: UnknownFields | undefined;
  allErrors: boolean;

  constructor(
    readonly settings: Settings,
    isDecoding: boolean,
  ) {
    this.unknown = isDecoding && settings.onUnknown ? new UnknownFields(settings.onUnknown) : undefined;
    this.allErrors = settings.allErrors;
  }
}

/** Validates one node of a value while converting it. */
export type Step = (input: unknown, walk: Walk) => unknown;

/** What differs between checking a value, writing it as a tree, and reading it from one. */
export interface Direction {
  /** Which side of a step holds the user's value. A check has it on both. */
  readonly way: 'check' | 'write' | 'read';
  scalar(type: ScalarType): Step;
  readonly any: Step;
  isNull(input: unknown): boolean;
  null(walk: Walk): unknown;
  /** The properties of a record, map or choice. */
  open(input: unknown): PlainObject;
  /** Where an object with these keys, or with any keys, cannot go on the wire as it is: what must be done to it. */
  sealer(keys?: readonly string[]): ((output: PlainObject, walk: Walk) => unknown) | undefined;
  union(type: UnionType, compiler: StepCompiler): Step;
}

export interface StepCompiler {
  readonly model: Model;
  readonly direction: Direction;
  /** The compiler of the same model whose steps only check. */
  readonly checker: StepCompiler;
  step(type: TypeNode): Step;
}
