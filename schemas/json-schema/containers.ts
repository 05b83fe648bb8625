import type { Field, ListType, MapType, RecordType, ScalarType, TypeNode } from '../../rosetta/model/types.js';
import { getOwn } from '../../rosetta/objects.js';
import { jsonSchemaPattern, patternMatcher } from '../../rosetta/typed/json-rules/patterns.js';
import { isNever, withFacets } from '../typebox/nodes.js';
import { type Keyword, type Keywords, type Subschema, valuesOf } from './keywords.js';
import { type Context, sizeFacets } from './scalars.js';

const ANY: TypeNode = { kind: 'any' };

const uses = (parts: readonly Keywords[], ...names: Keyword[]): boolean =>
  names.some((name) => valuesOf(parts, name).length > 0);

export function arrayType(parts: readonly Keywords[], context: Context): TypeNode {
  if (uses(parts, 'contains', 'unevaluatedItems')) context.leaveToRules();
  const sizes = sizeFacets(parts, 'Items');
  const uniqueItems = parts.some((part) => part.uniqueItems) || undefined;
  const list = (item: TypeNode): ListType => withFacets<ListType>({ kind: 'list', item }, { ...sizes, uniqueItems });
  if (!uses(parts, 'prefixItems')) return list(context.typeOf(valuesOf(parts, 'items')));

  const length = Math.max(...valuesOf(parts, 'prefixItems').map((prefix) => prefix.length));
  const closed = parts.filter(({ items }) => items === false).map(({ prefixItems = [] }) => prefixItems.length);
  const isTuple = sizes.minLength === length && Math.min(sizes.maxLength ?? Infinity, ...closed) === length;
  if (!isTuple || uniqueItems) context.leaveToRules();
  if (!isTuple) return list(ANY);
  const itemAt = (index: number): TypeNode =>
    context.typeOf(parts.map(({ prefixItems, items = true }) => prefixItems?.[index] ?? items));
  return { kind: 'tuple', items: Array.from({ length }, (_, index) => itemAt(index)) };
}

export function objectType(parts: readonly Keywords[], context: Context): TypeNode {
  if (uses(parts, 'dependentRequired', 'dependentSchemas', 'unevaluatedProperties')) context.leaveToRules();
  const required = new Set(valuesOf(parts, 'required').flat());
  const names = new Set([...valuesOf(parts, 'properties').flatMap(Object.keys), ...required]);
  const sizes = sizeFacets(parts, 'Properties');
  const map = names.size === 0 ? patternedMap(parts, context) : undefined;
  if (map) return withFacets(map, sizes);

  if (uses(parts, 'patternProperties')) context.leaveToRules();
  const rest = context.typeOf(parts.map((part) => part.patternProperties !== undefined || otherProperties(part)));
  if (names.size === 0 && !isNever(rest)) {
    const key = keyType(valuesOf(parts, 'propertyNames'), context);
    return withFacets<MapType>({ kind: 'map', ...(key && { key }), value: rest }, sizes);
  }
  if (uses(parts, 'propertyNames')) context.leaveToRules();
  const fields = [...names].map((name): Field => {
    const type = context.typeOf(parts.flatMap((part) => schemasFor(name, part)));
    return { name, type, ...(!required.has(name) && { optional: true }) };
  });
  return withFacets<RecordType>({ kind: 'record', fields, ...(!isNever(rest) && { rest }) }, sizes);
}

const otherProperties = ({ additionalProperties = true }: Keywords): Subschema => additionalProperties;

function schemasFor(name: string, part: Keywords): Subschema[] {
  const { properties = {}, patternProperties = {} } = part;
  const matching = Object.entries(patternProperties).filter(([source]) => patternMatcher(source).test(name));
  const schemas = [getOwn(properties, name), ...matching.map(([, schema]) => schema)].filter(
    (one) => one !== undefined,
  );
  return schemas.length > 0 ? schemas : [otherProperties(part)];
}

/** How schema builders write "any key". */
const ANY_KEY = /^\^?(\.\*|\(\.\*\))?\$?$/;

/** A map, where one pattern speaks for every key. */
function patternedMap(parts: readonly Keywords[], context: Context): MapType | undefined {
  const speaking = parts.filter((part) => uses([part], 'patternProperties', 'additionalProperties', 'propertyNames'));
  const patterns = Object.entries(speaking[0]?.patternProperties ?? {});
  if (speaking.length !== 1 || patterns.length !== 1 || uses(speaking, 'propertyNames')) return undefined;
  const [[source, schema]] = patterns;
  const others = otherProperties(speaking[0]);
  if (others === true && source !== '^$' && ANY_KEY.test(source))
    return { kind: 'map', value: context.typeOf([schema]) };
  if (others !== false) return undefined;
  const key: ScalarType = { kind: 'scalar', scalar: 'string', facets: { patterns: [jsonSchemaPattern(source)] } };
  return { kind: 'map', key, value: context.typeOf([schema]) };
}

const STRING: Keywords = { type: 'string' };

function keyType(schemas: readonly Subschema[], context: Context): ScalarType | undefined {
  if (schemas.length === 0) return undefined;
  const type = context.resolved(context.typeOf([STRING, ...schemas]));
  if (type?.kind === 'scalar' && type.scalar === 'string') return type;
  context.leaveToRules();
  return undefined;
}
