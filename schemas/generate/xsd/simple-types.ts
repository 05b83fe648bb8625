import { isMismatch } from '../../../rosetta/fault.js';
import { resolve, type SimpleType } from '../../../rosetta/model/resolve.js';
import type { Facets, Model, ScalarType, TypeNode } from '../../../rosetta/model/types.js';
import { compileSimple } from '../../../rosetta/simple/compile.js';
import { splitExpandedName } from '../../../rosetta/xml/names.js';
import { boundsOf, integerRange, isInteger } from '../../ranges.js';
import { BUILT_IN_TYPES } from '../../xsd/components/built-in-types.js';
import type { SimpleDefinition } from '../../xsd/components/component.js';
import { builtIn, isDefinition, joined, type Phrase, type TypeUse, withType, type XsdNode, xs } from './nodes.js';

/** What printing a simple type needs from the schema around it. */
export interface SimpleContext {
  readonly model: Model;
  use(type: TypeNode): TypeUse;
}

const LIMITS = ['minLength', 'maxLength', 'totalDigits', 'fractionDigits'] as const;
const INTEGERS = { int: ['int', 'unsignedInt', 'long'], bigint: ['long', 'unsignedLong'] } as const;

/** A simple type from the ground up. Its patterns must be XSD's, and facets that XSD lacks are passed over. */
export function simpleType(type: SimpleType, context: SimpleContext): TypeUse {
  if (type.kind === 'scalar') {
    const name = builtInName(type);
    return restricted(builtIn(name), facetSteps(type, builtInType(name), context.model));
  }
  const variety =
    type.kind === 'list'
      ? withType(xs('list'), 'itemType', context.use(type.item))
      : union(type.members.map((member) => context.use(member)));
  return restricted(xs('simpleType', {}, variety), facetSteps(type, { ...type, facets: undefined }, context.model));
}

/** XSD tries named members before anonymous ones, so a named one that comes later is made anonymous. */
export function union(members: readonly TypeUse[]): XsdNode {
  const first = members.findIndex(isDefinition);
  const names = (first < 0 ? members : members.slice(0, first)) as Phrase;
  const others = members
    .slice(names.length)
    .map((base) => (isDefinition(base) ? base : xs('simpleType', {}, xs('restriction', { base }))));
  const memberTypes = joined(
    names.map((name) => [name]),
    ' ',
  );
  return xs('union', { memberTypes }, others);
}

export function restricted(base: TypeUse, steps: readonly XsdNode[][]): TypeUse {
  return steps.reduce(
    (inner: TypeUse, facets) => xs('simpleType', {}, withType(xs('restriction', {}, facets), 'base', inner)),
    base,
  );
}

/** The facets that a type adds to a base. Patterns in one step are alternatives, so each after the first takes a step. */
export function facetSteps(type: SimpleType, base: SimpleType, model: Model): XsdNode[][] {
  const own: Facets = type.facets ?? {};
  const inherited: Facets = base.facets ?? {};
  const [pattern, ...patterns] = (own.patterns ?? [])
    .slice(inherited.patterns?.length)
    .map(({ source }) => xs('pattern', { value: source }));
  const isEnumerationNew = JSON.stringify(own.enumeration) !== JSON.stringify(inherited.enumeration);
  const first = [
    ...(type.kind === 'scalar' && base.kind === 'scalar' ? scalarFacets(type, base) : []),
    ...LIMITS.filter((facet) => own[facet] !== inherited[facet]).map((facet) => xs(facet, { value: own[facet] })),
    ...(pattern ? [pattern] : []),
    ...(isEnumerationNew ? (own.enumeration ?? []) : []).map((text) =>
      xs('enumeration', { value: valueText(model, type, text) }),
    ),
  ];
  return first.length > 0 ? [first, ...patterns.map((other) => [other])] : [];
}

function scalarFacets(type: ScalarType, base: ScalarType): XsdNode[] {
  const bounds = (['min', 'max'] as const).flatMap((side) => {
    const [bound] = boundsOf(type, side);
    if (!bound || JSON.stringify(bound) === JSON.stringify(boundsOf(base, side)[0])) return [];
    return xs(`${side}${bound.isExclusive ? 'Exclusive' : 'Inclusive'}`, { value: bound.text });
  });
  const isWhitespaceNew = type.whitespace !== undefined && type.whitespace !== base.whitespace;
  return isWhitespaceNew ? [xs('whiteSpace', { value: type.whitespace }), ...bounds] : bounds;
}

/** A value of the model as an XSD spells it: a QName has a prefix there. */
export function valueText(model: Model, node: TypeNode, text: string): Phrase {
  const type = resolve(model, node);
  if (type.kind === 'scalar') return [type.scalar === 'qname' ? splitExpandedName(text) : text];
  if (type.kind === 'list' && text !== '')
    return joined(
      text.split(' ').map((item) => valueText(model, type.item, item)),
      ' ',
    );
  const member = type.kind === 'union' && text.includes('{') && type.members.find((each) => reads(model, each, text));
  if (member) return valueText(model, member, text);
  const content = type.kind === 'record' ? type.fields.find(({ xml }) => xml?.role === 'text') : undefined;
  return content ? valueText(model, content.type, text) : [text];
}

function reads(model: Model, type: TypeNode, text: string): boolean {
  try {
    compileSimple(model, type).parse(text);
    return true;
  } catch (error) {
    if (isMismatch(error)) return false;
    throw error;
  }
}

const builtInType = (name: string): SimpleType => (BUILT_IN_TYPES.get(name) as SimpleDefinition).type;

function builtInName(type: ScalarType): string {
  const { scalar, lexical, whitespace } = type;
  if (isInteger(type)) return INTEGERS[scalar as keyof typeof INTEGERS].find((name) => holds(name, type)) ?? 'integer';
  switch (scalar) {
    case 'string':
      return (
        lexical ?? (whitespace === 'collapse' ? 'token' : whitespace === 'replace' ? 'normalizedString' : 'string')
      );
    case 'bytes':
      return lexical === 'hex' ? 'hexBinary' : 'base64Binary';
    case 'instant':
      return 'dateTime';
    case 'qname':
      return 'QName';
    default:
      return scalar;
  }
}

function holds(name: string, type: ScalarType): boolean {
  const { min, max } = integerRange(type);
  const whole = integerRange(builtInType(name) as ScalarType) as { min: bigint; max: bigint };
  return min !== undefined && max !== undefined && min >= whole.min && max <= whole.max;
}
