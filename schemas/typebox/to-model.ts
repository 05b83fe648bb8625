import { describe, quote } from '../../rosetta/fault.js';
import type { Model, RefType, TypeNode } from '../../rosetta/model/types.js';
import { getOwn } from '../../rosetta/objects.js';
import {
  type ConvertInner,
  holderOfOptions,
  listFrom,
  mapFrom,
  recordFrom,
  restFrom,
  tupleFrom,
} from './containers.js';
import { Intersections } from './intersection.js';
import {
  compact,
  isTypeBoxSchema,
  Keywords,
  KIND,
  type SchemaObject,
  type SchemaPath,
  schemaError,
  TRANSFORM,
} from './keywords.js';
import { NEVER, unionOf } from './nodes.js';
import { scalarFrom } from './scalars.js';
import { type Definition, Scope } from './scope.js';
import { TypeTable } from './type-table.js';

const models = new WeakMap<object, Model>();

/** Compiles a TypeBox schema. Whatever could not be enforced is a `schema` error with its path in the schema. */
export function modelFromTypeBox(schema: object): Model {
  let model = models.get(schema);
  if (!model) {
    model = new Converter().modelOf(schema);
    models.set(schema, model);
  }
  return model;
}

/** Type.Unsafe is how TypeBox's users write a scalar in plain JSON Schema, most often a string with `enum`. */
const UNSAFE_KINDS = { string: 'String', number: 'Number', integer: 'Integer', boolean: 'Boolean' };

const ADVICE = {
  Undefined: '; use Type.Optional for a property that may be absent',
  Void: '; an operation that takes or gives nothing needs no schema for that',
  Unsafe: ' unless its type is string, number, integer or boolean',
};

/** Type.Recursive numbers its schemas in the order in which modules happen to load, which must not reach the wire. */
const GENERATED_ID = /^T\d+$/;

function nameOf(schema: SchemaObject): string | undefined {
  const { title, $id } = holderOfOptions(schema);
  if (typeof title === 'string' && title) return title;
  return typeof $id === 'string' && $id && !GENERATED_ID.test($id) ? $id : undefined;
}

class Converter {
  private readonly table = new TypeTable();
  private readonly intersections = new Intersections(this.table);
  private readonly open = new Set<SchemaObject>();

  modelOf(schema: object): Model {
    const scope = new Scope();
    scope.addAllWithin(schema);
    const root = this.convert(schema, [], scope);
    return compact({ root, types: this.table.finish(), name: nameOf(schema as SchemaObject) });
  }

  private convert(schema: unknown, path: SchemaPath, scope: Scope): TypeNode {
    if (!isTypeBoxSchema(schema)) throw schemaError(path, `expected a TypeBox schema, found ${describe(schema)}`);
    let type = scope.converted.get(schema);
    if (!type) {
      if (this.open.has(schema)) throw schemaError(path, 'the schema contains itself; use Type.Recursive');
      this.open.add(schema);
      type = this.convertInPlace(schema, path, scope);
      this.open.delete(schema);
      scope.converted.set(schema, type);
    }
    return type;
  }

  /** A schema with an `$id` becomes a named type only if something inside it refers to it. */
  private convertInPlace(schema: SchemaObject, path: SchemaPath, outer: Scope): TypeNode {
    if (typeof schema.$id !== 'string') return this.typeOf(schema, path, outer);
    const definition = new Scope(outer).add(schema.$id, schema, path);
    const type = this.typeOf(schema, path, definition.scope);
    return definition.ref ?? type;
  }

  private typeOf(schema: SchemaObject, path: SchemaPath, outer: Scope): TypeNode {
    const keywords = new Keywords(schema, path);
    if (schema[TRANSFORM]) throw keywords.error('Type.Transform is not supported; convert the value before encoding');
    const bare = this.byKind(schema, keywords, withDefinitions(outer, keywords));
    const type = keywords.flag('nullable') ? unionOf([bare, { kind: 'null' }]) : bare;
    const doc = keywords.text('description');
    keywords.refuseOthers();
    return doc === undefined ? type : { ...type, doc };
  }

  private byKind(schema: SchemaObject, keywords: Keywords, scope: Scope): TypeNode {
    const inner: ConvertInner = (child, ...below) => {
      if (below[0] !== 'properties' && isTypeBoxSchema(child) && child.protoField !== undefined) {
        throw keywords.error("protoField belongs on a property's own schema", ...below);
      }
      return this.convert(child, [...keywords.path, ...below], scope);
    };
    const members = (keyword: string): TypeNode[] =>
      (keywords.list(keyword) ?? []).map((member, index) => inner(member, keyword, index));

    const kind = (schema[KIND] === 'Unsafe' && getOwn(UNSAFE_KINDS, String(schema.type))) || (schema[KIND] as string);
    switch (kind) {
      case 'Any':
      case 'Unknown':
        return { kind: 'any' };
      case 'Null':
        return { kind: 'null' };
      case 'Never':
        keywords.take('not');
        return NEVER;
      case 'Array':
        return listFrom(keywords, inner);
      case 'Tuple':
        return tupleFrom(keywords, inner);
      case 'Record':
        return mapFrom(keywords, inner);
      case 'Object': {
        const record = recordFrom(keywords, inner);
        if (schema.additionalProperties === false) this.intersections.seal(record);
        return record;
      }
      case 'Union':
        return unionOf(members('anyOf'));
      case 'Intersect': {
        const type = this.intersections.of(members('allOf'), keywords.path);
        const rest = restFrom(keywords, 'unevaluatedProperties', inner);
        return rest ? this.intersections.withRest(type, rest, keywords.path) : type;
      }
      case 'This':
      case 'Ref':
      case 'Import':
        return this.reference(keywords, scope);
    }
    const scalar = scalarFrom(kind, keywords);
    if (!scalar) throw keywords.error(`the kind ${quote(kind)} is not supported${getOwn(ADVICE, kind) ?? ''}`);
    return scalar;
  }

  private reference(keywords: Keywords, scope: Scope): RefType {
    const name = keywords.text('$ref') ?? '';
    const definition = scope.find(name.replace(/^#\/\$defs\//, ''));
    if (!definition) {
      throw keywords.error(
        `no schema here has the $id ${quote(name)}; put both in one Type.Module, or use it in place`,
      );
    }
    definition.ref ??= this.define(definition);
    return definition.ref;
  }

  private define({ schema, path, scope }: Definition): RefType {
    return this.table.define(nameOf(schema) ?? 'Type', path, () => this.typeOf(schema, path, scope));
  }
}

function withDefinitions(outer: Scope, keywords: Keywords): Scope {
  const definitions = keywords.entries('$defs');
  if (definitions.length === 0) return outer;
  const scope = new Scope(outer);
  for (const [name, schema] of definitions) {
    if (isTypeBoxSchema(schema)) scope.add(name, schema, [...keywords.path, '$defs', name]);
  }
  return scope;
}
