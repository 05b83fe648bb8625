import type { TypeNode } from '../../../rosetta/model/types.js';
import type { Derivation, ElementDeclaration } from '../../../rosetta/model/xml-notes.js';
import { compact, compareText, entryOf, known } from '../collections.js';
import { ANY_TYPE } from '../components/built-in-types.js';
import type { ComplexDefinition, Components, Element, ElementTerm, TypeDefinition } from '../components/component.js';
import { typeNodeOf } from '../components/type-table.js';
import { isSameDefinition } from '../syntax/same-definition.js';
import { childOf, nameKey, placeOf, schemaError } from '../syntax/schema-node.js';
import type { Hierarchy } from './hierarchy.js';

const DERIVATIONS: readonly Derivation[] = ['extension', 'restriction'];

/** The types that an element may have, when that is not just the declared one. */
interface Family {
  readonly type: TypeNode;
  readonly records: readonly ComplexDefinition[];
}

/** Turns elements into the model's declarations and value types. It adds the `derived` nodes to `types`. */
export class Declarations {
  private readonly declarations = new Map<Element, ElementDeclaration>();
  private readonly families = new Map<string, Family | undefined>();
  private readonly needingNil = new Set<TypeDefinition>();

  constructor(
    private readonly elements: Components['elements'],
    readonly hierarchy: Hierarchy,
    private readonly types: Map<string, TypeNode>,
  ) {
    const nillableFamilies = new Set<Family>();
    for (const element of elements.values()) {
      if (!element.nillable) continue;
      const { type } = element;
      const family = this.familyOf(type, blockedBy([element]));
      if (family) nillableFamilies.add(family);
      else if (type.variety === 'complex' && (type.attributes.size > 0 || type.anyAttribute)) this.needingNil.add(type);
    }
    for (const { records } of nillableFamilies) for (const record of records) this.needingNil.add(record);
  }

  elementOf(term: ElementTerm): Element {
    return known(this.elements, term.declaration);
  }

  /** Whether a nil element of this type can have more to say than `null` does. */
  needsNilField(type: ComplexDefinition): boolean {
    return this.needingNil.has(type);
  }

  declarationOf(element: Element): ElementDeclaration {
    return entryOf(this.declarations, element, () => {
      const { namespace, name, nillable, abstract, fixed, identity } = element;
      const blocked = blockedBy([element]);
      const type = this.typeOf(element.type, blocked);
      const block = blocked.length > 0 ? blocked : undefined;
      return compact({ namespace, name, type, nillable, abstract, default: element.default, fixed, block, identity });
    });
  }

  /** The type of a field that holds any of these elements, which have one name. */
  valueTypeOf(elements: readonly Element[]): TypeNode {
    const type = this.typeOf(elements[0].type, blockedBy(elements));
    return elements.some((element) => element.nillable) ? { kind: 'nullable', type } : type;
  }

  private typeOf(type: TypeDefinition, blocked: readonly Derivation[]): TypeNode {
    return this.familyOf(type, blocked)?.type ?? typeNodeOf(type);
  }

  private familyOf(base: TypeDefinition, blocked: readonly Derivation[]): Family | undefined {
    if (base.variety === 'simple' || base === ANY_TYPE || !base.name) return undefined;
    const key = `derived(${[base.key, ...blocked.map((derivation) => `no ${derivation}`)].join(', ')})`;
    return entryOf(this.families, key, () => {
      const records = this.hierarchy.subtypesOf(base, blocked);
      if (records.length === 0 && !base.abstract) return undefined;
      const subtypes = records.map((record) => record.key).sort(compareText);
      this.types.set(key, compact({ kind: 'derived', base: base.key, abstract: base.abstract, subtypes }));
      return { type: { kind: 'ref', name: key }, records: base.abstract ? records : [base, ...records] };
    });
  }
}

const blockedBy = (elements: readonly Element[]): Derivation[] =>
  DERIVATIONS.filter((derivation) => elements.every((element) => element.block.includes(derivation)));

/** Elements of one name in a content model share a field, so they need one type, as XSD also demands. */
export function checkConsistent(first: Element, other: Element): void {
  if (first.type === other.type) return;
  const [left, right] = [first, other].map(({ node }) => childOf(node, 'simpleType', 'complexType'));
  if (left && right && isSameDefinition(left, right)) return;
  const reason = `the element ${nameKey(other)} has another type at ${placeOf(first.node)}, in the same content model`;
  throw schemaError(other.node, `${reason}; give both one named type`);
}
