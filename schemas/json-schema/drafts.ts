import { isPlainObject, type PlainObject } from '../../rosetta/objects.js';
import { isKnownFormat } from '../../rosetta/simple/formats.js';
import { isAnnotation, NUMBERED, TAG } from './annotations.js';
import { below, childrenOf, errorAt, type Place } from './document.js';
import { FORMS, type Keyword } from './keywords.js';

/** The keywords that matter in a schema of any draft, by their names in 2020-12, each with the place of its value. */
export function modernKeywords(place: Place): Map<Keyword, Place> {
  const schema = place.value as PlainObject;
  if ('~refine' in schema) throw errorAt(place, 'a refinement is code, which a schema cannot carry');
  const keywords = new Map<Keyword, Place>();
  for (const name of Object.keys(schema)) {
    if (Object.hasOwn(FORMS, name) && schema[name] !== undefined) keywords.set(name as Keyword, below(place, name));
  }
  for (const update of [tuples, dependencies, exclusiveBounds, openApi, annotations]) update(keywords, place, schema);
  return keywords;
}

type Found = Map<Keyword, Place>;

function tuples(keywords: Found, place: Place, { items, additionalItems }: PlainObject): void {
  if (Array.isArray(items)) {
    keywords.set('prefixItems', below(place, 'items'));
    if (additionalItems === undefined) keywords.delete('items');
    else keywords.set('items', below(place, 'additionalItems'));
  }
  const prefix = keywords.get('prefixItems')?.value;
  if (Array.isArray(prefix) && prefix.length === 0) keywords.delete('prefixItems');
}

function dependencies(keywords: Found, place: Place): void {
  const old = below(place, 'dependencies');
  if (old.value === undefined) return;
  if (!isPlainObject(old.value) || keywords.has('dependentRequired') || keywords.has('dependentSchemas')) {
    throw errorAt(old, 'expected an object, and no dependentRequired or dependentSchemas beside it');
  }
  const entries = Object.entries(old.value);
  const those = (areLists: boolean): Place => ({
    ...old,
    value: Object.fromEntries(entries.filter(([, value]) => Array.isArray(value) === areLists)),
  });
  keywords.set('dependentRequired', those(true)).set('dependentSchemas', those(false));
}

/** In draft-04 and OpenAPI 3.0 they are flags on `minimum` and `maximum`. */
function exclusiveBounds(keywords: Found, _place: Place, schema: PlainObject): void {
  for (const [bound, flag] of [
    ['minimum', 'exclusiveMinimum'],
    ['maximum', 'exclusiveMaximum'],
  ] as const) {
    if (typeof schema[flag] !== 'boolean') continue;
    const limit = keywords.get(bound);
    if (schema[flag] && limit) keywords.set(flag, limit);
    else keywords.delete(flag);
  }
}

function openApi(keywords: Found, place: Place, { type, nullable, format }: PlainObject): void {
  if (nullable === true && type !== undefined) {
    keywords.set('type', { ...below(place, 'type'), value: [...new Set([type, 'null'].flat())] });
  }
  if (format !== 'int32' || ![type].flat().includes('integer')) return;
  const narrow = (name: Keyword, bound: number, pick: typeof Math.min): void => {
    const given = below(place, name);
    const { value = bound } = given;
    if (typeof value === 'number') keywords.set(name, { ...given, value: pick(value, bound) });
  };
  narrow('minimum', -(2 ** 31), Math.max);
  narrow('maximum', 2 ** 31 - 1, Math.min);
}

function annotations(keywords: Found, place: Place, schema: PlainObject): void {
  const { format, contentEncoding, description, $comment } = schema;
  if (typeof format === 'string' && !isKnownFormat(format)) keywords.delete('format');
  if (contentEncoding !== 'base64') keywords.delete('contentEncoding');
  if (typeof description !== 'string') keywords.delete('description');
  if (!isAnnotation($comment)) keywords.delete('$comment');
  const anyOf = below(place, 'anyOf');
  const alternatives = childrenOf(anyOf);
  if (alternatives.length > 1 && below(anyOf, alternatives.length - 1, '$comment').value === TAG) {
    keywords.set('anyOf', { ...anyOf, value: alternatives.slice(0, -1).map(({ value }) => value) });
    keywords.set('$comment', { ...place, value: NUMBERED });
  }
}
