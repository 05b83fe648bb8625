const BATCH = 1024;

/** Joins any number of small strings. With `+=`, V8 keeps a node of 32 bytes for each until the text is used. */
export class Pieces {
  private joined = '';
  private batch: string[] = [];

  add(piece: string): void {
    if (piece === '' || this.batch.push(piece) < BATCH) return;
    this.joined += this.batch.join('');
    this.batch = [];
  }

  toString(): string {
    return this.joined + this.batch.join('');
  }
}

/**
 * As `text.replace` with a global pattern that matches no empty text. That gathers all matches before it replaces one,
 * which takes a hundred bytes for each.
 */
export function replaceEach(text: string, pattern: RegExp, replace: (match: RegExpExecArray) => string): string {
  pattern.lastIndex = 0;
  let match = pattern.exec(text);
  if (!match) return text;
  const pieces = new Pieces();
  let end = 0;
  for (; match; match = pattern.exec(text)) {
    pieces.add(text.slice(end, match.index));
    end = pattern.lastIndex;
    pieces.add(replace(match));
  }
  pieces.add(text.slice(end));
  return pieces.toString();
}
