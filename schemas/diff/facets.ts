import type { Facets, Pattern } from '../../rosetta/model/types.js';
import { ALL, isSame, mapBoth, NONE, transition, type Versions } from './changes.js';
import type { Comparison } from './comparison.js';

/** Reports a constraint that differs. `fits` says whether what meets the writer's is sure to meet the reader's. */
export type Constrain = <Item>(
  description: string,
  versions: Versions<Item>,
  fits: (writer: Item, reader: Item) => boolean,
  isUndecided?: boolean,
) => void;

export function constrainAt(comparison: Comparison, path: string): Constrain {
  return (description, versions, fits, isUndecided) => {
    if (!isSame(versions))
      comparison.judge(
        path,
        description,
        versions,
        (writer, reader) => (fits(writer, reader) ? NONE : ALL),
        isUndecided,
      );
  };
}

/** The facets that mean the same for every type. */
export function compareFacets(versions: Versions<{ readonly facets?: Facets }>, constrain: Constrain): void {
  const of = <Name extends keyof Facets>(name: Name): Versions<Facets[Name]> =>
    mapBoth(versions, ({ facets }) => facets?.[name]);
  const least = mapBoth(of('minLength'), (length) => length ?? 0);
  constrain(transition('minLength', least), least, (writer, reader) => writer >= reader);
  for (const name of ['maxLength', 'totalDigits', 'fractionDigits'] as const) {
    constrain(transition(name, of(name)), of(name), (writer = Infinity, reader = Infinity) => writer <= reader);
  }
  for (const [name, noun] of [
    ['finite', 'finite numbers'],
    ['uniqueItems', 'unique items'],
  ] as const) {
    const flags = mapBoth(of(name), Boolean);
    constrain(`${noun} ${flags[1] ? 'now' : 'no longer'} required`, flags, (writer) => writer);
  }
  constrain(transition('format', of('format')), of('format'), (_, reader) => reader === undefined);
  comparePatterns(
    mapBoth(of('patterns'), (patterns = []) => patterns.map(patternText)),
    constrain,
  );
}

const patternText = ({ dialect, source, flags = '' }: Pattern): string =>
  dialect === 'xsd' ? `"${source}"` : `/${source}/${flags}`;

function comparePatterns(versions: Versions<string[]>, constrain: Constrain): void {
  const own = mapBoth(versions, (patterns, side) =>
    patterns.filter((pattern) => !versions[1 - side].includes(pattern)),
  );
  const texts = mapBoth(own, (patterns) => patterns.join(' and ') || undefined);
  constrain(transition('pattern', texts), texts, (_, reader) => reader === undefined, !texts.includes(undefined));
}
