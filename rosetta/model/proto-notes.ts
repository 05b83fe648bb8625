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

export interface ProtoFieldNotes {
  /** Without it, the number follows from the field's position. */
  readonly number?: number;
}
