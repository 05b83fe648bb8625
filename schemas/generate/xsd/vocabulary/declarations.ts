import { isLeaf, leavesOf, maxOccurs, minOccurs } from '../../../../rosetta/content/particles.js';
import type { Field, Model, TypeNode } from '../../../../rosetta/model/types.js';
import type {
  AttributeDeclaration,
  ElementDeclaration,
  LeafParticle,
  Particle,
  ValueConstraint,
  Wildcard,
  XmlVocabulary,
} from '../../../../rosetta/model/xml-notes.js';
import { expandedName } from '../../../../rosetta/xml/names.js';
import { type Attributes, annotation, occurs, type TypeUse, withType, type XsdNode, xs } from '../nodes.js';
import { valueText } from '../simple-types.js';
import type { Documents } from './documents.js';
import { identityNode } from './identity.js';

const nameOf = ({ namespace, name }: AttributeDeclaration): string => expandedName(namespace, name);
export const isAlike = (one: unknown, other: unknown): boolean =>
  one === other || JSON.stringify(one) === JSON.stringify(other);

/** Elements, attributes and wildcards. `home` is the target namespace of the document that they are written in. */
export class Declarations {
  private readonly elements: ReadonlyMap<string, ElementDeclaration>;
  private readonly attributes: ReadonlyMap<string, AttributeDeclaration>;
  /** Local elements that must be written once only, as their constraints or anonymous types cannot be repeated. */
  private readonly shared = new Set<ElementDeclaration>();

  constructor(
    private readonly model: Model,
    private readonly documents: Documents,
    private readonly use: (type: TypeNode, home: string) => TypeUse,
  ) {
    const { elements, attributes } = model.xml as XmlVocabulary;
    this.elements = new Map(elements.map((element) => [nameOf(element), element]));
    this.attributes = new Map(attributes.map((attribute) => [nameOf(attribute), attribute]));
    const owners = new Map<ElementDeclaration, TypeNode>();
    for (const type of Object.values(model.types)) {
      for (const element of this.localElements(type)) {
        const isRepeated = element.identity
          ? owners.has(element)
          : element.type.kind !== 'ref' && owners.get(element) === type;
        if (isRepeated) this.shared.add(element);
        owners.set(element, type);
      }
    }
  }

  localElements(type: TypeNode): ElementDeclaration[] {
    const leaves = leavesOf(type.kind === 'record' ? type.content : undefined);
    return leaves.flatMap((leaf) => (leaf.kind === 'element' && !this.isGlobal(leaf.element) ? [leaf.element] : []));
  }

  element(element: ElementDeclaration, home: string, more: Attributes = {}, doc?: string): XsdNode {
    const { name, namespace, type, nillable, abstract, block, identity } = element;
    const form = namespace !== home && 'unqualified';
    const attributes = {
      name,
      ...more,
      form,
      nillable,
      abstract,
      block: block?.join(' '),
      ...this.values(element, type),
    };
    return withType(
      xs('element', attributes, annotation(doc), identity?.map(identityNode)),
      'type',
      this.use(type, home),
    );
  }

  attribute(attribute: AttributeDeclaration, home: string, more: Attributes = {}, doc?: string): XsdNode {
    const attributes = { name: attribute.name, ...more, ...this.values(attribute, attribute.type) };
    return withType(xs('attribute', attributes, annotation(doc)), 'type', this.use(attribute.type, home));
  }

  particle(
    particle: Particle,
    home: string,
    docOf: (leaf: LeafParticle) => string | undefined,
    isInAll = false,
  ): XsdNode {
    const count = occurs(minOccurs(particle), maxOccurs(particle));
    const counted = (node: XsdNode): XsdNode => ({ ...node, attributes: { ...node.attributes, ...count } });
    const substitutes = particle.kind === 'all' ? particle.items.find((item) => !isLeaf(item)) : undefined;
    if (substitutes) {
      const path = leavesOf(substitutes).at(0)?.field ?? '';
      const reason = 'has substitutes, so the xs:all around it is written as a choice that may repeat';
      this.documents.omissions.push({ path, reason });
      return this.particle({ kind: 'choice', items: leavesOf(particle), min: 0, max: 'unbounded' }, home, docOf);
    }
    if (!isLeaf(particle)) {
      return xs(
        particle.kind,
        count,
        particle.items.map((item) => this.particle(item, home, docOf, particle.kind === 'all')),
      );
    }
    if (particle.kind === 'wildcard') return counted(this.wildcard('any', particle.wildcard, home));
    const { element } = particle;
    const { namespace, name } = element;
    const doc = docOf(particle);
    if (this.isGlobal(element)) return xs('element', { ref: { namespace, name }, ...count }, annotation(doc));
    const own = namespace || home;
    if (own === home && (isInAll || !this.shared.has(element))) return this.element(element, home, count, doc);
    return counted(this.documents.group('group', element, own, name, () => this.element(element, own, {}, doc)));
  }

  /** A field's attribute or attribute wildcard, if it is one. */
  attributeUse({ xml, type, optional, doc }: Field, home: string, isProhibited = false): XsdNode | undefined {
    if (xml?.role === 'anyAttribute') return this.wildcard('anyAttribute', xml.wildcard, home);
    if (xml?.role !== 'attribute') return undefined;
    const { namespace, name, fixed } = xml;
    const use = isProhibited ? 'prohibited' : !optional && 'required';
    const attribute = { namespace, name, type, fixed, default: use ? undefined : xml.default };
    const global = this.attributes.get(nameOf(attribute));
    if (
      global &&
      isAlike(global.type, type) &&
      (global.fixed ?? fixed) === fixed &&
      (use || !global.default || xml.default)
    ) {
      return xs('attribute', { ref: { namespace, name }, use, ...this.values(attribute, type) }, annotation(doc));
    }
    const own = namespace || home;
    const declare = (): XsdNode => this.attribute(attribute, own, { use, form: namespace !== '' && 'qualified' }, doc);
    return own === home
      ? declare()
      : this.documents.group('attributeGroup', JSON.stringify([attribute, use]), own, name, declare);
  }

  private wildcard(kind: 'any' | 'anyAttribute', { namespaces, except, process }: Wildcard, home: string): XsdNode {
    const isOther = except && namespaces.length > 0;
    const listed = namespaces.map((namespace) => namespace || '##local').join(' ');
    const node = xs(kind, {
      namespace: isOther ? '##other' : !except && listed,
      processContents: process !== 'strict' && process,
    });
    const own = isOther ? (namespaces.find((namespace) => namespace !== '') ?? '') : home;
    if (own === home) return node;
    return this.documents.group(
      kind === 'any' ? 'group' : 'attributeGroup',
      `${kind} ${process} ${own}`,
      own,
      'other',
      () => node,
    );
  }

  private values(constraint: ValueConstraint, type: TypeNode): Attributes {
    const which = constraint.fixed === undefined ? 'default' : 'fixed';
    const text = constraint[which];
    return text === undefined ? {} : { [which]: valueText(this.model, type, text) };
  }

  private isGlobal(element: ElementDeclaration): boolean {
    return isAlike(this.elements.get(nameOf(element)), element);
  }
}
