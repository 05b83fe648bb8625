import { RosettaError } from '../../rosetta/error.js';
import { Fault } from '../../rosetta/fault.js';
import { encodingOf, isUtf8Name } from '../../rosetta/text/decode.js';
import type { PartDecoder } from '../../rosetta/text/part-decoder.js';
import { utf8Converter } from '../../rosetta/text/utf8-converter.js';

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

const LONGEST_MARK = 4;

/** Only the start of a file shows its encoding, and in most of them a line does not end with the byte LF. */
export async function* inUtf8(chunks: AsyncIterable<Buffer>, charset: string | undefined): AsyncGenerator<Buffer> {
  let head: Buffer = Buffer.alloc(0);
  let convert: PartDecoder<Buffer> | undefined;
  let lineEnds = 0;
  function converted(chunk: Buffer, isLast: boolean): Buffer {
    if (convert) return convert(chunk, isLast);
    head = Buffer.concat([head, chunk]);
    if (head.length < LONGEST_MARK && !isLast) return Buffer.alloc(0);
    const { name, markLength } = encodingOf(head, charset);
    const start = head.subarray(markLength);
    // UTF-8 is checked a line at a time, so that a bad line does not hide the others.
    convert = isUtf8Name(name) ? (bytes) => bytes : utf8Converter(name, start);
    return convert(start, isLast);
  }
  try {
    for await (const chunk of chunks) {
      const bytes = converted(chunk, false);
      for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) lineEnds++;
      yield bytes;
    }
    yield converted(Buffer.alloc(0), true);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new RosettaError(error.code, error.reason, { line: lineEnds + (error.position?.line ?? 1) });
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
