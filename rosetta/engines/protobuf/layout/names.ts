/** The name of the oneof in a message that has one. */
export const ONEOF_NAME = 'kind';
export const FINGERPRINT_NAME = 'rt_fingerprint';

/** Hands out identifiers that protoc tells apart. A clash gets the suffix `_2`, `_3` and so on. */
export class NameScope {
  /** For each name in use, the last suffix that was tried on it. */
  private readonly suffixes = new Map<string, number>();

  constructor(reserved: readonly string[] = []) {
    for (const name of reserved) this.claim(name);
  }

  has(name: string): boolean {
    return this.suffixes.has(folded(name));
  }

  claim(wanted: string): string {
    let name = wanted;
    let suffix = this.suffixes.get(folded(wanted));
    if (suffix !== undefined) {
      do name = `${wanted}_${++suffix}`;
      while (this.suffixes.has(folded(name)));
      this.suffixes.set(folded(wanted), suffix);
    }
    this.suffixes.set(folded(name), 1);
    return name;
  }
}

// proto3 refuses fields whose names differ only in case or underscores, as their JSON names might clash.
const folded = (name: string): string => name.replaceAll('_', '').toLowerCase();

/** Starts with a letter, and drops the `{namespace}` of an expanded name. */
export function fieldName(text: string): string {
  const name = text
    .replace(/^\{[^}]*\}/, '')
    .replace(/\W+/g, '_')
    .replace(/^_+/, '');
  return /^[A-Za-z]/.test(name) ? name : `field${name}`;
}

/** Starts with a capital, so it is never a keyword. */
export function messageName(text: string): string {
  return fieldName(text).replace(/(?:^|_)([a-z])/gi, (_, letter: string) => letter.toUpperCase());
}

/** The message that protoc makes for the entries of a map field, in the scope of the fields. */
export const entryName = (field: string): string => `${messageName(field)}Entry`;
