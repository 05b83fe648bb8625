import {
  type AttributeRule,
  allOrSome,
  BOOLEAN,
  COUNT,
  FORM,
  MAX_OCCURS,
  NAME,
  NAMESPACES,
  oneOf,
  POSITIVE,
  QNAME,
  QNAMES,
  TEXT,
  VERBATIM,
  ZERO_OR_ONE,
} from './attribute-rules.js';

/** A place among an element's children, for any one of some elements. */
export interface Slot {
  /** From the element's name to the name of its production. */
  readonly productions: ReadonlyMap<string, string>;
  readonly required: boolean;
  readonly repeats: boolean;
}

export interface Production {
  readonly attributes: Readonly<Record<string, AttributeRule>>;
  readonly required?: readonly string[];
  /** In order. An xs:annotation may come before them. */
  readonly children?: readonly Slot[];
  /** Attributes and children of which only one may be present. */
  readonly exclusive?: readonly (readonly string[])[];
  /** Attributes and children of which one must be present. */
  readonly needsOneOf?: readonly string[];
}

const slot =
  (required: boolean, repeats: boolean) =>
  (...productions: string[]): Slot => ({
    productions: new Map(productions.map((production) => [production.split('.')[0], production])),
    required,
    repeats,
  });
const optional = slot(false, false);
const one = slot(true, false);
const many = slot(false, true);
const some = slot(true, true);

const FIXABLE_FACETS: Readonly<Record<string, AttributeRule>> = {
  length: COUNT,
  minLength: COUNT,
  maxLength: COUNT,
  minInclusive: TEXT,
  minExclusive: TEXT,
  maxInclusive: TEXT,
  maxExclusive: TEXT,
  totalDigits: POSITIVE,
  fractionDigits: COUNT,
  whiteSpace: oneOf('preserve', 'replace', 'collapse'),
};
export const FACETS: readonly string[] = [...Object.keys(FIXABLE_FACETS), 'enumeration', 'pattern'];

const DERIVATIONS = allOrSome('extension', 'restriction');
const BLOCK = allOrSome('extension', 'restriction', 'substitution');
const OCCURS = { minOccurs: COUNT, maxOccurs: MAX_OCCURS };
const OCCURS_ONCE = { minOccurs: ZERO_OR_ONE, maxOccurs: ZERO_OR_ONE };
const WILDCARD = { namespace: NAMESPACES, processContents: oneOf('strict', 'lax', 'skip') };
const TYPED = { name: NAME, type: QNAME, default: VERBATIM, fixed: VERBATIM };
const USE = oneOf('optional', 'required', 'prohibited');
const ELEMENT = { ...TYPED, nillable: BOOLEAN, block: BLOCK };

const INLINE_TYPE = optional('simpleType');
const SIMPLE_DERIVATION = [one('restriction', 'list', 'union')];
const ATTRIBUTES = [many('attribute', 'attributeGroup'), optional('anyAttribute')];
const CONTENT = [optional('group', 'all', 'choice', 'sequence'), ...ATTRIBUTES];
const PARTICLES = [many('element', 'group', 'choice', 'sequence', 'any')];
const DEFINITIONS = ['simpleType.global', 'complexType.global', 'group.global', 'attributeGroup.global'];

const declaration = (attributes: Production['attributes'], children: Slot[], named = false): Production => ({
  attributes,
  children,
  needsOneOf: named ? ['name'] : ['name', 'ref'],
  exclusive: [
    ['default', 'fixed'],
    ['type', 'simpleType', 'complexType'],
  ],
});
const element = (attributes: Production['attributes'], named = false): Production =>
  declaration(
    { ...ELEMENT, ...attributes },
    [optional('simpleType', 'complexType'), many('unique', 'key', 'keyref')],
    named,
  );
const complexType = (attributes: Production['attributes']): Production => ({
  attributes: { mixed: BOOLEAN, ...attributes },
  children: [optional('simpleContent', 'complexContent', 'group', 'all', 'choice', 'sequence'), ...ATTRIBUTES],
  exclusive: ['attribute', 'attributeGroup', 'anyAttribute'].map((kind) => [kind, 'simpleContent', 'complexContent']),
});
const needing = (attributes: Production['attributes'], children?: Slot[]): Production => ({
  attributes,
  required: Object.keys(attributes),
  children,
});
const PATHS = [one('selector'), some('field')];

/** XSD 1.0's own syntax. A name such as `element.global` is the form that xs:element takes in one context. */
export const GRAMMAR: Readonly<Record<string, Production>> = {
  schema: {
    attributes: {
      targetNamespace: TEXT,
      version: TEXT,
      elementFormDefault: FORM,
      attributeFormDefault: FORM,
      blockDefault: BLOCK,
      finalDefault: allOrSome('extension', 'restriction', 'list', 'union'),
    },
    children: [
      many('include', 'import', 'redefine'),
      many(...DEFINITIONS, 'element.global', 'attribute.global', 'notation'),
    ],
  },
  include: needing({ schemaLocation: TEXT }),
  import: { attributes: { namespace: TEXT, schemaLocation: TEXT } },
  redefine: needing({ schemaLocation: TEXT }, [many(...DEFINITIONS)]),
  notation: { attributes: { name: NAME, public: TEXT, system: TEXT }, required: ['name'] },

  'element.global': element({ abstract: BOOLEAN, final: DERIVATIONS, substitutionGroup: QNAME }, true),
  element: element({ ref: QNAME, form: FORM, ...OCCURS }),
  'element.inAll': element({ ref: QNAME, form: FORM, ...OCCURS_ONCE }),
  'attribute.global': declaration(TYPED, [INLINE_TYPE], true),
  attribute: declaration({ ...TYPED, ref: QNAME, form: FORM, use: USE }, [INLINE_TYPE]),
  any: { attributes: { ...WILDCARD, ...OCCURS } },
  anyAttribute: { attributes: WILDCARD },

  'attributeGroup.global': needing({ name: NAME }, ATTRIBUTES),
  attributeGroup: needing({ ref: QNAME }),
  'group.global': needing({ name: NAME }, [one('all.named', 'choice.named', 'sequence.named')]),
  group: { attributes: { ref: QNAME, ...OCCURS }, required: ['ref'] },
  all: { attributes: OCCURS_ONCE, children: [many('element.inAll')] },
  choice: { attributes: OCCURS, children: PARTICLES },
  sequence: { attributes: OCCURS, children: PARTICLES },
  'all.named': { attributes: {}, children: [many('element.inAll')] },
  'choice.named': { attributes: {}, children: PARTICLES },
  'sequence.named': { attributes: {}, children: PARTICLES },

  'complexType.global': {
    ...complexType({ name: NAME, abstract: BOOLEAN, block: DERIVATIONS, final: DERIVATIONS }),
    required: ['name'],
  },
  complexType: complexType({}),
  simpleContent: { attributes: {}, children: [one('restriction.simple', 'extension.simple')] },
  complexContent: { attributes: { mixed: BOOLEAN }, children: [one('restriction.complex', 'extension.complex')] },
  'restriction.simple': needing({ base: QNAME }, [INLINE_TYPE, many(...FACETS), ...ATTRIBUTES]),
  'extension.simple': needing({ base: QNAME }, ATTRIBUTES),
  'restriction.complex': needing({ base: QNAME }, CONTENT),
  'extension.complex': needing({ base: QNAME }, CONTENT),

  'simpleType.global': {
    attributes: { name: NAME, final: allOrSome('restriction', 'list', 'union', 'extension') },
    required: ['name'],
    children: SIMPLE_DERIVATION,
  },
  simpleType: { attributes: {}, children: SIMPLE_DERIVATION },
  restriction: {
    attributes: { base: QNAME },
    children: [INLINE_TYPE, many(...FACETS)],
    exclusive: [['base', 'simpleType']],
    needsOneOf: ['base', 'simpleType'],
  },
  list: {
    attributes: { itemType: QNAME },
    children: [INLINE_TYPE],
    exclusive: [['itemType', 'simpleType']],
    needsOneOf: ['itemType', 'simpleType'],
  },
  union: {
    attributes: { memberTypes: QNAMES },
    children: [many('simpleType')],
    needsOneOf: ['memberTypes', 'simpleType'],
  },
  enumeration: needing({ value: VERBATIM }),
  pattern: needing({ value: VERBATIM }),
  ...Object.fromEntries(
    Object.entries(FIXABLE_FACETS).map(([name, value]) => [
      name,
      { attributes: { value, fixed: BOOLEAN }, required: ['value'] },
    ]),
  ),

  unique: needing({ name: NAME }, PATHS),
  key: needing({ name: NAME }, PATHS),
  keyref: needing({ name: NAME, refer: QNAME }, PATHS),
  selector: needing({ xpath: TEXT }),
  field: needing({ xpath: TEXT }),
};
