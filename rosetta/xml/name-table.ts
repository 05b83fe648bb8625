import { byteSet } from './ascii.js';
import { isName, isNCName } from './names.js';
import type { Source } from './source.js';

/** The bytes that may be in a name. Those beyond ASCII are checked when the name is first seen. */
export const NAME_BYTES = byteSet(/[\w.:\x80-\xff-]/);

const SLOTS = 8192;
const PROBES = 4;
const LONGEST_KEPT = 256;
const MOST_NAMESPACES = 1024;

/** A name as it is written in a tag, split and checked once. */
export class Name {
  readonly text: string;
  readonly prefix: string;
  readonly local: string;
  /** False for a name such as `a:b:c`, which XML allows and namespaces do not. */
  readonly isQualified: boolean;
  /** The slot of the name that was read after this one last time. */
  successor = 0;
  private readonly words: number[] = [];
  private readonly tail: number;
  private readonly tailMask: number;

  constructor(
    text: string,
    readonly byteLength: number,
    view: DataView,
    start: number,
  ) {
    const colon = text.indexOf(':');
    this.text = internalize(text);
    this.prefix = colon < 0 ? '' : internalize(text.slice(0, colon));
    this.local = colon < 0 ? this.text : internalize(text.slice(colon + 1));
    this.isQualified = colon < 0 || (colon > 0 && isNCName(this.local));

    let at = start;
    for (; at + 4 <= start + byteLength; at += 4) this.words.push(view.getInt32(at, true));
    this.tailMask = (1 << (8 * (byteLength % 4))) - 1;
    this.tail = view.getInt32(at, true) & this.tailMask;
  }

  /** Whether the bytes at that offset start with this name. */
  isAt(view: DataView, start: number): boolean {
    const { words } = this;
    let at = start;
    for (let index = 0; index < words.length; index++, at += 4) {
      if (view.getInt32(at, true) !== words[index]) return false;
    }
    return (view.getInt32(at, true) & this.tailMask) === this.tail;
  }
}

// Shared by all documents, so that a small message finds its names ready. A full neighbourhood loses an entry.
const names = new Array<Name | undefined>(SLOTS).fill(undefined);
const namespaces = new Map<string, string>();

let latest: Name | undefined;

/** The name that starts at an offset, if one does. Names tend to recur in the same order, which spares the hash. */
export function nameAt(source: Source, start: number): Name | undefined {
  const guess = latest && names[latest.successor];
  const end = guess ? start + guess.byteLength : source.length;
  const isRight = end < source.length && NAME_BYTES[source.bytes[end]] !== 1 && guess?.isAt(source.view, start);
  latest = isRight ? guess : lookUp(source, start);
  return latest;
}

function lookUp(source: Source, start: number): Name | undefined {
  const { bytes, view } = source;
  let end = start;
  let hash = 0;
  for (let byte = bytes[end]; NAME_BYTES[byte] === 1; byte = bytes[++end]) hash = ((hash << 5) - hash + byte) | 0;

  const home = Math.imul(hash, 0x9e3779b1) >>> 16;
  for (let probe = 0; probe < PROBES; probe++) {
    const slot = (home + probe) & (SLOTS - 1);
    const name = names[slot];
    if (latest) latest.successor = slot;
    if (name === undefined) return addName(source, start, end, slot);
    if (name.byteLength === end - start && name.isAt(view, start)) return name;
  }
  return addName(source, start, end, home & (SLOTS - 1));
}

function addName(source: Source, start: number, end: number, slot: number): Name | undefined {
  const text = source.decode(start, end);
  if (!isName(text)) return undefined;
  const name = new Name(text, end - start, source.view, start);
  if (name.byteLength <= LONGEST_KEPT) names[slot] = name;
  return name;
}

export function internNamespace(text: string): string {
  let namespace = namespaces.get(text);
  if (namespace === undefined) {
    namespace = internalize(text);
    if (namespaces.size === MOST_NAMESPACES) namespaces.clear();
    if (text.length <= LONGEST_KEPT) namespaces.set(namespace, namespace);
  }
  return namespace;
}

/** The engine's one copy of a string, as it keeps for property keys: it compares by address and pins no document. */
export function internalize(text: string): string {
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}
