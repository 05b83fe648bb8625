import type { RefType, TypeNode } from '../../rosetta/model/types.js';
import { isTypeBoxSchema, type SchemaObject, type SchemaPath } from './keywords.js';

/** A schema that references can name. */
export interface Definition {
  readonly schema: SchemaObject;
  readonly path: SchemaPath;
  /** Where the references inside it are looked up. */
  readonly scope: Scope;
  /** Set once something refers to it. */
  ref?: RefType;
}

/**
 * The names that are visible at a place in a schema. The nearest wins, because two modules, or two copies of TypeBox,
 * may use one `$id` for different types.
 */
export class Scope {
  /** A schema object that is used in many places is converted once. */
  readonly converted = new Map<SchemaObject, TypeNode>();
  private readonly definitions = new Map<string, Definition>();

  constructor(private readonly outer?: Scope) {}

  add(name: string, schema: SchemaObject, path: SchemaPath): Definition {
    const definition = { schema, path, scope: this };
    this.definitions.set(name, definition);
    return definition;
  }

  /** Adds every schema with an `$id` in a document, so that a reference can name one that does not enclose it. */
  addAllWithin(value: unknown, path: SchemaPath = [], seen = new Set<unknown>()): void {
    if (typeof value !== 'object' || value === null || seen.has(value)) return;
    seen.add(value);
    if (isTypeBoxSchema(value) && typeof value.$id === 'string' && !this.definitions.has(value.$id)) {
      this.add(value.$id, value, path);
    }
    for (const [key, inner] of Object.entries(value)) {
      this.addAllWithin(inner, [...path, Array.isArray(value) ? Number(key) : key], seen);
    }
  }

  find(name: string): Definition | undefined {
    return this.definitions.get(name) ?? this.outer?.find(name);
  }
}
