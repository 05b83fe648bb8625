import type { TypeNode } from './types.js';

/** The namespace is empty for a name that has none. */
export interface XmlName {
  readonly namespace: string;
  readonly name: string;
}

/** A default or fixed value, as text. A QName is `{namespace}local`. */
export interface ValueConstraint {
  readonly default?: string;
  readonly fixed?: string;
}

export type Derivation = 'extension' | 'restriction';

export interface ElementDeclaration extends XmlName, ValueConstraint {
  /** A simple type, a record, a `derived` node or a reference to ANY_CONTENT. Never `nullable` or a repetition. */
  readonly type: TypeNode;
  readonly nillable?: boolean;
  /** Found only among the global elements, where a wildcard might otherwise accept it. */
  readonly abstract?: boolean;
  /** The derivations that xsi:type may not use, by the element's `block` and its type's. */
  readonly block?: readonly Derivation[];
  readonly identity?: readonly IdentityConstraint[];
}

export interface AttributeDeclaration extends XmlName, ValueConstraint {
  readonly type: TypeNode;
}

export interface Wildcard {
  /** The namespaces allowed, or with `except` the ones that are not. */
  readonly namespaces: readonly string[];
  readonly except?: boolean;
  readonly process: 'strict' | 'lax' | 'skip';
}

/** What a field of a record from XSD stands for. */
export type XmlRole =
  | ({ readonly role: 'attribute' } & XmlName & ValueConstraint)
  /** A map of text by `local` or `{namespace}local`. */
  | { readonly role: 'anyAttribute'; readonly wildcard: Wildcard }
  /** Simple content. */
  | { readonly role: 'text' }
  /** The children that the leaves of `content` send here: one value, or a list of them when it is `repeated`. */
  | { readonly role: 'children'; readonly repeated?: boolean }
  /** A list of `choice` values, in document order. */
  | { readonly role: 'ordered' }
  /** `$nil`, an optional boolean: the element is nil, yet has attributes or a `$type`, so `null` cannot stand for it. */
  | { readonly role: 'nil' }
  /** `$types`, an optional map of text: the xsi:type of children whose values are simple and have no room for one. */
  | { readonly role: 'types' };

interface Occurrence {
  /** Default 1. */
  readonly min?: number;
  /** Default 1. */
  readonly max?: number | 'unbounded';
}

interface Leaf extends Occurrence {
  /** The field that holds what this leaf matches. */
  readonly field: string;
  /** The option of the field's `choice`, when the field is ordered. */
  readonly option?: string;
}

export interface ElementParticle extends Leaf {
  readonly kind: 'element';
  readonly element: ElementDeclaration;
}

/** Its values are of the type ANY_ELEMENT. */
export interface WildcardParticle extends Leaf {
  readonly kind: 'wildcard';
  readonly wildcard: Wildcard;
}

/** A substitution group is a choice of its members. A choice without items matches nothing. */
export interface GroupParticle extends Occurrence {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly items: readonly Particle[];
}

export type LeafParticle = ElementParticle | WildcardParticle;
export type Particle = LeafParticle | GroupParticle;

/** A missing part matches anything. */
export type NameTest = Partial<XmlName>;

/** One alternative of XSD's subset of XPath, with the `.` steps taken out. */
export interface IdentityPath {
  /** It begins with `.//`. */
  readonly descendant?: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute?: NameTest;
}

export interface IdentityConstraint {
  readonly kind: 'unique' | 'key' | 'keyref';
  /** `local` or `{namespace}local`. */
  readonly name: string;
  /** The name of the key that a keyref points to. */
  readonly refer?: string;
  readonly selector: readonly IdentityPath[];
  readonly fields: readonly (readonly IdentityPath[])[];
}

/** A type that xsi:type can name. */
export interface NamedType extends XmlName {
  /** The key of the nearest named ancestor. Only xs:anyType has none. */
  readonly base?: string;
  readonly derivation?: Derivation;
  readonly abstract?: boolean;
  /** For a union and its restrictions, the keys of its named members, those of nested unions included. */
  readonly members?: readonly string[];
}

export interface XmlVocabulary {
  /**
   * The element whose value is the payload. Without it the model's root is a record with one optional field for each
   * global element, and a choice of them as its content.
   */
  readonly root?: ElementDeclaration;
  /** The global declarations, which wildcards validate against. */
  readonly elements: readonly ElementDeclaration[];
  readonly attributes: readonly AttributeDeclaration[];
  /** By key in the model's `types`, which is also the value of `$type`. Built-in types have keys such as `xs:int`. */
  readonly namedTypes: Readonly<Record<string, NamedType>>;
  /** The prefixes that the schemas themselves use, by namespace. */
  readonly prefixes: Readonly<Record<string, string>>;
  /** Some value may be a QName or name a type without a namespace, so a default namespace would be in its way. */
  readonly needsPrefixes?: boolean;
  /** The payload is part of a streamed document, so the rules that span a document are the stream's to check. */
  readonly isFragment?: boolean;
}
