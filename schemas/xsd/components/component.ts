import type { SimpleType } from '../../../rosetta/model/resolve.js';
import type {
  Derivation,
  IdentityConstraint,
  ValueConstraint,
  Wildcard,
  XmlName,
} from '../../../rosetta/model/xml-notes.js';
import type { SchemaNode } from '../syntax/schema-node.js';

// What a schema means, once references are followed and inheritance is applied, and before it is bound to values.

interface CommonDefinition {
  /** Its key in the model's `types`. A simple type without one is written in place. */
  readonly key?: string;
  /** Absent when it is anonymous, or has been replaced by xs:redefine. */
  readonly name?: XmlName;
  /** Only xs:anyType has none. */
  readonly base?: TypeDefinition;
  readonly derivation: Derivation;
  readonly final: readonly string[];
}

export interface SimpleDefinition extends CommonDefinition {
  readonly variety: 'simple';
  /** With the facets of all its ancestors. */
  readonly type: SimpleType;
  /** Of a union, and of its restrictions. */
  readonly members?: readonly SimpleDefinition[];
  readonly holdsQName?: boolean;
  readonly holdsList?: boolean;
  /** It descends from xs:long or xs:unsignedLong, so it stays a bigint however narrow it is. */
  readonly isLong?: boolean;
}

export interface ComplexDefinition extends CommonDefinition, AttributeSet {
  readonly variety: 'complex';
  readonly key: string;
  /** Only xs:anyType has none. */
  readonly node?: SchemaNode;
  readonly abstract: boolean;
  readonly block: readonly string[];
  /** The type of simple content. */
  readonly text?: SimpleDefinition;
  /** Absent for simple and for empty content. */
  readonly content?: Term;
  readonly mixed?: boolean;
}

export type TypeDefinition = SimpleDefinition | ComplexDefinition;

export interface Attribute extends XmlName, ValueConstraint {
  /** The declaration. */
  readonly node: SchemaNode;
  readonly type: SimpleDefinition;
  readonly required?: boolean;
  readonly doc?: string;
}

export interface AttributeSet {
  /** By `local` or `{namespace}local`. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly anyAttribute?: Wildcard;
}

export interface Element extends XmlName, ValueConstraint {
  readonly node: SchemaNode;
  readonly type: TypeDefinition;
  readonly nillable: boolean;
  readonly abstract: boolean;
  /** By its own `block` and its type's. */
  readonly block: readonly string[];
  /** The head of its substitution group. */
  readonly head?: Element;
  readonly identity?: readonly IdentityConstraint[];
}

export interface Occurs {
  readonly min: number;
  /** Infinity when unbounded. */
  readonly max: number;
}

export interface ElementTerm extends Occurs {
  readonly kind: 'element';
  /** The declaration, as a node because an element's type may hold that element again. */
  readonly declaration: SchemaNode;
  /** The declaration or the reference. */
  readonly node: SchemaNode;
}

export interface WildcardTerm extends Occurs {
  readonly kind: 'wildcard';
  readonly wildcard: Wildcard;
}

export interface GroupTerm extends Occurs {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly items: readonly Term[];
  /** The name of the group, or of the substitution head, that it stands for. */
  readonly label?: string;
  /** With the named groups in it written out. */
  readonly size: number;
  readonly depth: number;
}

export type LeafTerm = ElementTerm | WildcardTerm;
export type Term = LeafTerm | GroupTerm;

export interface Components {
  /** The xs:schema elements. */
  readonly schemas: readonly SchemaNode[];
  /** The built-in types too. Each comes after its base. */
  readonly types: readonly TypeDefinition[];
  /** Local and global, by declaration. */
  readonly elements: ReadonlyMap<SchemaNode, Element>;
  readonly globalElements: readonly Element[];
  readonly globalAttributes: readonly Attribute[];
  /** Global elements that refer to something undefined, with the error that using one of them gives. */
  readonly brokenElements: ReadonlyMap<SchemaNode, () => Error>;
}
