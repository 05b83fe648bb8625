import { isLeaf } from '../../../../rosetta/content/particles.js';
import { resolve, type SimpleType } from '../../../../rosetta/model/resolve.js';
import type { ChoiceType, Field, ListType, Model, RecordType, TypeNode } from '../../../../rosetta/model/types.js';
import type { Derivation, LeafParticle, Particle, XmlName } from '../../../../rosetta/model/xml-notes.js';
import { expandedName } from '../../../../rosetta/xml/names.js';
import { type XsdNode, xs } from '../nodes.js';
import { facetSteps } from '../simple-types.js';
import { type Declarations, isAlike } from './declarations.js';
import { addedParticles } from './extension.js';
import { shapedLike } from './restriction.js';

export interface ComplexContext {
  readonly model: Model;
  readonly declarations: Declarations;
  readonly home: string;
  /** The name of a simple type, which is given one if it has none. */
  nameOf(type: TypeNode): XmlName;
}

export interface Parent {
  readonly name: XmlName;
  readonly type: RecordType;
  readonly derivation: Derivation;
  /** Then its text is simple content, and so is that of its subtypes. */
  readonly extendsSimpleType: boolean;
}

const PLAIN_TEXT: TypeNode = { kind: 'scalar', scalar: 'string' };

const textOf = ({ fields }: RecordType): TypeNode | undefined => fields.find(({ xml }) => xml?.role === 'text')?.type;

/** Mixed content without elements is held as a text of no named type. */
const simpleContentOf = (type: RecordType): TypeNode | undefined =>
  isAlike(textOf(type), PLAIN_TEXT) ? undefined : textOf(type);

function choiceOf(model: Model, { xml, type }: Field): ChoiceType | undefined {
  return xml?.role === 'ordered' ? (resolve(model, (resolve(model, type) as ListType).item) as ChoiceType) : undefined;
}

const isMixed = (model: Model, type: RecordType): boolean =>
  isAlike(textOf(type), PLAIN_TEXT) || type.fields.some((field) => choiceOf(model, field)?.text);

/** A complex type that derives from no other. */
export function complexType(type: RecordType, context: ComplexContext): XsdNode {
  const attributes = attributeUses(type.fields, context);
  const text = simpleContentOf(type);
  if (text)
    return xs('complexType', {}, xs('simpleContent', {}, xs('extension', { base: context.nameOf(text) }, attributes)));
  return xs('complexType', { mixed: isMixed(context.model, type) }, group(type, type.content, context), attributes);
}

/** Undefined when the type cannot be put as one step from its parent. */
export function derivedType(type: RecordType, parent: Parent, context: ComplexContext): XsdNode | undefined {
  const { derivation, name: base } = parent;
  const isExtension = derivation === 'extension';
  const inherited = attributesByName(parent.type);
  const own = attributesByName(type);
  const changed = [...own].filter(([name, field]) => {
    if (field.xml?.role === 'anyAttribute' && !isExtension) return true;
    const other = inherited.get(name);
    return !other || !isAlike([field.type, field.optional, field.xml], [other.type, other.optional, other.xml]);
  });
  const removed = [...inherited].filter(([name]) => name !== '*' && !own.has(name));
  if (isExtension && (removed.length > 0 || changed.some(([name]) => name !== '*' && inherited.has(name))))
    return undefined;
  const attributes = [
    ...removed.map(([, field]) => context.declarations.attributeUse(field, context.home, true)),
    ...attributeUses(
      changed.map(([, field]) => field),
      context,
    ),
  ];

  const [text, inheritedText] = [type, parent.type].map(parent.extendsSimpleType ? textOf : simpleContentOf);
  if (text) {
    const facets = textFacets(context.model, text, inheritedText);
    if (!facets || (isExtension && facets.length > 0)) return undefined;
    return xs('complexType', {}, xs('simpleContent', {}, xs(derivation, { base }, facets, attributes)));
  }
  const restricted = type.content && !isExtension ? [shapedLike(type.content, parent.type.content)] : [];
  const added = isExtension ? addedParticles(type.content, parent.type.content) : restricted;
  if (!added) return undefined;
  const content = added.length > 1 ? ({ kind: 'sequence', items: added } as const) : added[0];
  const step = xs(derivation, { base }, group(type, content, context), attributes);
  return xs('complexType', { mixed: isMixed(context.model, type) }, xs('complexContent', {}, step));
}

function textFacets(model: Model, text: TypeNode, inherited: TypeNode | undefined): XsdNode[] | undefined {
  if (!inherited) return undefined;
  const steps = facetSteps(resolve(model, text) as SimpleType, resolve(model, inherited) as SimpleType, model);
  return steps.length > 1 ? undefined : steps.flat();
}

function attributesByName({ fields }: RecordType): Map<string, Field> {
  const attributes = new Map<string, Field>();
  for (const field of fields) {
    if (field.xml?.role === 'attribute') attributes.set(expandedName(field.xml.namespace, field.xml.name), field);
    else if (field.xml?.role === 'anyAttribute') attributes.set('*', field);
  }
  return attributes;
}

const attributeUses = (fields: readonly Field[], { declarations, home }: ComplexContext): (XsdNode | undefined)[] =>
  fields.map((field) => declarations.attributeUse(field, home));

function group(
  type: RecordType,
  content: Particle | undefined,
  { model, declarations, home }: ComplexContext,
): XsdNode | undefined {
  if (!content) return undefined;
  const fields = new Map(type.fields.map((field) => [field.name, field]));
  function docOf({ field, option }: LeafParticle): string | undefined {
    const holder = fields.get(field) as Field;
    return (choiceOf(model, holder)?.options.find(({ name }) => name === option) ?? holder).doc;
  }
  // An empty group on its own would forbid white space too.
  const needsGroup = isLeaf(content) || (content.kind === 'sequence' && content.items.length === 0);
  return declarations.particle(needsGroup ? { kind: 'sequence', items: [content] } : content, home, docOf);
}
