import { isLeaf, leavesOf, maxOccurs, minOccurs } from '../../../rosetta/content/particles.js';
import type { RecordType } from '../../../rosetta/model/types.js';
import type { Particle } from '../../../rosetta/model/xml-notes.js';

/** One way to fill a choice: its fields, each with whether it is required. */
export type Branch = ReadonlyMap<string, boolean>;

// TypeScript multiplies the unions in an intersection out, and gives up when there are too many.
const MAX_COMBINATIONS = 1000;
/** Each branch rules out the fields of all others. Past a million such pairs TypeScript gives up, and is slow before. */
export const MAX_BRANCHES = 500;

/**
 * The choices of a record that can be typed as unions: its oneofs, and those that occur once and share no field with the rest.
 * Lists take no part, since they are always present. What the types cannot say, the codec still checks.
 */
export function choicesOf(type: RecordType): Branch[][] {
  const singles = new Set(
    type.fields.filter(({ xml }) => xml?.role === 'children' && !xml.repeated).map(({ name }) => name),
  );
  const allLeaves = leavesOf(type.content);
  const choices: Branch[][] = [];
  let combinations = 1;

  const add = (branches: Branch[]): void => {
    if (branches.length > MAX_BRANCHES || combinations * branches.length > MAX_COMBINATIONS) return;
    combinations *= branches.length;
    choices.push(branches);
  };
  const visit = (particle: Particle, isOptional: boolean): void => {
    if (isLeaf(particle) || maxOccurs(particle) > 1) return;
    const mayBeAbsent = isOptional || minOccurs(particle) === 0;
    if (particle.kind !== 'choice') {
      for (const item of particle.items) visit(item, mayBeAbsent);
      return;
    }
    const inside = new Set(leavesOf(particle));
    const fields = new Set([...inside].map((leaf) => leaf.field).filter((field) => singles.has(field)));
    if (fields.size < 2 || allLeaves.some((leaf) => fields.has(leaf.field) && !inside.has(leaf))) return;
    const branches = [...branchesOf(particle, fields), ...(mayBeAbsent ? [new Map()] : [])];
    add(branches);
  };
  if (type.content) visit(type.content, false);
  for (const { fields } of type.oneofs ?? []) add([...fields.map((name) => new Map([[name, true]])), new Map()]);
  return choices;
}

function branchesOf(particle: Particle, fields: ReadonlySet<string>): Branch[] {
  if (particle.kind === 'choice' && maxOccurs(particle) === 1) {
    const branches = particle.items.flatMap((item) => branchesOf(item, fields));
    return minOccurs(particle) === 0 ? [...branches, new Map()] : branches;
  }
  const names = leavesOf(particle).map((leaf) => leaf.field);
  return [new Map(names.filter((name) => fields.has(name)).map((name) => [name, alwaysHas(particle, name)]))];
}

export function alwaysHas(particle: Particle, field: string): boolean {
  if (minOccurs(particle) === 0) return false;
  if (isLeaf(particle)) return particle.field === field;
  const has = (item: Particle): boolean => alwaysHas(item, field);
  return particle.kind === 'choice' ? particle.items.length > 0 && particle.items.every(has) : particle.items.some(has);
}
