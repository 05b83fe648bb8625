import protobuf, { type Field, type ReflectionObject } from 'protobufjs';

/** The features of editions that show in the bytes. proto2 and proto3 are fixed sets of them. */
export interface Features {
  readonly field_presence: 'EXPLICIT' | 'IMPLICIT' | 'LEGACY_REQUIRED';
  readonly enum_type: 'OPEN' | 'CLOSED';
  readonly repeated_field_encoding: 'PACKED' | 'EXPANDED';
  readonly message_encoding: 'LENGTH_PREFIXED' | 'DELIMITED';
}

const EDITION: Features = {
  field_presence: 'EXPLICIT',
  enum_type: 'OPEN',
  repeated_field_encoding: 'PACKED',
  message_encoding: 'LENGTH_PREFIXED',
};

const SYNTAXES = new Map<string, Features>([
  ['proto2', { ...EDITION, enum_type: 'CLOSED', repeated_field_encoding: 'EXPANDED' }],
  ['proto3', { ...EDITION, field_presence: 'IMPLICIT' }],
]);

/** The parser has already copied the file's features to its outermost declarations. */
export function featuresOf(object: ReflectionObject, syntax: string): Features {
  const outer = (object instanceof protobuf.Field && object.partOf) || object.parent;
  const inherited = outer ? featuresOf(outer, syntax) : (SYNTAXES.get(syntax) ?? EDITION);
  return { ...inherited, ...(object instanceof protobuf.Field && fromKeywords(object)), ...object.options?.features };
}

function fromKeywords(field: Field): Partial<Features> {
  const packed: unknown = field.options?.packed;
  return {
    ...('rule' in field && field.rule === 'required' && { field_presence: 'LEGACY_REQUIRED' }),
    ...(packed !== undefined && { repeated_field_encoding: packed ? 'PACKED' : 'EXPANDED' }),
    ...(isGroup(field) && { message_encoding: 'DELIMITED' }),
  };
}

/** Another field may have a group's type, and is then an ordinary message. */
export function isGroup(field: Field): boolean {
  const type = field.parent?.nestedArray.find(({ name }) => name === field.type);
  return Boolean(type && 'group' in type && type.group) && field.name.toLowerCase() === field.type.toLowerCase();
}
