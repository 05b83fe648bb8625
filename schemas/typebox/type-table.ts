import type { RefType, ResolvedType, TypeNode } from '../../rosetta/model/types.js';
import { type SchemaPath, schemaError } from './keywords.js';
import { alternativesOf } from './nodes.js';

interface Entry {
  readonly path: SchemaPath;
  readonly build: () => TypeNode;
  type?: TypeNode;
  isStarted?: boolean;
}

const CIRCULAR = 'the type stands for itself, with no object or array in between';

/** A model's named types. Each is built only when it is needed, so that they can refer to each other in any order. */
export class TypeTable {
  private readonly entries = new Map<string, Entry>();

  define(preferredName: string, path: SchemaPath, build: () => TypeNode): RefType {
    let name = preferredName;
    for (let count = 2; this.entries.has(name); count++) name = `${preferredName}_${count}`;
    this.entries.set(name, { path, build });
    return { kind: 'ref', name };
  }

  resolve(type: TypeNode): ResolvedType {
    if (type.kind !== 'ref') return type;
    this.refuseCycles(type.name, []);
    return this.resolve(this.built(type.name));
  }

  finish(): Record<string, TypeNode> {
    const types: [string, TypeNode][] = [];
    // Building one type can define more, which a Map's iterator goes on to visit.
    for (const name of this.entries.keys()) {
      this.refuseCycles(name, []);
      types.push([name, this.built(name)]);
    }
    return Object.fromEntries(types);
  }

  private built(name: string): TypeNode {
    const entry = this.entries.get(name) as Entry;
    if (entry.type) return entry.type;
    if (entry.isStarted) throw schemaError(entry.path, CIRCULAR);
    entry.isStarted = true;
    entry.type = entry.build();
    return entry.type;
  }

  private refuseCycles(name: string, trail: readonly string[]): void {
    if (trail.includes(name)) throw schemaError((this.entries.get(name) as Entry).path, CIRCULAR);
    for (const alternative of alternativesOf(this.built(name))) {
      if (alternative.kind === 'ref') this.refuseCycles(alternative.name, [...trail, name]);
    }
  }
}
