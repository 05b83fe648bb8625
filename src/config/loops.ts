import type { Entry } from './entry.js';

/** One name's reference to another, and the entry that makes it. */
export interface Link {
  readonly to: string;
  readonly entry: Entry;
}

/** Orders names so that each comes after those it links to, and reports every link that closes a loop. */
export function sortLinked(links: ReadonlyMap<string, readonly Link[]>, problem: string): string[] {
  const sorted = new Set<string>();
  const visit = (name: string, trail: readonly string[]): void => {
    if (sorted.has(name) || !links.has(name)) return;
    const path = [...trail, name];
    for (const { to, entry } of links.get(name) ?? []) {
      if (path.includes(to)) entry.reject(`${problem}: ${[...path.slice(path.indexOf(to)), to].join(' -> ')}`);
      else visit(to, path);
    }
    sorted.add(name);
  };
  for (const name of links.keys()) visit(name, []);
  return [...sorted];
}
