import { entryOf } from '../collections.js';
import type { LeafTerm, Term } from '../components/component.js';
import { isGroup } from '../components/terms.js';
import { stronglyConnected } from '../graph.js';

/** A name, or a point between particles. Passing through points keeps the graph as small as the model. */
type Vertex = string | number;

/**
 * Sorts the names of a content model into runs, so that in any valid document (xs:all aside) the children of an earlier
 * run come before those of a later one. Names share a run when each may come before the other.
 */
export function orderNames(content: Term, nameOf: (leaf: LeafTerm) => string): string[][] {
  const predecessors = new Map<Vertex, Vertex[]>();
  const firstSeen = new Map<string, number>();
  let points = 1;

  function link(from: Vertex, to: Vertex): Vertex {
    entryOf(predecessors, to, () => []).push(from);
    return to;
  }

  /** Adds a term that comes after a vertex, and gives the vertex that whatever follows it comes after. */
  function add(term: Term, after: Vertex): Vertex {
    if (!isGroup(term)) {
      const name = nameOf(term);
      entryOf(firstSeen, name, () => firstSeen.size);
      return link(after, name);
    }
    const start = link(after, points++);
    const end = link(start, points++);
    if (term.kind === 'sequence')
      link(
        term.items.reduce((last: Vertex, item) => add(item, last), start),
        end,
      );
    else for (const item of term.items) link(add(item, start), end);
    if (term.max > 1) link(end, start);
    return end;
  }

  add(content, 0);
  const position = (name: string): number => firstSeen.get(name) ?? 0;
  return stronglyConnected<Vertex>(firstSeen.keys(), (vertex) => predecessors.get(vertex) ?? [])
    .map((vertices) =>
      vertices.filter((vertex) => typeof vertex === 'string').sort((a, b) => position(a) - position(b)),
    )
    .filter((names) => names.length > 0);
}
