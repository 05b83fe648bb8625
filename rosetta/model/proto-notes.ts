/** The Protobuf type of a scalar, where the schema names one. Otherwise it follows from the kind and the bounds. */
export type ProtoScalar =
  | 'int32'
  | 'uint32'
  | 'sint32'
  | 'fixed32'
  | 'sfixed32'
  | 'int64'
  | 'uint64'
  | 'sint64'
  | 'fixed64'
  | 'sfixed64'
  | 'float'
  | 'double';

export type ProtoInteger = Exclude<ProtoScalar, 'float' | 'double'>;

/** The type of a map's keys where it is not `string`. In a value, such a key is its text. */
export type ProtoKey = ProtoInteger | 'bool';

/** What a simple type stands for in a .proto file, where that is not one of Protobuf's scalars. */
export type ProtoForm =
  | ProtoEnum
  | { readonly form: 'timestamp' | 'duration' }
  /** A message such as google.protobuf.Int32Value. */
  | { readonly form: 'wrapper' };

export interface ProtoEnum {
  readonly form: 'enum';
  readonly name: string;
  /** The first name of each number. The first of all is the default. */
  readonly values: readonly { readonly name: string; readonly number: number; readonly doc?: string }[];
  /** A number without a name is a value too. */
  readonly open: boolean;
  readonly doc?: string;
}

export interface ProtoFieldNotes {
  /** Without it, the number follows from the field's position. */
  readonly number?: number;
  /** proto2's `required`: it is written even when it has its default, and must be in the bytes. */
  readonly mandatory?: boolean;
  /** Repeated numbers are written one field each, and not packed. */
  readonly expanded?: boolean;
  /** A message is written as a group. */
  readonly delimited?: boolean;
  /** It is no field of the message, but holds the bytes of those that the schema does not know. */
  readonly unknown?: boolean;
}

/** The field numbers that a schema has been given so far, as its lock file holds them. */
export interface ProtoLock {
  readonly version: 1;
  /** That of the layout when the lock was begun, in hexadecimal. All later versions write it too. */
  readonly fingerprint: string;
  readonly root: string;
  /** Their names are only labels: a message is known by the fields that lead to it. */
  readonly messages: Readonly<Record<string, LockedMessage>>;
}

export interface LockedMessage {
  readonly shape: string;
  readonly fields: readonly LockedField[];
  /** The numbers of fields that are gone, which no field gets again. */
  readonly reserved?: readonly number[];
}

export interface LockedField {
  readonly number: number;
  /** The property or subtype. A field without one has a `name`. */
  readonly key?: string;
  readonly name?: string;
  /** How its bytes are read, such as `repeated decimal:string`. */
  readonly type: string;
  readonly message?: string;
  /** A scalar that is written even when it has proto3's default, since its absence means something else. */
  readonly presence?: boolean;
}
