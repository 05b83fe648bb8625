import { quote } from '../../rosetta/fault.js';
import type {
  Field,
  ListType,
  MapType,
  RecordType,
  RefType,
  ScalarType,
  TupleType,
  TypeNode,
} from '../../rosetta/model/types.js';
import { compact, type SchemaPath, schemaError } from './keywords.js';
import { mergeFacets } from './merge-facets.js';
import { alternativesOf, isNever, NEVER, unionOf, withFacets } from './nodes.js';
import type { TypeTable } from './type-table.js';

const hasAlternatives = (type: TypeNode): boolean => type.kind === 'union' || type.kind === 'nullable';
const isObject = (type: TypeNode): type is RecordType | MapType => type.kind === 'record' || type.kind === 'map';
const isArray = (type: TypeNode): boolean => type.kind === 'list' || type.kind === 'tuple';

/** The model has no intersections, so each is worked out into the one type that has the same values. */
export class Intersections {
  /** The fields of objects that say `additionalProperties: false`, to which no intersection may add. */
  private readonly sealed = new WeakSet<readonly Field[]>();
  private readonly refsByParts = new Map<string, RefType>();
  private readonly partsByName = new Map<string, readonly TypeNode[]>();

  constructor(private readonly table: TypeTable) {}

  seal(record: RecordType): void {
    this.sealed.add(record.fields);
  }

  of(types: readonly TypeNode[], path: SchemaPath): TypeNode {
    return types.reduce((first, second) => this.both(first, second, path), { kind: 'any' });
  }

  /** Gives the objects of an intersection a type for the properties that none of its members declares. */
  withRest(type: TypeNode, rest: TypeNode, path: SchemaPath): TypeNode {
    if (type.kind === 'ref') {
      return this.table.define(type.name, path, () => this.withRest(this.table.resolve(type), rest, path));
    }
    if (hasAlternatives(type)) return unionOf(alternativesOf(type).map((one) => this.withRest(one, rest, path)));
    if (type.kind === 'map' && type.key) throw schemaError(path, PATTERNED_KEYS);
    return type.kind === 'record' && !type.rest && !this.sealed.has(type.fields) ? { ...type, rest } : type;
  }

  private both(first: TypeNode, second: TypeNode, path: SchemaPath): TypeNode {
    if (first === second || second.kind === 'any') return first;
    if (first.kind === 'any') return second;
    if (first.kind === 'ref' || second.kind === 'ref') return this.deferred([first, second], path);
    if (hasAlternatives(first)) return unionOf(alternativesOf(first).map((one) => this.both(one, second, path)));
    if (hasAlternatives(second)) return unionOf(alternativesOf(second).map((one) => this.both(first, one, path)));
    if (first.kind === 'null' && second.kind === 'null') return first;
    if (first.kind === 'scalar' && second.kind === 'scalar') return bothScalars(first, second, path);
    if (first.kind === 'list' && second.kind === 'list') return this.bothLists(first, second, path);
    if (first.kind === 'tuple' && second.kind === 'tuple') return this.bothTuples(first, second, path);
    if (first.kind === 'map' && second.kind === 'map') return this.bothMaps(first, second, path);
    if (isObject(first) && isObject(second))
      return this.bothRecords(asRecord(first, path), asRecord(second, path), path);
    if (isArray(first) && isArray(second)) throw schemaError(path, 'an array cannot be intersected with a tuple');
    return NEVER;
  }

  // A named type may still be in the making. Keeping one result for each set of parts ends the recursion.
  private deferred(types: readonly TypeNode[], path: SchemaPath): TypeNode {
    const all = types.flatMap((type) => (type.kind === 'ref' && this.partsByName.get(type.name)) || [type]);
    const distinct = new Map(all.map((part) => [part.kind === 'ref' ? part.name : JSON.stringify(part), part]));
    const parts = [...distinct.values()];
    if (parts.length === 1) return parts[0];
    const key = JSON.stringify([...distinct.keys()]);
    let ref = this.refsByParts.get(key);
    if (!ref) {
      const resolved = (): TypeNode[] => parts.map((part) => this.table.resolve(part));
      ref = this.table.define('Intersection', path, () => this.of(resolved(), path));
      this.refsByParts.set(key, ref);
      this.partsByName.set(ref.name, parts);
    }
    return ref;
  }

  private bothLists(first: ListType, second: ListType, path: SchemaPath): TypeNode {
    const item = this.both(first.item, second.item, path);
    return withFacets({ kind: 'list', item }, mergeFacets(first.facets, second.facets, path));
  }

  private bothTuples(first: TupleType, second: TupleType, path: SchemaPath): TypeNode {
    if (first.items.length !== second.items.length) return NEVER;
    return { kind: 'tuple', items: first.items.map((item, index) => this.both(item, second.items[index], path)) };
  }

  private bothMaps(first: MapType, second: MapType, path: SchemaPath): TypeNode {
    if (JSON.stringify(first.key) !== JSON.stringify(second.key)) throw schemaError(path, PATTERNED_KEYS);
    const value = this.both(first.value, second.value, path);
    return withFacets({ ...first, value }, mergeFacets(first.facets, second.facets, path));
  }

  private bothRecords(first: RecordType, second: RecordType, path: SchemaPath): TypeNode {
    const fields = new Map<string, Field>();
    for (const field of first.fields) fields.set(field.name, this.fieldIn(second, field, path));
    for (const field of second.fields) {
      if (!fields.has(field.name)) fields.set(field.name, this.fieldIn(first, field, path));
    }
    if ([...fields.values()].some((field) => !field.optional && isNever(field.type))) return NEVER;

    const isSealed = this.sealed.has(first.fields) || this.sealed.has(second.fields);
    const rests = isSealed ? [] : [first.rest, second.rest].filter((rest) => rest !== undefined);
    const rest = rests.length > 0 ? this.of(rests, path) : undefined;
    const record = compact<RecordType>({ kind: 'record', fields: [...fields.values()], rest });
    if (isSealed) this.seal(record);
    return withFacets(record, mergeFacets(first.facets, second.facets, path));
  }

  /** A field of one object, held to what the other object says about its name. */
  private fieldIn(other: RecordType, field: Field, path: SchemaPath): Field {
    const twin = other.fields.find(({ name }) => name === field.name);
    if (!twin && this.sealed.has(other.fields)) {
      const advice = 'leave that out, since undeclared properties are refused anyway';
      throw schemaError(path, `one member's additionalProperties: false forbids ${quote(field.name)}; ${advice}`);
    }
    if (!twin) return other.rest ? { ...field, type: this.both(field.type, other.rest, path) } : field;
    if (field.proto && twin.proto && field.proto.number !== twin.proto.number) {
      throw schemaError(path, `the members give ${quote(field.name)} different values of protoField`);
    }
    const type = this.both(field.type, twin.type, path);
    return compact({ ...twin, ...field, type, optional: field.optional && twin.optional });
  }
}

const PATTERNED_KEYS = 'a record whose keys have a pattern cannot be intersected with other properties';

function asRecord(type: RecordType | MapType, path: SchemaPath): RecordType {
  if (type.kind === 'record') return type;
  if (type.key) throw schemaError(path, PATTERNED_KEYS);
  return { kind: 'record', fields: [], rest: type.value, facets: type.facets };
}

function bothScalars(first: ScalarType, second: ScalarType, path: SchemaPath): TypeNode {
  const kinds = new Set([first.scalar, second.scalar]);
  if (kinds.size > 1 && !(kinds.has('int') && kinds.has('double'))) return NEVER;
  const { finite, ...facets } = mergeFacets(first.facets, second.facets, path);
  if (facets.enumeration?.length === 0) return NEVER;
  const scalar = kinds.has('int') ? 'int' : first.scalar;
  const proto = [first, second].find((type) => type.scalar === scalar && type.proto)?.proto;
  const type = compact<ScalarType>({ kind: 'scalar', scalar, proto });
  return withFacets(type, { ...facets, finite: scalar === 'int' ? undefined : finite });
}
