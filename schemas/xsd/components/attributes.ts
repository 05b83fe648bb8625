import type { ValueConstraint } from '../../../rosetta/model/xml-notes.js';
import { XSI_NAMESPACE } from '../../../rosetta/xml/names.js';
import { entryOf, known } from '../collections.js';
import {
  childOf,
  childrenOf,
  declaredName,
  nameKey,
  placeOf,
  referencedName,
  type SchemaNode,
  schemaError,
} from '../syntax/schema-node.js';
import { ANY_SIMPLE_TYPE } from './built-in-types.js';
import type { Attribute, AttributeSet } from './component.js';
import { inDependencyOrder } from './definitions.js';
import type { TypeTable } from './type-table.js';
import { intersect, readWildcard, unite } from './wildcards.js';

const XSI_ATTRIBUTES = ['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation'];

/** Attribute declarations and groups, and the attributes that they give a complex type. */
export class Attributes {
  private readonly declarations = new Map<SchemaNode, Attribute>();
  private readonly groups = new Map<SchemaNode, AttributeSet>();

  constructor(private readonly table: TypeTable) {
    const { definitions } = table;
    for (const node of definitions.all('attribute')) this.declarations.set(node, this.declare(node));
    const dependenciesOf = (group: SchemaNode): SchemaNode[] =>
      childrenOf(group, 'attributeGroup').map((reference) => definitions.target(reference));
    for (const group of inDependencyOrder(definitions.all('attributeGroup'), dependenciesOf)) {
      this.groups.set(group, this.ownOf(group));
    }
  }

  get globals(): Attribute[] {
    return this.table.definitions.globals('attribute').map((node) => known(this.declarations, node));
  }

  /** Those of a type that extends a base, with the node's children as its additions. */
  extend(base: AttributeSet, node: SchemaNode): AttributeSet {
    const own = this.ownOf(node);
    const attributes = new Map(base.attributes);
    for (const attribute of own.attributes.values()) addUse(attributes, attribute, node);
    const both = own.anyAttribute && base.anyAttribute && unite(own.anyAttribute, base.anyAttribute);
    return { attributes, anyAttribute: both ?? own.anyAttribute ?? base.anyAttribute };
  }

  /** Those of a type that restricts a base: it keeps what it does not mention, except the wildcard. */
  restrict(base: AttributeSet, node: SchemaNode): AttributeSet {
    const own = this.ownOf(node);
    const attributes = new Map(base.attributes);
    for (const child of childrenOf(node, 'attribute')) {
      const { use, ref } = child.attributes;
      if (use === 'prohibited') attributes.delete(nameKey(ref ? referencedName(child, ref) : declaredName(child)));
    }
    for (const [key, attribute] of own.attributes) attributes.set(key, attribute);
    return { attributes, anyAttribute: own.anyAttribute };
  }

  private declare(node: SchemaNode): Attribute {
    const type = this.table.simpleOf(node, 'type') ?? ANY_SIMPLE_TYPE;
    const name = declaredName(node);
    if (name.name === 'xmlns') throw schemaError(node, 'xmlns declares a namespace and cannot be an attribute');
    return { ...name, node, type, doc: node.doc, ...this.table.values.constraintOf(node, type) };
  }

  private ownOf(parent: SchemaNode): AttributeSet {
    const attributes = new Map<string, Attribute>();
    const wildcardNode = childOf(parent, 'anyAttribute');
    let anyAttribute = wildcardNode && readWildcard(wildcardNode);
    for (const node of childrenOf(parent, 'attribute', 'attributeGroup')) {
      if (node.kind === 'attribute') {
        const use = this.useOf(node);
        if (use) addUse(attributes, use, node);
        continue;
      }
      const group = known(this.groups, this.table.definitions.target(node));
      for (const attribute of group.attributes.values()) addUse(attributes, attribute, node);
      if (group.anyAttribute) anyAttribute = intersect(anyAttribute ?? group.anyAttribute, group.anyAttribute);
    }
    return { attributes, anyAttribute };
  }

  private useOf(node: SchemaNode): Attribute | undefined {
    const { ref, use = 'optional' } = node.attributes;
    if (use !== 'optional' && node.attributes.default !== undefined) {
      throw schemaError(node, `a ${use} attribute may not have a default; remove the default or the use`);
    }
    if (ref && isInstanceAttribute(node, ref)) return undefined;
    const declared = known(this.declarations, ref ? this.table.definitions.target(node) : node);
    if (use === 'prohibited') return undefined;
    const own = this.table.values.constraintOf(node, declared.type);
    if (!this.keepsFixedValue(declared, own)) {
      throw schemaError(
        node,
        `the attribute ${declared.name} is fixed by its declaration, and a use may not change that`,
      );
    }
    const constraint = own.fixed === undefined ? own : { ...own, default: undefined };
    return { ...declared, ...constraint, required: use === 'required', doc: node.doc ?? declared.doc };
  }

  private keepsFixedValue({ node, type, fixed }: Attribute, use: ValueConstraint): boolean {
    if (fixed === undefined || use.fixed === undefined) return fixed === undefined || use.default === undefined;
    const codec = this.table.values.codec(node, type.type);
    return codec.key(codec.parse(fixed)) === codec.key(codec.parse(use.fixed));
  }
}

/** xsi:type and its like are allowed on every element, and are not data, so they make no field. */
function isInstanceAttribute(node: SchemaNode, ref: string): boolean {
  const { namespace, name } = referencedName(node, ref);
  return namespace === XSI_NAMESPACE && XSI_ATTRIBUTES.includes(name);
}

function addUse(attributes: Map<string, Attribute>, attribute: Attribute, node: SchemaNode): void {
  const key = nameKey(attribute);
  const earlier = entryOf(attributes, key, () => attribute);
  if (earlier.node !== attribute.node) {
    throw schemaError(
      node,
      `the attribute ${key} is already declared at ${placeOf(earlier.node)}; remove one of the two`,
    );
  }
  if (attribute.required) attributes.set(key, attribute);
}
