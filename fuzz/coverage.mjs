import { register } from 'node:module';

const counters = new Uint8Array(2 ** 17);
const quads = new Uint32Array(counters.buffer);
/** For each counter, a bit for each order of magnitude that it has reached. */
const seen = new Uint8Array(counters.length);
const modules = [];
let used = 0;

/** The string literals of the modules that inputs have reached: the keywords of the format. */
export const words = [];

export function instrumentLaterImports() {
  globalThis.$probesFor = (count, literals) => {
    modules.push({ start: used, literals });
    used += count;
    return counters.subarray(used - count, used);
  };
  register('./instrument.mjs', import.meta.url);
}

export const resetCounters = () => counters.fill(0, 0, used);

export const branchesReached = () => seen.filter(Boolean).length;

/** Whether the latest run took a new branch, or took one a new number of times. */
export function isNew() {
  let found = false;
  for (let quad = 0; quad * 4 < used; quad++) {
    if (quads[quad] === 0) continue;
    for (let index = quad * 4; index < quad * 4 + 4; index++) {
      const bit = counters[index] && 1 << Math.min(2, 31 - Math.clz32(counters[index]));
      if ((seen[index] & bit) === bit) continue;
      if (seen[index] === 0) words.push(...modules.findLast(({ start }) => start <= index).literals.splice(0));
      seen[index] |= bit;
      found = true;
    }
  }
  return found;
}
