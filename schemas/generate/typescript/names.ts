import { splitExpandedName } from '../../../rosetta/xml/names.js';

// The names that generated code itself relies on.
const RESERVED = [
  'Date',
  'Exclude',
  'Input',
  'JSON',
  'KeysOf',
  'Nil',
  'OneOf',
  'Partial',
  'Uint8Array',
  'NaN',
  'Infinity',
];

/** Such as `PostalAddress` for `postal-address`. It is never a keyword, as those are in lower case. */
export function pascalCase(text: string): string {
  const words = text.split(/[^\p{ID_Continue}]+/u).filter((word) => word !== '');
  const name = words.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
  return /^\p{ID_Start}/u.test(name) ? name : `_${name}`;
}

export const isIdentifier = (text: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);

export const isReserved = (name: string): boolean => RESERVED.includes(name);

export const identifierOf = (key: string): string => pascalCase(splitExpandedName(key).name);

/** Gives each key of a model an identifier of its own. A key that already is one has first claim to it. */
export function identifiersFor(keys: readonly string[], others: readonly string[]): Map<string, string> {
  const taken = new Set([...RESERVED, ...others]);
  const identifiers = new Map<string, string>();
  const rank = (key: string): number => (identifierOf(key) === key ? 0 : 1);
  for (const key of keys.toSorted((one, other) => rank(one) - rank(other) || (one < other ? -1 : 1))) {
    let identifier = identifierOf(key);
    for (let suffix = 2; taken.has(identifier); suffix++) identifier = `${identifierOf(key)}_${suffix}`;
    taken.add(identifier);
    identifiers.set(key, identifier);
  }
  return identifiers;
}
