import { internalize } from './name-table.js';

/** Text that is written often, encoded once as little-endian words so that it is copied four bytes at a time. */
export class Markup {
  readonly words: number[] = [];
  readonly byteLength: number;

  constructor(text: string) {
    const bytes = Buffer.from(`${text}\0\0\0`);
    this.byteLength = bytes.length - 3;
    for (let at = 0; at < this.byteLength; at += 4) this.words.push(bytes.readInt32LE(at));
  }
}

export const XML_DECLARATION = new Markup('<?xml version="1.0" encoding="UTF-8"?>');

export interface ElementTags {
  /** `<name>`. */
  readonly start: Markup;
  /** `</name>`. */
  readonly end: Markup;
}

const MOST_KEPT = 4096;
const LONGEST_KEPT = 256;

// Shared by all documents, by name. Users' data can bring any number of names, so a full cache starts again.
const unprefixed = new Map<string, ElementTags>();
const prefixed = new Map<string, Map<string, ElementTags>>();
let kept = 0;

/** An element's name that remembers its last tags, which spares a look-up. */
export class FrequentName {
  private prefix = '';
  private tags: ElementTags;

  constructor(private readonly name: string) {
    this.tags = tagsOf('', name);
  }

  tagsWith(prefix: string): ElementTags {
    if (prefix !== this.prefix) {
      this.tags = tagsOf(prefix, this.name);
      this.prefix = prefix;
    }
    return this.tags;
  }
}

export type ElementName = string | FrequentName;

export function tagsOf(prefix: string, name: ElementName): ElementTags {
  if (typeof name !== 'string') return name.tagsWith(prefix);
  return (prefix === '' ? unprefixed : prefixed.get(prefix))?.get(name) ?? addTags(prefix, name);
}

function addTags(prefix: string, name: string): ElementTags {
  const text = prefix === '' ? name : `${prefix}:${name}`;
  const tags = { start: new Markup(`<${text}>`), end: new Markup(`</${text}>`) };
  if (text.length > LONGEST_KEPT) return tags;
  if (++kept > MOST_KEPT) {
    unprefixed.clear();
    prefixed.clear();
    kept = 1;
  }
  const key = internalize(name);
  if (prefix === '') unprefixed.set(key, tags);
  else prefixed.set(internalize(prefix), (prefixed.get(prefix) ?? new Map()).set(key, tags));
  return tags;
}
