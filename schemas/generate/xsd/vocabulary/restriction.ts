import { allowsNamespace, isLeaf, leavesOf, maxOccurs, minOccurs } from '../../../../rosetta/content/particles.js';
import type { LeafParticle, Particle } from '../../../../rosetta/model/xml-notes.js';

/**
 * The same content in the shape of the base's. The model holds `(a)*` as `a*`, but validators compare a restriction with
 * its base group by group, and let only the first restrict `(a | b)*`.
 */
export function shapedLike(own: Particle, base: Particle | undefined): Particle {
  if (!base || isLeaf(base)) return own;
  const holder = holderOf(own, base.items);
  if (!holder) {
    return isLeaf(own) ? own : { ...own, items: own.items.map((item) => shapedLike(item, holderOf(item, base.items))) };
  }
  const { min, max, ...once } = own;
  const hasBoundsOfGroup =
    (min !== undefined || max !== undefined) &&
    minOccurs(own) >= minOccurs(base) &&
    maxOccurs(own) <= maxOccurs(base) &&
    minOccurs(holder) <= 1;
  return hasBoundsOfGroup ? { kind: base.kind, items: [shapedLike(once, holder)], min, max } : shapedLike(own, holder);
}

/** The one item of the base that all of a particle can come from. */
function holderOf(own: Particle, items: readonly Particle[]): Particle | undefined {
  const leaves = leavesOf(own);
  const holders = items.filter((item) => {
    const inherited = leavesOf(item);
    return leaves.every((leaf) => inherited.some((other) => mayRestrict(leaf, other)));
  });
  return holders.length === 1 ? holders[0] : undefined;
}

function mayRestrict(own: LeafParticle, base: LeafParticle): boolean {
  if (own.kind === 'wildcard') return base.kind === 'wildcard';
  const { namespace, name } = own.element;
  if (base.kind === 'wildcard') return allowsNamespace(base.wildcard, namespace);
  return base.element.name === name && base.element.namespace === namespace;
}
