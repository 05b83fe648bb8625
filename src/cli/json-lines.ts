import { RosettaError } from '../../rosetta/error.js';

export interface JsonText {
  readonly bytes: Buffer;
  /** Where it starts in its file. */
  readonly line: number;
}

const LF = 0x0a;

const isBlank = (bytes: Buffer): boolean => bytes.every((byte) => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d));

function isWholeJson(bytes: Buffer): boolean {
  try {
    JSON.parse(bytes.toString().trim());
    return true;
  } catch {
    return false;
  }
}

/** The lines that are not blank. With `mayBeOne`, a first line that is not whole JSON starts a single document. */
export async function* jsonTexts(
  chunks: AsyncIterable<Buffer>,
  maxBytes: number,
  mayBeOne: boolean,
): AsyncGenerator<JsonText> {
  let parts: Buffer[] = [];
  let size = 0;
  let line = 1;
  let shape: 'unknown' | 'lines' | 'document' = mayBeOne ? 'unknown' : 'lines';
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; ) {
      const lineEnd = shape === 'document' ? -1 : chunk.indexOf(LF, start);
      const end = lineEnd < 0 ? chunk.length : lineEnd + 1;
      parts.push(chunk.subarray(start, end));
      size += end - start;
      start = end;
      if (size > maxBytes)
        throw new RosettaError('limit', `it has more than ${maxBytes} bytes (--max-bytes)`, { line, column: 1 });
      if (lineEnd < 0) continue;
      const bytes = Buffer.concat(parts);
      if (!isBlank(bytes)) {
        if (shape === 'unknown') shape = isWholeJson(bytes) ? 'lines' : 'document';
        if (shape === 'document') continue;
        yield { bytes: bytes.subarray(0, -1), line };
      }
      [parts, size] = [[], 0];
      line++;
    }
  }
  const bytes = Buffer.concat(parts);
  if (!isBlank(bytes)) yield { bytes, line };
}
