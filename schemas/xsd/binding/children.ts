import { ANY_ELEMENT } from '../../../rosetta/model/generic-xml.js';
import type { ChoiceType, Field, TypeNode } from '../../../rosetta/model/types.js';
import type { Particle } from '../../../rosetta/model/xml-notes.js';
import { compact, known } from '../collections.js';
import type { Element, LeafTerm, Term } from '../components/component.js';
import { isGroup } from '../components/terms.js';
import { declaredName } from '../syntax/schema-node.js';
import { checkConsistent, type Declarations } from './declarations.js';
import { assignNames, type NameClaim, RANK } from './field-names.js';
import type { Member, Run } from './layout.js';

/** Where a leaf sends what it matches. */
interface Destination {
  readonly field: string;
  readonly option?: string;
}

/** What identifies a leaf, also after simplifying has given it other bounds. */
const subjectOf = (leaf: LeafTerm): object => (leaf.kind === 'element' ? leaf.declaration : leaf.wildcard);

function memberClaim({ id, leaves: [leaf] }: Member): NameClaim {
  if (leaf.kind === 'wildcard') return { id, name: 'any', rank: RANK.content };
  return { id, name: declaredName(leaf.declaration).name, rank: RANK.element };
}

export function runClaim({ members, label = 'items' }: Run, mixed: boolean): NameClaim {
  if (mixed) return { id: '#content', name: 'content', rank: RANK.content };
  return members.length === 1
    ? memberClaim(members[0])
    : { id: `#${label} ${members[0].id}`, name: label, rank: RANK.content };
}

/** Makes the fields that hold child elements, and the particles that lead to them. */
export class ChildBinder {
  private readonly destinations = new Map<object, Destination>();

  constructor(
    private readonly declarations: Declarations,
    private readonly share: (choice: ChoiceType, field: string) => TypeNode,
  ) {}

  plainField(name: string, member: Member): Field {
    const { min, max } = member.occurs;
    const { type, doc } = this.bind(member, { field: name });
    if (max === 1) return compact({ name, type, optional: min === 0, xml: { role: 'children' }, doc });
    const facets = compact({ minLength: min || undefined, maxLength: max === Infinity ? undefined : max });
    const list: TypeNode = compact({
      kind: 'list',
      item: type,
      facets: Object.keys(facets).length > 0 ? facets : undefined,
    });
    return compact({ name, type: list, emptyWhenAbsent: true, xml: { role: 'children', repeated: true }, doc });
  }

  orderedField(name: string, members: readonly Member[], text: boolean): Field {
    const names = assignNames(members.map(memberClaim));
    const options = members.map((member): Field => {
      const option = known(names, member.id);
      return compact({ name: option, ...this.bind(member, { field: name, option }) });
    });
    const item = this.share(compact({ kind: 'choice', options, text }), name);
    return { name, type: { kind: 'list', item }, emptyWhenAbsent: true, xml: { role: 'ordered' } };
  }

  /** The particle for a term whose leaves all have their fields. */
  particleOf(term: Term): Particle {
    const min = term.min === 1 ? undefined : term.min;
    const max = term.max === 1 ? undefined : term.max === Infinity ? 'unbounded' : term.max;
    if (isGroup(term))
      return compact({ kind: term.kind, items: term.items.map((item) => this.particleOf(item)), min, max });
    const destination = known(this.destinations, subjectOf(term));
    if (term.kind === 'wildcard')
      return compact({ kind: 'wildcard', wildcard: term.wildcard, ...destination, min, max });
    const element = this.declarations.declarationOf(this.declarations.elementOf(term));
    return compact({ kind: 'element', element, ...destination, min, max });
  }

  private bind({ leaves }: Member, destination: Destination): Pick<Field, 'type' | 'doc'> {
    const elements: Element[] = [];
    let doc: string | undefined;
    for (const leaf of leaves) {
      this.destinations.set(subjectOf(leaf), destination);
      if (leaf.kind === 'wildcard') continue;
      const element = this.declarations.elementOf(leaf);
      elements.push(element);
      checkConsistent(elements[0], element);
      doc ??= leaf.node.doc ?? element.node.doc;
    }
    return {
      type: elements.length > 0 ? this.declarations.valueTypeOf(elements) : { kind: 'ref', name: ANY_ELEMENT },
      doc,
    };
  }
}
