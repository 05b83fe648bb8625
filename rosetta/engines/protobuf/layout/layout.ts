import type { ProtoEnum, ProtoKey, ProtoScalar } from '../../../model/proto-notes.js';
import type { ResolvedType, ScalarKind, TypeNode, UnionType } from '../../../model/types.js';

/** A model as proto3 messages. The codec is compiled from it, so a .proto file that prints it describes our bytes. */
export interface Layout {
  /** The name of the message that is the payload. */
  readonly root: string;
  readonly messages: ReadonlyMap<string, MessageLayout>;
  /** Present when a number follows from a position or a lock. The root message then carries it in a fixed32 field. */
  readonly fingerprint?: number;
  /** The numbers come from a lock, and the fingerprint is the same for all versions that share it. */
  readonly isLocked?: boolean;
}

export type MessageLayout = MessageShape & {
  readonly name: string;
  readonly fields: readonly FieldLayout[];
  /** The model's type that it stands for. */
  readonly source: ResolvedType;
  /** The property of a record that keeps the bytes of unknown fields. */
  readonly unknownKey?: string;
  /** The numbers of fields that it once had. */
  readonly reserved?: readonly number[];
};

/** What a message stands for. The fields of the last three make up one oneof. */
export type MessageShape =
  | { readonly shape: 'record' | 'tuple' }
  /** Its one field is the whole value: a list, map or nullable where Protobuf takes none, or a root. */
  | { readonly shape: 'wrapper' }
  | { readonly shape: 'choice' | 'derived' }
  | { readonly shape: 'union'; readonly union: UnionType };

export interface FieldLayout {
  /** An identifier that protoc takes, unique in the message. */
  readonly name: string;
  /**
   * The property of a record or a choice, or the `$type` of a subtype. In those shapes, the field that has none holds
   * a record's other properties, a choice's text, or the base type.
   */
  readonly key?: string;
  readonly number: number;
  /** The number follows from the field's position, so it moves when the schema changes. */
  readonly positional: boolean;
  readonly label: Label;
  /** For `repeated` and `map`, the type of the items. */
  readonly type: FieldType;
  /** The model's type of the whole field. */
  readonly source: TypeNode;
  /** Without it, a map's keys are strings. */
  readonly mapKey?: ProtoKey;
  /** The oneof of a record that an `optional` field belongs to. */
  readonly oneof?: string;
  /** An `optional` field that must be there, as proto2's `required`. */
  readonly mandatory?: boolean;
  /** The schema requires it, and a lock has made it `optional`, so that bytes which lack it can be refused. */
  readonly gainedPresence?: boolean;
  /** Repeated numbers are not packed. */
  readonly expanded?: boolean;
  /** A message is written as a group. */
  readonly delimited?: boolean;
  readonly doc?: string;
}

export type Label =
  /** No keyword. A scalar is left out when it has its default. */
  | 'required'
  /** The keyword `optional`; absent from the bytes, it is absent from the value. */
  | 'optional'
  /** The keyword `optional`; absent from the bytes, it is null. */
  | 'nullable'
  | 'repeated'
  | 'map'
  | 'oneof';

export type FieldType = LeafType | { readonly kind: 'message'; readonly name: string };

export type LeafType =
  | ScalarLayout
  | { readonly kind: 'null'; readonly proto: 'google.protobuf.NullValue' }
  | { readonly kind: 'any'; readonly proto: 'google.protobuf.Value' };

export interface ScalarLayout {
  readonly kind: 'scalar';
  readonly scalar: ScalarKind;
  /** For any kind but `string`, the type `string` holds the value's text. */
  readonly proto: ProtoScalar | 'bool' | 'string' | 'bytes' | 'enum' | `google.protobuf.${'Timestamp' | 'Duration'}`;
  /** Present when `proto` is `enum`. */
  readonly enum?: ProtoEnum;
}

/** The scalar's text, for a kind that Protobuf lacks. */
export const isHeldAsText = (type: FieldType): boolean =>
  type.kind === 'scalar' && type.proto === 'string' && type.scalar !== 'string';

/** Whether proto3's default, which a field without presence leaves out of the bytes, is a value of this scalar. */
export const hasDefault = (type: FieldType): boolean =>
  type.kind === 'scalar' && type.scalar !== 'instant' && !isHeldAsText(type);

export function messageNamed(layout: Layout, name: string): MessageLayout {
  return layout.messages.get(name) as MessageLayout;
}

/** In the order in which they are written. */
export function fieldsByNumber(message: MessageLayout): FieldLayout[] {
  return message.fields.toSorted((one, other) => one.number - other.number);
}
