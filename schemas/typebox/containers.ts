import { type PathSegment, quote } from '../../rosetta/fault.js';
import type { Facets, Field, ListType, MapType, RecordType, TupleType, TypeNode } from '../../rosetta/model/types.js';
import { compact, Keywords, KIND, type SchemaObject } from './keywords.js';
import { withFacets } from './nodes.js';
import { protoFieldOf } from './proto-options.js';
import { keyMatching } from './scalars.js';

/** Converts a schema that stands at `below`, inside the one in hand. */
export type ConvertInner = (schema: unknown, ...below: PathSegment[]) => TypeNode;

/** What TypeBox writes for keys of type string. As a pattern it would refuse keys with line breaks. */
const ANY_KEY = '^(.*)$';

export function listFrom(keywords: Keywords, inner: ConvertInner): ListType {
  return withFacets<ListType>(
    { kind: 'list', item: inner(keywords.take('items'), 'items') },
    {
      minLength: keywords.count('minItems'),
      maxLength: keywords.count('maxItems'),
      uniqueItems: keywords.flag('uniqueItems') || undefined,
    },
  );
}

export function tupleFrom(keywords: Keywords, inner: ConvertInner): TupleType {
  const items = (keywords.list('items') ?? []).map((item, index) => inner(item, 'items', index));
  for (const bound of ['minItems', 'maxItems']) {
    keywords.checked(bound, `the tuple's length, ${items.length}`, (value) => value === items.length);
  }
  keywords.checked('additionalItems', 'false', (value) => value === false);
  return { kind: 'tuple', items };
}

export function mapFrom(keywords: Keywords, inner: ConvertInner): MapType {
  const patterns = keywords.entries('patternProperties');
  if (patterns.length !== 1) throw keywords.error('a record must have exactly one key pattern');
  const [[pattern, value]] = patterns;
  const key = pattern === ANY_KEY ? undefined : keyMatching(pattern, keywords);
  if (keywords.take('additionalProperties') && key) {
    throw keywords.error('a record whose keys have a pattern cannot have additional properties too');
  }
  const map = compact<MapType>({ kind: 'map', key, value: inner(value, 'patternProperties', pattern) });
  return withFacets(map, propertyCounts(keywords));
}

export function recordFrom(keywords: Keywords, inner: ConvertInner): RecordType {
  const required = new Set(keywords.list('required'));
  const fields = keywords.entries('properties').map(([name, schema]) => {
    const type = inner(schema, 'properties', name);
    const options = new Keywords(holderOfOptions(schema as SchemaObject), [...keywords.path, 'properties', name]);
    const number = protoFieldOf(options);
    const proto = number === undefined ? undefined : { number };
    return compact<Field>({ name, type, optional: required.delete(name) ? undefined : true, doc: type.doc, proto });
  });
  for (const name of required) throw keywords.error(`${quote(String(name))} is required, but is not a property`);
  const rest = restFrom(keywords, 'additionalProperties', inner);
  return withFacets(compact<RecordType>({ kind: 'record', fields, rest }), propertyCounts(keywords));
}

/** The type of undeclared properties, or undefined when they are refused. */
export function restFrom(keywords: Keywords, keyword: string, inner: ConvertInner): TypeNode | undefined {
  const schema = keywords.take(keyword);
  if (schema === undefined || schema === false) return undefined;
  return schema === true ? { kind: 'any' } : inner(schema, keyword);
}

/** TypeBox puts the options of `Import` on the definition that it imports. */
export function holderOfOptions(schema: SchemaObject): SchemaObject {
  if (schema[KIND] !== 'Import') return schema;
  return { ...(schema.$defs as Record<string, SchemaObject>)[schema.$ref as string], ...schema };
}

function propertyCounts(keywords: Keywords): Facets {
  return { minLength: keywords.count('minProperties'), maxLength: keywords.count('maxProperties') };
}
