import { basename } from 'node:path';
import { describe, quote } from '../../rosetta/fault.js';
import { isPlainObject, type PlainObject } from '../../rosetta/objects.js';
import { jsonSchemaPattern } from '../../rosetta/typed/json-rules/patterns.js';
import { annotatedType } from './annotations.js';
import { below, childrenOf, errorAt, keyOf, type Place } from './document.js';
import { modernKeywords } from './drafts.js';
import { DEFINITIONS, DefinitionNames, FORMS, type Keyword, type Keywords, type Subschema } from './keywords.js';
import type { Resources } from './resources.js';

/** A schema and all that it refers to, in the words of 2020-12. Every reference is `#/$defs/NAME`. */
export interface Bundle {
  readonly root: string;
  readonly definitions: ReadonlyMap<string, Subschema>;
}

/** A reference to a document that has not been read. */
export interface Missing {
  readonly uri: string;
  readonly reference: Place;
}

/** The outermost schema that each dynamic anchor names on the way to some schema. */
type DynamicScope = ReadonlyMap<string, Place>;

/** The bundle is whole only if nothing is missing. */
export function bundle(resources: Resources, root: Place): Bundle & { missing: Missing[] } {
  const bundler = new Bundler(resources);
  const name = bundler.define(root, new Map());
  const definitions = new Map<string, Subschema>();
  // The map grows while it is walked.
  for (const [key, { place, scope }] of bundler.targets) definitions.set(key, bundler.schema(place, scope));
  const endless = findLoop(definitions);
  const loop = endless === undefined ? undefined : bundler.targets.get(endless);
  if (loop) throw errorAt(loop.place, 'the schema refers to itself without going into a property or an item');
  return { root: name, definitions, missing: bundler.missing };
}

/** A schema is defined once for each dynamic scope in which it is reached, which makes every reference static. */
class Bundler {
  readonly targets = new Map<string, { place: Place; scope: DynamicScope }>();
  readonly missing: Missing[] = [];
  private readonly known = new Map<string, string>();
  private readonly names = new DefinitionNames();

  constructor(private readonly resources: Resources) {}

  define(place: Place, outer: DynamicScope): string {
    const scope = this.enter(place, outer);
    const identity = keyOf(place) + [...scope].map(([anchor, target]) => anchor + keyOf(target)).sort();
    const name = this.known.get(identity) ?? this.names.claim(nameFor(place));
    this.known.set(identity, name);
    this.targets.set(name, { place, scope });
    return name;
  }

  schema(place: Place, outer: DynamicScope): Subschema {
    if (typeof place.value === 'boolean') return place.value;
    if (!isPlainObject(place.value)) throw errorAt(place, `expected a schema, found ${describe(place.value)}`);
    const scope = this.enter(place, outer);
    const schema: PlainObject = {};
    for (const [keyword, holder] of modernKeywords(place)) schema[keyword] = this.keyword(keyword, holder, scope);
    const [first, ...others] = REFERENCES.flatMap((keyword) => this.follow(keyword, below(place, keyword), scope));
    schema.$ref = first;
    if (first === undefined) delete schema.$ref;
    if (others.length > 0) schema.allOf = [...((schema as Keywords).allOf ?? []), ...others.map(($ref) => ({ $ref }))];
    checkTexts(schema, place);
    return schema;
  }

  private keyword(keyword: Keyword, holder: Place, scope: DynamicScope): unknown {
    const { description, test, holds } = FORMS[keyword];
    if (!test(holder.value)) throw errorAt(holder, `expected ${description}, found ${describe(holder.value)}`);
    if (!holds) return structuredClone(holder.value);
    if (holds === 'one') return this.schema(holder, scope);
    const entries = childrenOf(holder).map((child) => [child.path.at(-1), this.schema(child, scope)]);
    return Array.isArray(holder.value) ? entries.map(([, schema]) => schema) : Object.fromEntries(entries);
  }

  private enter(place: Place, outer: DynamicScope): DynamicScope {
    const { dynamicAnchors } = this.resources.around(place);
    return dynamicAnchors.size === 0 ? outer : new Map([...dynamicAnchors, ...outer]);
  }

  private follow(keyword: string, reference: Place, scope: DynamicScope): string[] {
    if (reference.value === undefined) return [];
    const { uri, fragment } = this.resources.split(reference);
    if (!this.resources.has(uri)) {
      this.missing.push({ uri, reference });
      return [];
    }
    const target = this.resources.find(uri, fragment);
    if (!target) throw errorAt(reference, `there is no schema at ${quote(reference.value as string)}`);
    const isDynamic = keyword !== '$ref' && this.resources.around(target).dynamicAnchors.has(fragment);
    return [DEFINITIONS + this.define((isDynamic && scope.get(fragment)) || target, scope)];
  }
}

const REFERENCES = ['$ref', '$dynamicRef', '$recursiveRef'];

function nameFor({ path, document }: Place): string {
  return String(path.at(-1) ?? basename(document.file ?? 'Root').split('.')[0]);
}

// Codecs are compiled on first use, by which time nobody knows where in the schema these stood.
function checkTexts(schema: Keywords, place: Place): void {
  const check = (keyword: Keyword, what: string, read: () => unknown): void => {
    try {
      read();
    } catch (cause) {
      throw errorAt(below(place, keyword), `${what}: ${(cause as Error).message}`, cause);
    }
  };
  const { pattern = '', patternProperties = {} } = schema;
  check('pattern', 'expected a pattern', () => jsonSchemaPattern(pattern));
  check('patternProperties', 'expected patterns', () => Object.keys(patternProperties).map(jsonSchemaPattern));
  check('$comment', 'the annotation names no type', () => annotatedType(schema));
}

/** The definitions that a schema applies to the very value that it is given. */
function appliedInPlace(schema: Subschema | undefined): string[] {
  if (typeof schema !== 'object') return [];
  const { $ref, allOf = [], anyOf = [], oneOf = [], dependentSchemas = {} } = schema;
  const inner = [...allOf, ...anyOf, ...oneOf, ...Object.values(dependentSchemas)];
  inner.push(...[schema.not, schema.if, schema.then, schema.else].map((one) => one ?? true));
  return [...($ref ? [$ref.slice(DEFINITIONS.length)] : []), ...inner.flatMap(appliedInPlace)];
}

function findLoop(definitions: Bundle['definitions']): string | undefined {
  const isOpen = new Map<string, boolean>();
  const loops = (name: string): boolean => {
    if (!isOpen.has(name)) {
      isOpen.set(name, true);
      isOpen.set(name, appliedInPlace(definitions.get(name)).some(loops));
    }
    return isOpen.get(name) as boolean;
  };
  return [...definitions.keys()].find(loops);
}
