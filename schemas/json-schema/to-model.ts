import { isDeepStrictEqual } from 'node:util';
import type { Model, ScalarType, TypeNode } from '../../rosetta/model/types.js';
import { scalarSchema } from '../generate/json-schema/scalars.js';
import { isNever, NEVER, unionOf, withFacets } from '../typebox/nodes.js';
import { annotatedType, NUMBERED } from './annotations.js';
import type { Bundle } from './bundle.js';
import { arrayType, objectType } from './containers.js';
import { below, type Place } from './document.js';
import {
  assertionsOf,
  DEFINITIONS,
  JSON_TYPES,
  type JsonType,
  type Keyword,
  type Keywords,
  type Subschema,
  valuesOf,
  without,
} from './keywords.js';
import { type Context, enumerationOf, isBytes, numberType, stringType } from './scalars.js';

/** The types allow at least what the schema does. Where they may allow more, the model carries the schema as `rules`. */
export function modelFromBundle({ root, definitions }: Bundle, place: Place): Model {
  const name = titleOf(place) ?? (place.path.length > 0 ? root : undefined);
  const converter = new Converter(definitions);
  const reference = converter.typeOf([{ $ref: DEFINITIONS + root }]);
  const { types, needsRules, repeated } = converter;
  const rootType = repeated.has(root) ? reference : (types.get(root) as TypeNode);
  if (!repeated.has(root)) types.delete(root);
  return {
    root: rootType,
    types: Object.fromEntries(types) as Model['types'],
    ...(name !== undefined && { name }),
    ...(needsRules && { rules: { $ref: DEFINITIONS + root, $defs: Object.fromEntries(definitions) } }),
  };
}

function titleOf(place: Place): string | undefined {
  const { value } = below(place, 'title');
  return typeof value === 'string' && value !== '' ? value : undefined;
}

const SHAPES: readonly Keyword[] = ['properties', 'additionalProperties', 'items', 'prefixItems'];

class Converter implements Context {
  /** Undefined for a type that is being converted. */
  readonly types = new Map<string, TypeNode | undefined>();
  /** The definitions that have been referred to more than once. */
  readonly repeated = new Set<string>();
  needsRules = false;
  private readonly numbers = new Map<Keywords, number>();
  /** By the numbers of the schemas that they combine. */
  private readonly combinations = new Map<string, { type?: TypeNode; name?: string }>();

  constructor(private readonly definitions: Bundle['definitions']) {}

  leaveToRules(): void {
    this.needsRules = true;
  }

  resolved(type: TypeNode | undefined): TypeNode | undefined {
    return type?.kind === 'ref' ? this.resolved(this.types.get(type.name)) : type;
  }

  typeOf(schemas: readonly Subschema[]): TypeNode {
    if (schemas.includes(false)) return NEVER;
    const objects = [...new Set(schemas)].filter((schema) => typeof schema === 'object');
    const speaking = objects.filter((schema) => assertionsOf(schema).length > 0);
    const isReference = speaking.length === 1 && assertionsOf(speaking[0]).join() === '$ref';
    const type = isReference ? this.named(speaking[0].$ref as string) : this.combined(speaking);
    const [doc] = valuesOf(objects, 'description');
    return doc === undefined ? type : { ...type, doc };
  }

  private named(reference: string): TypeNode {
    const name = reference.slice(DEFINITIONS.length);
    if (this.types.has(name)) this.repeated.add(name);
    else {
      this.types.set(name, undefined);
      const schema = this.definitions.get(name) as Subschema;
      this.types.set(name, this.typeOf([schema]));
    }
    return { kind: 'ref', name };
  }

  /** A combination that contains itself, as when a recursive schema is extended, is given a name. */
  private combined(schemas: readonly Keywords[]): TypeNode {
    for (const schema of schemas) if (!this.numbers.has(schema)) this.numbers.set(schema, this.numbers.size);
    const key = String(schemas.map((schema) => this.numbers.get(schema)).sort());
    const known = this.combinations.get(key);
    if (known?.type) return known.type;
    if (known) {
      known.name ??= `Combined ${this.types.size}`;
      this.types.set(known.name, undefined);
      return { kind: 'ref', name: known.name };
    }
    const entry: { type?: TypeNode; name?: string } = {};
    this.combinations.set(key, entry);
    const type = this.convert(schemas);
    if (entry.name) this.types.set(entry.name, type);
    entry.type = entry.name ? { kind: 'ref', name: entry.name } : type;
    return entry.type;
  }

  /** The schemas that all apply to one value, once `$ref` and `allOf` have been followed. */
  private flatten(schemas: readonly Subschema[], seen = new Set<Subschema>()): Subschema[] {
    return schemas.flatMap((schema) => {
      if (seen.has(schema) || schema === true) return [];
      seen.add(schema);
      if (schema === false || annotatedType(schema)) return [schema];
      const { $ref, allOf = [] } = schema;
      const referred = $ref ? [this.definitions.get($ref.slice(DEFINITIONS.length)) as Subschema] : [];
      const own = without(schema, '$ref', 'allOf');
      return [...this.flatten([...referred, ...allOf], seen), ...(assertionsOf(own).length > 0 ? [own] : [])];
    });
  }

  private convert(schemas: readonly Subschema[]): TypeNode {
    const flat = this.flatten(schemas);
    if (flat.includes(false)) return NEVER;
    const parts = flat as Keywords[];
    if (parts.length === 0) return { kind: 'any' };
    const exact = parts.map(annotatedType).find((type) => type !== undefined);
    if (exact) return this.exact(exact, parts);
    if (parts.some((part) => part.not !== undefined || part.if !== undefined || part.oneOf)) this.leaveToRules();

    const branching = parts.filter((part) => part.anyOf ?? part.oneOf);
    // Alternatives beside `properties` refine one record, and are no union of several.
    const hasShape = SHAPES.some((keyword) => valuesOf(parts, keyword).length > 0);
    if (branching.length > (hasShape ? 0 : 1)) this.leaveToRules();
    return branching.length > 0 && !hasShape ? this.alternatives(branching[0], parts) : this.byType(parts);
  }

  private exact(type: ScalarType, parts: readonly Keywords[]): TypeNode {
    const generated = scalarSchema(type, () => {});
    if (parts.length > 1 || !isDeepStrictEqual(without(parts[0], 'description'), generated)) this.leaveToRules();
    return type;
  }

  private alternatives({ anyOf, oneOf = [], $comment }: Keywords, parts: readonly Keywords[]): TypeNode {
    const common = parts.map((part) => without(part, 'anyOf', 'oneOf', 'description', '$comment'));
    const members = (anyOf ?? oneOf).map((branch) => this.typeOf([...common, branch]));
    if ($comment === NUMBERED) return members.length === 1 ? members[0] : { kind: 'union', members };
    // A number would claim the string "-0".
    const rank = (member: TypeNode): number => {
      const type = this.resolved(member);
      return type?.kind === 'scalar' && type.scalar === 'string' ? 0 : 1;
    };
    return unionOf(members.sort((one, other) => rank(one) - rank(other)));
  }

  private byType(parts: readonly Keywords[]): TypeNode {
    const allowed = JSON_TYPES.filter((type) => valuesOf(parts, 'type').every((given) => allows([given].flat(), type)));
    const types = allowed.filter((type) => type !== 'integer' || !allowed.includes('number'));
    const [listed, ...alsoListed] = [...valuesOf(parts, 'enum'), ...valuesOf(parts, 'const').map((one) => [one])];
    const literals = listed?.filter((value) =>
      alsoListed.every((others) => others.some((other) => other === value || isDeepStrictEqual(other, value))),
    );
    const members = types.map((type) => {
      const values = literals?.filter((value) => isOfType(value, type));
      return values?.length === 0 ? NEVER : this.ofType(type, parts, values);
    });
    return unionOf(members.filter((member) => !isNever(member)));
  }

  private ofType(type: JsonType, parts: readonly Keywords[], values: unknown[] | undefined): TypeNode {
    switch (type) {
      case 'null':
        return { kind: 'null' };
      case 'boolean':
        return withFacets<ScalarType>({ kind: 'scalar', scalar: 'boolean' }, { enumeration: enumerationOf(values) });
      case 'string': {
        const text = stringType(parts, values, this);
        return isBytes(parts, text) ? { kind: 'scalar', scalar: 'bytes' } : text;
      }
      case 'integer':
      case 'number':
        return numberType(type === 'integer', parts, values, this);
      default:
        if (values) this.leaveToRules();
        return type === 'array' ? arrayType(parts, this) : objectType(parts, this);
    }
  }
}

const allows = (given: readonly JsonType[], type: JsonType): boolean =>
  given.includes(type) || (type === 'integer' && given.includes('number'));

function isOfType(value: unknown, type: JsonType): boolean {
  if (type === 'integer') return Number.isInteger(value);
  return type === (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
}
