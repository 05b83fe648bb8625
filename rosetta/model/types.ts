import type { ProtoFieldNotes, ProtoForm, ProtoKey, ProtoLock, ProtoScalar } from './proto-notes.js';
import type { RecordLayout } from './record-notes.js';
import type { Particle, XmlRole, XmlVocabulary } from './xml-notes.js';

/**
 * The one description of a payload: every schema language compiles into it and every engine compiles from it.
 * It is JSON data, so generated code can hold it. Codecs are cached by node, so it never changes once built.
 */
export interface Model {
  readonly root: TypeNode;
  /** What `ref` nodes name. Recursion always passes through here. */
  readonly types: Readonly<Record<string, TypeNode>>;
  /** The payload's name where a format wants one, such as the root element of a schema that is not an XSD. */
  readonly name?: string;
  /** Present when the model came from XSD, which then dictates the XML. */
  readonly xml?: XmlVocabulary;
  /** A JSON Schema 2020-12 that the payload must satisfy too, where its source says more than these types can. */
  readonly rules?: { readonly $ref: string; readonly $defs: Readonly<Record<string, boolean | object>> };
  /** The Protobuf field numbers, in place of those that follow from positions. */
  readonly protoLock?: ProtoLock;
  /** Present when the model came from a copybook, which then dictates the `record` format. */
  readonly record?: RecordLayout;
}

export type TypeNode = RefType | ResolvedType;

export type ResolvedType =
  | ScalarType
  | NullType
  | AnyType
  | NullableType
  | ListType
  | TupleType
  | MapType
  | RecordType
  | ChoiceType
  | UnionType
  | DerivedType;

interface Documented {
  readonly doc?: string;
}

export interface RefType extends Documented {
  readonly kind: 'ref';
  readonly name: string;
}

export type TemporalKind = 'dateTime' | 'date' | 'time' | 'gYear' | 'gYearMonth' | 'gMonth' | 'gMonthDay' | 'gDay';

export type ScalarKind =
  | 'string'
  | 'boolean'
  /** A safe integer, as a number. Its bounds say how wide it is. */
  | 'int'
  | 'bigint'
  /** A number that is compared at 32-bit precision but keeps the digits it was given. */
  | 'float'
  | 'double'
  | 'decimal'
  | 'bytes'
  /** A JavaScript Date. */
  | 'instant'
  | TemporalKind
  | 'duration'
  | 'qname';

/** A built-in rule for a scalar's text. Bytes are base64 unless they are `hex`. */
export type Lexical = 'hex' | 'language' | 'Name' | 'NCName' | 'NMTOKEN' | 'ID' | 'IDREF' | 'ENTITY' | 'anyURI';

export interface ScalarType extends Documented {
  readonly kind: 'scalar';
  readonly scalar: ScalarKind;
  readonly lexical?: Lexical;
  /** For strings, which otherwise keep their white space. A value that this would change is invalid. */
  readonly whitespace?: 'replace' | 'collapse';
  readonly facets?: Facets;
  readonly proto?: ProtoScalar;
  readonly protoForm?: ProtoForm;
}

export interface Pattern {
  /** An `xsd` pattern matches the whole text; an `ecma` pattern matches anywhere in it. */
  readonly dialect: 'xsd' | 'ecma';
  readonly source: string;
  readonly flags?: string;
}

/** Constraints, those of base types included. Values are given as text, and a QName as `{namespace}local`. */
export interface Facets {
  readonly enumeration?: readonly string[];
  /** All must match. */
  readonly patterns?: readonly Pattern[];
  /** In code points, bytes, list items or map entries. */
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly minInclusive?: string;
  readonly minExclusive?: string;
  readonly maxInclusive?: string;
  readonly maxExclusive?: string;
  readonly totalDigits?: number;
  readonly fractionDigits?: number;
  readonly multipleOf?: string;
  /** Refuses NaN and the infinities. */
  readonly finite?: boolean;
  /** A JSON Schema format, such as `email`. */
  readonly format?: string;
  readonly uniqueItems?: boolean;
}

export interface NullType extends Documented {
  readonly kind: 'null';
}

/** Any value at all, carried as it would be without a schema. */
export interface AnyType extends Documented {
  readonly kind: 'any';
}

export interface NullableType extends Documented {
  readonly kind: 'nullable';
  readonly type: TypeNode;
}

export interface ListType extends Documented {
  readonly kind: 'list';
  readonly item: TypeNode;
  /** An XSD list: a simple type, whose text is its items with spaces between. */
  readonly simple?: boolean;
  readonly facets?: Facets;
}

export interface TupleType extends Documented {
  readonly kind: 'tuple';
  readonly items: readonly TypeNode[];
}

/** A plain object with any keys. */
export interface MapType extends Documented {
  readonly kind: 'map';
  /** A string type that every key must satisfy. */
  readonly key?: ScalarType;
  readonly protoKey?: ProtoKey;
  readonly value: TypeNode;
  readonly facets?: Facets;
}

export interface Field extends Documented {
  readonly name: string;
  readonly type: TypeNode;
  readonly optional?: boolean;
  /** A list or map that is always in a decoded value, and that a sender may leave out when it is empty. */
  readonly emptyWhenAbsent?: boolean;
  /** The same for a simple value or null: the text of what it is when the sender leaves it out. */
  readonly defaultWhenAbsent?: string;
  readonly xml?: XmlRole;
  readonly proto?: ProtoFieldNotes;
}

export interface RecordType extends Documented {
  readonly kind: 'record';
  /** In the order in which XML writes them. */
  readonly fields: readonly Field[];
  /** The type of properties that are not fields. Without it they are refused. */
  readonly rest?: TypeNode;
  /** Which child elements may go together, and in which order. It holds in every format. */
  readonly content?: Particle;
  /** Groups of optional fields, of each of which a value has at most one. */
  readonly oneofs?: readonly { readonly name: string; readonly fields: readonly string[] }[];
  /** Bounds on the number of properties. */
  readonly facets?: Facets;
}

/** An object with exactly one of these properties. */
export interface ChoiceType extends Documented {
  readonly kind: 'choice';
  readonly options: readonly Field[];
  /** Or a string: the text of mixed content. */
  readonly text?: boolean;
}

/** A value of the first member that accepts it. A union without members accepts nothing. */
export interface UnionType extends Documented {
  readonly kind: 'union';
  readonly members: readonly TypeNode[];
  /** An XSD union: a simple type, whose text is read by the first member that can. */
  readonly simple?: boolean;
  readonly protoForm?: ProtoForm;
  readonly facets?: Facets;
}

/** A record of the base type, or of the subtype that its `$type` property names. All are keys of `types`. */
export interface DerivedType extends Documented {
  readonly kind: 'derived';
  readonly base: string;
  /** The base type itself is not allowed. */
  readonly abstract?: boolean;
  readonly subtypes: readonly string[];
}
