import type { TypeNode } from '../../../rosetta/model/types.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { known } from '../collections.js';
import {
  childOf,
  declaredName,
  isGlobal,
  nameKey,
  referencedName,
  type SchemaNode,
  schemaError,
} from '../syntax/schema-node.js';
import { BUILT_IN_TYPES } from './built-in-types.js';
import type { SimpleDefinition, TypeDefinition } from './component.js';
import { type Definitions, isBuiltInType } from './definitions.js';
import { SimpleValues } from './simple-values.js';
import { keyTypes } from './type-keys.js';

/** How the model refers to a type. */
export function typeNodeOf(definition: TypeDefinition): TypeNode {
  if (definition.variety === 'complex') return { kind: 'ref', name: definition.key };
  return definition.key === undefined ? definition.type : { kind: 'ref', name: definition.key };
}

export const describeType = ({ key }: TypeDefinition): string =>
  key === undefined ? 'an anonymous type' : `the type ${key}`;

/** The types built so far. The passes that fill it work in dependency order, so a lookup never has to build one. */
export class TypeTable {
  readonly values = new SimpleValues();
  private readonly built = new Map<SchemaNode, TypeDefinition>();
  private readonly keys: ReadonlyMap<SchemaNode, string>;

  constructor(readonly definitions: Definitions) {
    this.keys = keyTypes(definitions);
    for (const definition of BUILT_IN_TYPES.values()) this.values.register(definition);
  }

  get all(): TypeDefinition[] {
    return [...BUILT_IN_TYPES.values(), ...this.built.values()];
  }

  add(node: SchemaNode, definition: TypeDefinition): void {
    this.built.set(node, definition);
    this.values.register(definition);
  }

  keyOf(node: SchemaNode): string | undefined {
    return this.keys.get(node);
  }

  nameOf(node: SchemaNode): XmlName | undefined {
    return isGlobal(node) && !this.definitions.isReplaced(node) ? declaredName(node) : undefined;
  }

  /** The type that a QName in one of the node's attributes names. */
  named(node: SchemaNode, qname: string): TypeDefinition {
    const name = referencedName(node, qname);
    if (isBuiltInType(name)) return known(BUILT_IN_TYPES, name.name);
    const found = this.definitions.find('type', node, qname);
    if (!found) throw this.definitions.undefinedError('type', node, qname);
    return known(this.built, found);
  }

  simpleNamed(node: SchemaNode, qname: string): SimpleDefinition {
    // A complex type may not have been built yet.
    const definition: TypeDefinition | undefined = this.named(node, qname);
    if (definition?.variety === 'simple') return definition;
    throw schemaError(node, `expected a simple type, found the complex type ${nameKey(referencedName(node, qname))}`);
  }

  definedBy(node: SchemaNode): TypeDefinition {
    return known(this.built, node);
  }

  /** The simple type that the node defines in place, or names in an attribute. */
  simpleOf(node: SchemaNode, attribute?: string): SimpleDefinition | undefined {
    const inline = childOf(node, 'simpleType');
    if (inline) return this.definedBy(inline) as SimpleDefinition;
    const qname = attribute && node.attributes[attribute];
    return qname ? this.simpleNamed(node, qname) : undefined;
  }
}

export function checkNotFinal(node: SchemaNode, base: TypeDefinition, derivation: string): void {
  if (!base.final.includes(derivation)) return;
  throw schemaError(node, `${describeType(base)} is final for ${derivation}, so no type may derive from it that way`);
}
