interface Visit<Node> {
  readonly node: Node;
  readonly index: number;
  readonly pending: Iterator<Node>;
  lowest: number;
  open: boolean;
}

/**
 * Tarjan's strongly connected components. Each comes after those that it depends on, and otherwise in the order of
 * `nodes`. It keeps its own stack, because chains in a schema can be longer than the call stack is deep.
 */
export function stronglyConnected<Node>(
  nodes: Iterable<Node>,
  dependenciesOf: (node: Node) => Iterable<Node>,
): Node[][] {
  const components: Node[][] = [];
  const visits = new Map<Node, Visit<Node>>();
  const path: Visit<Node>[] = [];
  const unassigned: Visit<Node>[] = [];

  function enter(node: Node): void {
    const index = visits.size;
    const visit = { node, index, lowest: index, open: true, pending: dependenciesOf(node)[Symbol.iterator]() };
    visits.set(node, visit);
    path.push(visit);
    unassigned.push(visit);
  }

  function leave(visit: Visit<Node>): void {
    path.pop();
    const caller = path.at(-1);
    if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
    if (visit.lowest < visit.index) return;
    const members = unassigned.splice(unassigned.lastIndexOf(visit));
    for (const member of members) member.open = false;
    components.push(members.map((member) => member.node));
  }

  for (const start of nodes) {
    if (!visits.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.pending.next();
      const seen = next.done ? undefined : visits.get(next.value);
      if (next.done) leave(visit);
      else if (!seen) enter(next.value);
      else if (seen.open) visit.lowest = Math.min(visit.lowest, seen.index);
    }
  }
  return components;
}
