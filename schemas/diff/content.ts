import { ContentModel, type ContentState } from '../../rosetta/content/content-model.js';
import { isLeaf, leavesOf } from '../../rosetta/content/particles.js';
import type { LeafParticle, Particle } from '../../rosetta/model/xml-notes.js';
import { isSaidByFields } from '../../rosetta/typed/content-rule.js';
import { entryOf } from '../xsd/collections.js';
import { ALL, isSame, mapBoth, NONE, type Versions } from './changes.js';
import type { Comparison } from './comparison.js';

type State = ContentState<undefined>;

/** Counts and xs:all can give an automaton any number of states. */
const MAX_STEPS = 20_000;
const NO_CONTENT: Particle = { kind: 'sequence', items: [] };

export const slotOf = ({ field, option }: LeafParticle): string =>
  option === undefined ? field : `${field}[].${option}`;

/** The content model over the places in a value, so that names and types, which are compared elsewhere, play no part. */
function overSlots(particle: Particle): Particle {
  const { min, max } = particle;
  if (!isLeaf(particle)) return { kind: particle.kind, items: particle.items.map(overSlots), min, max };
  const { field, option } = particle;
  return {
    kind: 'element',
    element: { namespace: '', name: slotOf(particle), type: { kind: 'any' } },
    field,
    option,
    min,
    max,
  };
}

/** Which children may go together, and in which order. */
export function compareContent(comparison: Comparison, path: string, given: Versions<Particle | undefined>): void {
  const contents = mapBoth(given, (content = NO_CONTENT) => overSlots(content));
  if (contents.every(isSaidByFields) || isSame(contents)) return;
  const fits = mapBoth(contents, (writer, side) => isIncluded(writer, contents[1 - side], comparison.isTolerant));
  if (fits.every(Boolean)) return;
  const isUndecided = fits.includes(undefined);
  const how = isUndecided
    ? 'differs'
    : fits[0]
      ? 'allows more'
      : fits[1]
        ? 'allows less'
        : 'allows other children or orders';
  comparison.judge(path, `the content model ${how}`, fits, (writerFits) => (writerFits ? NONE : ALL), isUndecided);
}

/**
 * Walks both automata together. A child that the reader does not know is a change of its own, so it is followed only
 * for a tolerant reader, who must do without it. Undefined when there are too many states to tell.
 */
function isIncluded(writer: Particle, reader: Particle, isTolerant: boolean): boolean | undefined {
  const known = new Set(leavesOf(reader).map(slotOf));
  const [from, to] = [writer, reader].map((content) => new ContentModel(content, () => undefined).start());
  const pending: [State, State][] = [[from, to]];
  const seen = new Map([[from, new Set([to])]]);
  let steps = 0;
  for (const [written, read] of pending) {
    if (written.mayEnd && !read.mayEnd) return false;
    for (const slot of new Set(written.expected().map(slotOf))) {
      if (++steps > MAX_STEPS) return undefined;
      if (!known.has(slot) && !isTolerant) continue;
      const nextWritten = written.take('', slot)?.next as State;
      const nextRead = known.has(slot) ? read.take('', slot)?.next : read;
      if (!nextRead) return false;
      const partners = entryOf(seen, nextWritten, () => new Set());
      if (!partners.has(nextRead)) pending.push([nextWritten, nextRead]);
      partners.add(nextRead);
    }
  }
  return true;
}
