import { entryOf, groupBy, known } from '../collections.js';
import type { Components, Element, ElementTerm, Term } from '../components/component.js';
import { descentOf } from '../components/derivation.js';
import { groupTerm, isGroup, ONCE } from '../components/terms.js';
import type { SchemaNode } from '../syntax/schema-node.js';

export class SubstitutionGroups {
  private readonly directMembers: ReadonlyMap<Element | undefined, Element[]>;
  private readonly substitutes = new Map<Element, Element[]>();

  constructor(private readonly components: Components) {
    this.directMembers = groupBy(components.globalElements, (element) => element.head);
  }

  /** The content model with each reference to a head turned into a choice of the elements that may stand there. */
  expand(term: Term): Term {
    if (isGroup(term)) return { ...term, items: term.items.map((item) => this.expand(item)) };
    // Each use of a named group gets wildcards of its own, because they may go to different fields.
    if (term.kind === 'wildcard') return { ...term, wildcard: { ...term.wildcard } };
    const head = this.declared(term.declaration);
    if (!head.abstract && !this.directMembers.has(head)) return term;
    const items = entryOf(this.substitutes, head, () => this.substitutesOf(head)).map(
      ({ node }): ElementTerm => ({
        ...ONCE,
        kind: 'element',
        declaration: node,
        node: node === head.node ? term.node : node,
      }),
    );
    return { ...groupTerm('choice', items, term), label: head.name };
  }

  private declared(node: SchemaNode): Element {
    const element = this.components.elements.get(node);
    if (!element) throw known(this.components.brokenElements, node)();
    return element;
  }

  private substitutesOf(head: Element): Element[] {
    const group = new Set([head]);
    if (!head.block.includes('substitution')) {
      for (const element of group) for (const member of this.directMembers.get(element) ?? []) group.add(member);
    }
    return [...group].filter((member) => !member.abstract && !isBlocked(member, head));
  }
}

function isBlocked(member: Element, head: Element): boolean {
  const { derivations = [], blocked = [] } = descentOf(member.type, head.type) ?? {};
  return derivations.some((derivation) => head.block.includes(derivation) || blocked.includes(derivation));
}
