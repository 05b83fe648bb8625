import { entryOf } from '../../xsd/collections.js';
import { FACETS } from '../../xsd/syntax/grammar.js';
import { nameIn } from '../nodes.js';
import { type Draft, isGlobal } from './draft.js';
import { becomeWildcard } from './mend.js';

const isOptional = (node: Draft): boolean =>
  !isGlobal(node) &&
  (node.name === 'element'
    ? node.get('minOccurs') === '0'
    : node.name === 'attribute' && node.get('use') !== 'required');

/**
 * Keeps a fault in a schema from spreading. An optional element or attribute around it is left open, and so keeps its
 * data. Otherwise the whole definition is dropped, and the same is done for all that refer to it.
 */
export class Salvage {
  readonly warnings = new Set<string>();
  /** The definitions that were dropped, with the fault that each goes back to. */
  readonly dropped = new Map<Draft, string>();
  private readonly uses = new Map<Draft, Draft[]>();
  private readonly opened = new Set<Draft>();

  noteUse(global: Draft, node: Draft): void {
    entryOf(this.uses, global, () => []).push(node);
  }

  usesOf(global: Draft): readonly Draft[] {
    return this.uses.get(global) ?? [];
  }

  /** For what the compiler refuses. Each call changes something, so that compiling again gets further. */
  refused(node: Draft, reason: string): void {
    const placed = node.placed(reason);
    if (FACETS.includes(node.name) && node.name !== 'enumeration') {
      node.remove();
      this.warnings.add(`a facet is not checked: ${placed}`);
    } else if (node.get('default') !== undefined && reason.includes('default')) {
      node.set('default', undefined);
      this.warnings.add(`a default is not applied: ${placed}`);
    } else this.contain(this.opened.has(node) ? (node.parent as Draft) : node, placed);
  }

  contain(faulty: Draft, reason: string): void {
    const pending = [faulty];
    for (const start of pending) {
      let node = start;
      while (!isGlobal(node) && !isOptional(node)) node = node.parent as Draft;
      if (!isGlobal(node)) this.open(node, reason);
      else if (!this.dropped.has(node)) {
        this.dropped.set(node, reason);
        node.remove();
        for (const use of this.usesOf(node)) pending.push(use);
      }
    }
  }

  private open(node: Draft, reason: string): void {
    const ref = node.get('ref');
    this.warnings.add(`some optional content is not checked: ${reason}`);
    this.opened.add(node);
    node.children = node.children.filter(({ name }) => name === 'annotation');
    for (const name of ['type', 'default', 'fixed']) node.set(name, undefined);
    if (ref === undefined) return;
    if (node.name === 'element') becomeWildcard(node, nameIn(node, ref).namespace, 'lax');
    else {
      const owner = node.parent as Draft;
      node.remove();
      (owner.child('anyAttribute') ?? owner.append('anyAttribute', { processContents: 'lax' })).set(
        'namespace',
        '##any',
      );
    }
  }
}
