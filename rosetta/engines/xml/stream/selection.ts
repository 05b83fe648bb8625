import { leavesOf, listAlternatives } from '../../../content/particles.js';
import { RosettaError } from '../../../error.js';
import { describe } from '../../../fault.js';
import { resolve, resolveName } from '../../../model/resolve.js';
import type { ChoiceType, Field, ListType, Model, RecordType, TypeNode } from '../../../model/types.js';
import type { ElementDeclaration, ElementParticle, LeafParticle } from '../../../model/xml-notes.js';
import { isList } from '../vocabulary/children-reader.js';
import { documentBinding } from '../vocabulary/index.js';

const SELECTOR = /^(?:([^/{]+)\/)?(?:\{(.*)\})?([^/{}]+)$/;

/** A child that an element can have. */
interface Child {
  readonly parent: ElementDeclaration;
  readonly leaf: ElementParticle;
  readonly field: Field;
}

/** The repeating element that is streamed, and the elements on the way to it. */
export class Selection {
  readonly declaration: ElementDeclaration;
  /** The type of its values. */
  readonly itemType: TypeNode;
  /** The lists that it would be in. */
  readonly fields: ReadonlySet<Field>;
  private readonly name: string;
  private readonly namespace: string | undefined;
  private readonly parentName: string | undefined;
  private readonly leaves: ReadonlySet<LeafParticle>;
  private readonly containers = new Set<ElementDeclaration>();

  /** `element` is `Name` or `Parent/Name`, and the name may start with `{namespace}`. */
  constructor(model: Model | undefined, element: string) {
    if (!model?.xml) throw new RosettaError('config', 'streaming the elements of XML needs a schema from an XSD');
    const names = typeof element === 'string' ? SELECTOR.exec(element) : null;
    if (!names) throw new RosettaError('config', `the element must be Name or Parent/Name, not ${describe(element)}`);
    [, this.parentName, this.namespace, this.name] = names;

    const children = this.childrenOutsideItems(model);
    const chosen = children.filter((child) => this.isChosen(child));
    if (chosen.length === 0) throw notRepeating(element, children);
    // A run does not say which of several elements each of its items was.
    const fullNames = new Set(chosen.map(({ leaf }) => `{${leaf.element.namespace}}${this.name}`));
    if (fullNames.size > 1) throw ambiguous(element, 'in different namespaces', fullNames);
    const types = chosen.map((child) => typeOfItem(model, child));
    if (new Set(types.map((type) => JSON.stringify(type, withoutDocs))).size > 1) {
      const choices = chosen.map(({ parent }) => `${parent.name}/${this.name}`);
      throw ambiguous(element, 'of different types', choices);
    }
    this.declaration = chosen[0].leaf.element;
    [this.itemType] = types;
    this.fields = new Set(chosen.map(({ field }) => field));
    this.leaves = new Set(chosen.map(({ leaf }) => leaf));
    this.addContainers(chosen, children);
  }

  isItem(parent: ElementDeclaration, leaf: LeafParticle): boolean {
    return this.leaves.has(leaf) && (this.parentName ?? parent.name) === parent.name;
  }

  /** Whether the schema allows an item anywhere below this element. */
  isContainer(element: ElementDeclaration): boolean {
    return this.containers.has(element);
  }

  private isChosen({ parent, leaf, field }: Child): boolean {
    const { name, namespace } = leaf.element;
    const isNamed = name === this.name && (this.namespace ?? namespace) === namespace;
    return isNamed && isList(field) && (this.parentName ?? parent.name) === parent.name;
  }

  private childrenOutsideItems(model: Model): Child[] {
    const reached = new Set(documentBinding(model).roots.map(({ element }) => element));
    const children: Child[] = [];
    for (const parent of reached) {
      for (const child of childrenOf(model, parent)) {
        children.push(child);
        if (!this.isChosen(child)) reached.add(child.leaf.element);
      }
    }
    return children;
  }

  private addContainers(chosen: readonly Child[], children: readonly Child[]): void {
    const parents = new Map<ElementDeclaration, ElementDeclaration[]>();
    for (const { parent, leaf } of children) {
      if (!parents.get(leaf.element)?.push(parent)) parents.set(leaf.element, [parent]);
    }
    for (const { parent } of chosen) this.containers.add(parent);
    // The loop visits what it adds.
    for (const container of this.containers)
      for (const parent of parents.get(container) ?? []) this.containers.add(parent);
  }
}

const withoutDocs = (key: string, value: unknown): unknown => (key === 'doc' ? undefined : value);

function childrenOf(model: Model, parent: ElementDeclaration): Child[] {
  const declared = resolve(model, parent.type);
  const types =
    declared.kind === 'derived'
      ? [declared.base, ...declared.subtypes].map((key) => resolveName(model, key))
      : [declared];
  return types
    .filter((type): type is RecordType => type.kind === 'record')
    .flatMap(({ content, fields }) =>
      leavesOf(content)
        .filter((leaf) => leaf.kind === 'element')
        .map((leaf) => ({ parent, leaf, field: fields.find(({ name }) => name === leaf.field) as Field })),
    );
}

function typeOfItem(model: Model, { leaf, field }: Child): TypeNode {
  const { item } = resolve(model, field.type) as ListType;
  if (leaf.option === undefined) return item;
  return ((resolve(model, item) as ChoiceType).options.find(({ name }) => name === leaf.option) as Field).type;
}

const ambiguous = (element: string, how: string, choices: Iterable<string>): RosettaError =>
  new RosettaError('config', `the elements named ${element} are ${how}; choose from ${listAlternatives(choices)}`);

function notRepeating(element: string, children: readonly Child[]): RosettaError {
  const repeating = children.filter(({ field }) => isList(field)).map(({ leaf }) => leaf.element.name);
  const advice = repeating.length === 0 ? '' : `; choose from ${listAlternatives(repeating)}`;
  return new RosettaError('config', `the schema has no repeating element ${element}${advice}`);
}
