import { leavesOf } from '../../../rosetta/content/particles.js';
import { resolve } from '../../../rosetta/model/resolve.js';
import type { Facets, Field, MapType, Model, RecordType, TypeNode } from '../../../rosetta/model/types.js';
import type { Keywords, Subschema } from '../../json-schema/keywords.js';
import { allOf, anyOf, defined, type Omit, tuple } from './compose.js';
import { contentSchema } from './content.js';
import { valuesAmong } from './scalars.js';
import { tagSchema } from './tags.js';

/** One place in a model, as it is being described. */
export interface Site {
  readonly model: Model;
  readonly hasTags: boolean;
  readonly omit: Omit;
  at(name: string): Site;
  schema(type: TypeNode): Keywords;
  /** For a schema that is used twice: a reference to it, unless it is short. */
  share(schema: Keywords): Keywords;
}

const sizes = (facets: Facets = {}): Keywords => ({ minProperties: facets.minLength, maxProperties: facets.maxLength });

function orEntries(object: Keywords, pairs: readonly (readonly Subschema[])[], facets: Facets = {}): Keywords {
  const { minLength: minItems, maxLength: maxItems } = facets;
  const entries = defined({ type: 'array', items: anyOf(pairs.map(tuple)), minItems, maxItems });
  return { anyOf: [object, tagSchema('entries', entries)] };
}

export function mapSchema({ key, value, facets }: MapType, site: Site): Keywords {
  const propertyNames = key && site.schema(key);
  const mayHaveTagKey = site.hasTags && !site.model.xml && (!key || valuesAmong(['$rt'], key).length > 0);
  const isTagged = mayHaveTagKey && (value.kind !== 'any' || key !== undefined || facets !== undefined);
  const values = isTagged ? site.share(site.schema(value)) : site.schema(value);
  const object = defined({ type: 'object', propertyNames, additionalProperties: values, ...sizes(facets) });
  return isTagged ? orEntries(object, [[propertyNames ?? { type: 'string' }, values]], facets) : object;
}

export function recordSchema(type: RecordType, site: Site): Keywords {
  const { fields, rest, facets } = type;
  const isTagged = site.hasTags && (rest !== undefined || fields.some(({ name }) => name === '$rt'));
  const kept = (schema: Keywords, at: Site): Keywords => (isTagged ? at.share(schema) : schema);
  const properties = fields.map((field) => {
    const at = site.at(field.name);
    return [field.name, kept(fieldSchema(field, at), at)] as const;
  });
  const others = rest && kept(site.schema(rest), site);
  const required = fields.filter((field) => !field.optional).map(({ name }) => name);
  const object = allOf([
    {
      type: 'object',
      properties: Object.fromEntries(properties),
      required: required.length > 0 ? required : undefined,
      additionalProperties: others ?? false,
      ...sizes(facets),
    },
    contentSchema(type, site.omit),
    ...(type.oneofs ?? []).map((oneof) => atMostOne(oneof.fields)),
  ]);
  omitDocumentRules(type, site);
  if (fields.some(({ xml }) => xml?.role === 'nil')) return { anyOf: [object, nilSchema(type, new Map(properties))] };
  if (!isTagged) return object;
  const names = fields.map(({ name }) => name);
  const otherName = defined({ type: 'string', not: names.length > 0 ? { enum: names } : undefined });
  const pairs = properties.map(([name, schema]) => [{ const: name }, schema]);
  return orEntries(object, others ? [...pairs, [otherName, others]] : pairs, facets);
}

/** Each property rules out those after it. */
function atMostOne(names: readonly string[]): Keywords {
  const rules = names.slice(0, -1).map((name, index) => {
    const later = names.slice(index + 1).map((other) => [other, false]);
    return [name, { properties: Object.fromEntries(later) }];
  });
  return rules.length > 0 ? { dependentSchemas: Object.fromEntries(rules) } : {};
}

function fieldSchema({ type, doc, xml }: Field, site: Site): Keywords {
  const schema = { ...site.schema(type), ...(doc && { description: doc }) };
  if (xml?.role === 'anyAttribute') site.omit('which attributes the wildcard takes');
  if (xml?.role !== 'attribute' || xml.fixed === undefined) return schema;
  const simple = resolve(site.model, type);
  if (simple.kind === 'scalar' && ['string', 'boolean', 'int'].includes(simple.scalar)) {
    return allOf([schema, { const: valuesAmong([xml.fixed], simple)[0] }]);
  }
  site.omit(`the fixed value ${xml.fixed}`);
  return schema;
}

/** A nil element keeps its attributes, and its lists are empty. */
function nilSchema({ fields }: RecordType, schemas: ReadonlyMap<string, Keywords>): Keywords {
  const kept = fields.flatMap(({ name, xml, emptyWhenAbsent }): [string, Keywords | undefined][] => {
    if (xml?.role === 'nil') return [[name, { const: true }]];
    if (name === '$type' || xml?.role === 'attribute' || xml?.role === 'anyAttribute')
      return [[name, schemas.get(name)]];
    return emptyWhenAbsent ? [[name, tuple([])]] : [];
  });
  const isRequired = ({ name, xml, optional }: Field): boolean =>
    xml?.role === 'nil' || (!optional && (xml?.role === 'attribute' || name === '$type'));
  return {
    type: 'object',
    properties: Object.fromEntries(kept) as Keywords['properties'],
    required: fields.filter(isRequired).map(({ name }) => name),
    additionalProperties: false,
  };
}

function omitDocumentRules({ content }: RecordType, site: Site): void {
  for (const leaf of leavesOf(content)) {
    const { omit } = site.at(leaf.option ?? leaf.field);
    if (leaf.kind === 'wildcard') omit('which elements the wildcard takes');
    else {
      if (leaf.element.fixed !== undefined) omit(`the fixed value ${leaf.element.fixed}`);
      for (const { kind, name } of leaf.element.identity ?? []) omit(`the ${kind} constraint ${name}`);
    }
  }
}
