import { known } from '../collections.js';
import { childOf, type SchemaNode, schemaError } from '../syntax/schema-node.js';
import { needsXsd11 } from '../syntax/versioning.js';
import type { GroupTerm, Occurs, Term } from './component.js';
import { type Definitions, inDependencyOrder } from './definitions.js';
import { boundedOccurs, groupTerm, isGroup, occursOnce } from './terms.js';
import { readWildcard } from './wildcards.js';

// A few groups that each use the next one twice stand for more particles than fit in memory.
const MAX_SIZE = 200_000;
const MAX_DEPTH = 500;

/** Reads content models, with their named groups written out and without the particles that cannot occur. */
export class ContentModels {
  private readonly groups = new Map<SchemaNode, GroupTerm>();

  constructor(private readonly definitions: Definitions) {
    const groupsIn = (node: SchemaNode): SchemaNode[] =>
      node.children.flatMap((child) => {
        if (child.kind === 'group') return [definitions.target(child)];
        return child.kind === 'element' ? [] : groupsIn(child);
      });
    for (const node of inDependencyOrder(definitions.all('group'), groupsIn)) {
      this.groups.set(node, { ...this.readGroup(node.children[0]), label: node.attributes.name });
    }
  }

  /** The content model among a node's children, unless it is one that XSD counts as empty content. */
  contentOf(parent: SchemaNode): Term | undefined {
    const node = childOf(parent, 'group', 'all', 'choice', 'sequence');
    if (!node) return undefined;
    const term = this.read(node);
    const isEmpty = node.kind !== 'group' && node.children.length === 0 && (node.kind !== 'choice' || term.min === 0);
    return isEmpty || term.max === 0 ? undefined : term;
  }

  private read(node: SchemaNode): Term {
    const occurs = readOccurs(node);
    if (node.kind === 'any') return { kind: 'wildcard', wildcard: readWildcard(node), ...occurs };
    if (node.kind === 'element') {
      const declaration = node.attributes.ref ? this.definitions.target(node) : node;
      return { kind: 'element', declaration, node, ...occurs };
    }
    if (node.kind !== 'group') return this.readGroup(node);
    const group = known(this.groups, this.definitions.target(node));
    if (group.kind === 'all' && occurs.max > 1) throw schemaError(node, 'a group that is an xs:all may not repeat');
    return { ...group, ...occurs };
  }

  private readGroup(node: SchemaNode): GroupTerm {
    const items = node.children.map((child) => this.read(child)).filter((item) => item.max > 0);
    const occurs = readOccurs(node);
    const all = items.find((item): item is GroupTerm => item.kind === 'all');
    if (!all) return withinLimits(node, groupTerm(node.kind as GroupTerm['kind'], items, occurs));
    // As the only item of a group it is still the whole model.
    if (items.length === 1 && occurs.max === 1) return { ...all, min: all.min * occurs.min };
    throw schemaError(node, `an xs:all must be a whole content model, and may not be part of xs:${node.kind}`);
  }
}

/** The content of a base type, followed by what an extension adds. */
export function appendContent(node: SchemaNode, inherited: Term, added: Term): Term {
  const parts = [inherited, added].filter((part) => !isGroup(part) || part.kind === 'choice' || part.items.length > 0);
  if (parts.length === 1) return parts[0];
  if (parts.some((part) => part.kind === 'all')) {
    throw schemaError(node, needsXsd11('an extension that joins xs:all with other elements'));
  }
  const items = parts.flatMap((part) =>
    part.kind === 'sequence' && occursOnce(part) && !part.label ? part.items : part,
  );
  return withinLimits(node, groupTerm('sequence', items));
}

function withinLimits(node: SchemaNode, group: GroupTerm): GroupTerm {
  if (group.size <= MAX_SIZE && group.depth <= MAX_DEPTH) return group;
  const limit = group.size > MAX_SIZE ? `${MAX_SIZE} particles` : `${MAX_DEPTH} levels`;
  throw schemaError(node, `with its groups written out, this content model has more than ${limit}`);
}

function readOccurs(node: SchemaNode): Occurs {
  const { minOccurs = '1', maxOccurs = '1' } = node.attributes;
  const min = Math.abs(Number(minOccurs));
  const max = maxOccurs === 'unbounded' ? Infinity : Math.abs(Number(maxOccurs));
  if (min > max) throw schemaError(node, `minOccurs ${minOccurs} is above maxOccurs ${maxOccurs}; both default to 1`);
  return boundedOccurs(min, max);
}
