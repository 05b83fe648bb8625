import type { Position } from '../fault.js';

const LF = 0x0a;
const CR = 0x0d;

/** Lines end with LF, CR or CR LF, and columns count characters. Both start at 1. */
export function positionAt(text: string, offset: number): Position {
  const before = Buffer.from(text.slice(0, offset));
  return advance({ line: 1, column: 1 }, before, 0, before.length);
}

function advance({ line, column }: Position, utf8: Uint8Array, start: number, end: number): Position {
  for (let at = start; at < end; at++) {
    const byte = utf8[at];
    if (byte === CR || byte === LF) {
      if (byte === CR || at === 0 || utf8[at - 1] !== CR) line++;
      column = 1;
    } else if ((byte & 0xc0) !== 0x80) column++;
  }
  return { line, column };
}

const STRIDE = 512;

/** Finds many positions in one UTF-8 text, in any order, without counting from its start each time. */
export class Locator {
  private readonly checkpoints: Position[];

  /** `start` is where the text begins, if it is part of a longer one. It must not begin between CR and LF. */
  constructor(
    private readonly utf8: Uint8Array,
    start: Position = { line: 1, column: 1 },
  ) {
    this.checkpoints = [start];
  }

  positionAt(offset: number): Position {
    const { checkpoints, utf8 } = this;
    const nearest = Math.floor(offset / STRIDE);
    for (let last = checkpoints.length - 1; last < nearest; last++) {
      checkpoints.push(advance(checkpoints[last], utf8, last * STRIDE, (last + 1) * STRIDE));
    }
    return advance(checkpoints[nearest], utf8, nearest * STRIDE, offset);
  }
}
