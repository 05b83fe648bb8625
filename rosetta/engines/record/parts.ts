import { malformed, type PathSegment, within } from '../../fault.js';
import { getOwn, type PlainObject, setOwn } from '../../objects.js';
import type { FieldCodec } from './dialect.js';
import { atByte } from './offsets.js';

/** One record being read or written. */
export interface Cursor {
  readonly bytes: Buffer;
  offset: number;
  /** While writing: the way to the current item, and checks that must wait until all the bytes are there. */
  readonly path: PathSegment[];
  readonly checks: (() => void)[];
}

export interface Part {
  read(cursor: Cursor): unknown;
  write(value: unknown, cursor: Cursor): void;
}

/** A member of a group, which moves its own properties in and out of the group's value. */
export interface Slot {
  read(cursor: Cursor, target: PlainObject): void;
  write(source: PlainObject, cursor: Cursor): void;
}

export const cursorOver = (bytes: Buffer): Cursor => ({ bytes, offset: 0, path: [], checks: [] });

/** `mark` is told where the field starts. */
export function fieldPart(codec: FieldCodec, size: number, mark = { start: 0 }): Part {
  function advance(cursor: Cursor): number {
    mark.start = cursor.offset;
    cursor.offset += size;
    return mark.start;
  }
  return {
    read(cursor) {
      const { bytes } = cursor;
      const at = advance(cursor);
      try {
        if (at + size <= bytes.length) return codec.read(bytes, at);
        throw malformed(`the record has ${bytes.length} bytes, and needs ${at + size} to hold this`);
      } catch (error) {
        throw atByte(error, at);
      }
    },
    write(value, cursor) {
      const at = advance(cursor);
      try {
        codec.write(value, cursor.bytes, at);
      } catch (error) {
        throw atByte(error, at);
      }
    },
  };
}

export function slotOf(name: string, part: Part): Slot {
  return {
    read(cursor, target) {
      try {
        const value = part.read(cursor);
        if (value !== undefined) setOwn(target, name, value);
      } catch (error) {
        throw within(error, name);
      }
    },
    write: (source, cursor) => writeWithin(name, part, getOwn(source, name), cursor),
  };
}

export function writeWithin(segment: PathSegment, part: Part, value: unknown, cursor: Cursor): void {
  cursor.path.push(segment);
  try {
    part.write(value, cursor);
  } catch (error) {
    throw within(error, segment);
  }
  cursor.path.pop();
}
