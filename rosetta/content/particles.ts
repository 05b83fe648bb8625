import type { LeafParticle, Particle, Wildcard } from '../model/xml-notes.js';

export const minOccurs = (particle: Particle): number => particle.min ?? 1;

export const maxOccurs = (particle: Particle): number =>
  particle.max === 'unbounded' ? Number.POSITIVE_INFINITY : (particle.max ?? 1);

export const isLeaf = (particle: Particle): particle is LeafParticle => !('items' in particle);

export function leavesOf(particle: Particle | undefined): LeafParticle[] {
  if (!particle) return [];
  return isLeaf(particle) ? [particle] : particle.items.flatMap(leavesOf);
}

/** The leaves by field, and within a field by option, which is '' for a field that is not ordered. */
export function leavesByField(content: Particle | undefined): Map<string, Map<string, LeafParticle[]>> {
  const fields = new Map<string, Map<string, LeafParticle[]>>();
  for (const leaf of leavesOf(content)) {
    const options = fields.get(leaf.field) ?? new Map<string, LeafParticle[]>();
    options.set(leaf.option ?? '', [...(options.get(leaf.option ?? '') ?? []), leaf]);
    fields.set(leaf.field, options);
  }
  return fields;
}

export const sharesSlot = (one: LeafParticle, other: LeafParticle): boolean =>
  one.field === other.field && one.option === other.option;

export function allowsNamespace(wildcard: Wildcard, namespace: string): boolean {
  return wildcard.namespaces.includes(namespace) !== (wildcard.except ?? false);
}

export function describeWildcard({ namespaces, except }: Wildcard): string {
  if (!except) return `any element of ${namespaces.map((namespace) => namespace || 'no namespace').join(' or ')}`;
  return namespaces.length === 0 ? 'any element' : 'an element of another namespace';
}

const LISTED_NAMES = 12;

/** Such as `a, b or c`, cut short when there are many. */
export function listAlternatives(names: Iterable<string>): string {
  const distinct = [...new Set(names)];
  if (distinct.length > LISTED_NAMES) {
    return `${distinct.slice(0, LISTED_NAMES).join(', ')} or ${distinct.length - LISTED_NAMES} others`;
  }
  return distinct.length > 1 ? `${distinct.slice(0, -1).join(', ')} or ${distinct.at(-1)}` : (distinct[0] ?? 'nothing');
}
