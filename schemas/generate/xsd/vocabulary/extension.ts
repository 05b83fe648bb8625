import { isLeaf, maxOccurs, minOccurs } from '../../../../rosetta/content/particles.js';
import type { Particle } from '../../../../rosetta/model/xml-notes.js';

/** The particles that follow one another. */
function runOf(particle: Particle | undefined): Particle[] {
  if (!particle) return [];
  const isRun =
    !isLeaf(particle) && particle.kind === 'sequence' && minOccurs(particle) === 1 && maxOccurs(particle) === 1;
  return isRun ? particle.items.flatMap(runOf) : [particle];
}

// A subtype may keep the same elements in other fields.
const shapeOf = (particles: readonly Particle[]): string =>
  JSON.stringify(particles, (key, value) => (key === 'field' || key === 'option' ? undefined : value));

/** What an extension adds. The model holds whole content only, so this is undefined if that does not begin as the base's. */
export function addedParticles(content: Particle | undefined, base: Particle | undefined): Particle[] | undefined {
  const [whole, inherited] = [runOf(content), runOf(base)];
  return shapeOf(whole.slice(0, inherited.length)) === shapeOf(inherited) ? whole.slice(inherited.length) : undefined;
}
