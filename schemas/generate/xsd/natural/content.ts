import { escapeName } from '../../../../rosetta/engines/xml/escapes.js';
import { TEXT_TYPE } from '../../../../rosetta/engines/xml/natural/collections.js';
import {
  type ContentType,
  distinctNames,
  ENTRY,
  ITEM,
  KEY,
  memberNames,
  repeatedList,
  restName,
  tupleItemName,
  VALUE,
} from '../../../../rosetta/engines/xml/natural/layout.js';
import type { Facets, Field, Model, RecordType, TypeNode } from '../../../../rosetta/model/types.js';
import { type Attributes, occurs, type XsdNode, xs } from '../nodes.js';

/** Where in the model a type stands. */
export interface Place {
  readonly model: Model;
  readonly path: string;
}

export interface ContentContext {
  element(name: string, type: TypeNode, place: Place, attributes?: Attributes, doc?: string): XsdNode;
  omit(place: Place, reason: string): void;
}

type Structure = Exclude<ContentType, { kind: 'scalar' | 'null' | 'any' }>;

const at = (place: Place, step: string): Place => ({ ...place, path: place.path + step });

/** The group of a type's child elements. */
export function contentOf(type: Structure, place: Place, context: ContentContext): XsdNode {
  const child = (name: string, node: TypeNode, doc?: string): XsdNode =>
    context.element(name, node, at(place, `.${name}`), {}, doc);
  switch (type.kind) {
    case 'list':
      return xs('sequence', {}, context.element(ITEM, type.item, at(place, '[]'), counts(type.facets, place, context)));
    case 'tuple':
      return xs(
        'sequence',
        {},
        type.items.map((item, index) => child(tupleItemName(index), item)),
      );
    case 'map':
      return xs(
        'sequence',
        {},
        entry(ENTRY, type.key ?? TEXT_TYPE, type.value, counts(type.facets, place, context), place, context),
      );
    case 'record':
      return recordContent(type, place, context);
    case 'union': {
      const names = memberNames(place.model, type);
      return xs(
        'choice',
        {},
        type.members.map((member, index) => child(names[index], member)),
      );
    }
    case 'choice': {
      const names = distinctNames([...type.options.map((option) => escapeName(option.name)), 'text']);
      const options = type.options.map((option, index) => child(names[index], option.type, option.doc));
      return xs('choice', {}, options, type.text ? child(names[options.length], TEXT_TYPE) : undefined);
    }
    case 'derived': {
      const names = type.abstract ? type.subtypes : [type.base, ...type.subtypes];
      return xs(
        'choice',
        {},
        names.map((name) => child(escapeName(name), { kind: 'ref', name })),
      );
    }
  }
}

function counts(facets: Facets | undefined, place: Place, context: ContentContext): Attributes {
  const { minLength = 0, maxLength = Infinity, uniqueItems } = facets ?? {};
  if (uniqueItems) context.omit(place, 'XSD cannot say that the items are unique');
  if (minLength <= maxLength) return occurs(minLength, maxLength);
  context.omit(place, `XSD cannot ask for at least ${minLength} items and at most ${maxLength}`);
  return occurs(minLength, Infinity);
}

function entry(
  name: string,
  key: TypeNode,
  value: TypeNode,
  count: Attributes,
  place: Place,
  context: ContentContext,
): XsdNode {
  const parts = [context.element(KEY, key, at(place, '{key}')), context.element(VALUE, value, at(place, '{}'))];
  return xs('element', { name, ...count }, xs('complexType', {}, xs('sequence', {}, parts)));
}

function recordContent(type: RecordType, place: Place, context: ContentContext): XsdNode {
  const particles = type.fields.map((field): XsdNode | undefined =>
    fieldParticle(field, at(place, `.${field.name}`), context),
  );
  for (const { name, fields } of type.oneofs ?? []) {
    const indexes = type.fields.flatMap((field, index) => (fields.includes(field.name) ? [index] : []));
    const [first] = indexes;
    if (indexes.every((index, count) => index === first + count)) {
      const choice = xs(
        'choice',
        {},
        indexes.map((index) => particles[index]),
      );
      particles.fill(undefined, first, first + indexes.length)[first] = choice;
    } else context.omit(place, `the fields of the oneof ${name} do not stand together, so XSD allows several`);
  }
  if (type.facets) context.omit(place, 'XSD cannot limit the number of properties');
  const rest = type.rest && entry(restName(type), TEXT_TYPE, type.rest, occurs(0, Infinity), place, context);
  return xs('sequence', {}, particles, rest);
}

function fieldParticle(field: Field, place: Place, context: ContentContext): XsdNode {
  const name = escapeName(field.name);
  const list = repeatedList(place.model, field);
  if (!list) return context.element(name, field.type, place, occurs(field.optional ? 0 : 1, 1), field.doc);
  const count = counts(list.facets, place, context);
  const element = (attributes: Attributes): XsdNode =>
    context.element(name, list.item, at(place, '[]'), attributes, field.doc ?? list.doc);
  if (!field.optional) return element(count);
  return list.facets?.minLength === 1
    ? element({ ...count, minOccurs: 0 })
    : xs('sequence', { minOccurs: 0 }, element(count));
}
