import type { PathLocator, PathSegment } from '../../fault.js';
import { Locator } from '../../text/position.js';
import { Cursor } from './cursor.js';

interface Place {
  /** Of the key, or of the value where there is no key. */
  readonly offset: number;
  readonly valueOffset: number;
  children?: Map<PathSegment, Place>;
}

/** For a well-formed text. It indexes only the containers on the paths that it is asked for, each once. */
export function jsonLocator(source: string): PathLocator {
  const utf8 = Buffer.from(source);
  const lines = new Locator(utf8);
  // With a character for each byte, the cursor's offsets are those that `lines` takes.
  const text = utf8.toString('latin1');
  const cursor = new Cursor(text);
  cursor.peek();
  const root: Place = { offset: cursor.offset, valueOffset: cursor.offset };
  return (path) => {
    let place = root;
    for (const segment of path) {
      place.children ??= childrenAt(new Cursor(text, place.valueOffset), utf8);
      const child = place.children.get(segment);
      if (!child) break;
      place = child;
    }
    return lines.positionAt(place.offset);
  };
}

function childrenAt(cursor: Cursor, utf8: Buffer): Map<PathSegment, Place> {
  const children = new Map<PathSegment, Place>();
  const opening = cursor.peek();
  if (opening !== '[' && opening !== '{') return children;
  cursor.members(opening === '[' ? ']' : '}', () => {
    const { offset } = cursor;
    if (opening === '{') cursor.key();
    const segment = opening === '[' ? children.size : JSON.parse(utf8.toString('utf8', offset, cursor.offset - 1));
    children.set(segment, { offset, valueOffset: cursor.offset });
    skipValue(cursor);
  });
  return children;
}

function skipValue(cursor: Cursor): void {
  let depth = 0;
  for (let next = cursor.peek(); depth > 0 || !',]}'.includes(next); next = cursor.peek()) {
    if (next === '"') cursor.string();
    else cursor.offset++;
    if (next === '[' || next === '{') depth++;
    else if (next === ']' || next === '}') depth--;
  }
}
