import { isUtf8 } from 'node:buffer';
import { invalid, unsupported } from '../../fault.js';
import { CodePage, EBCDIC_CCSIDS, ebcdicPageNamed } from '../../text/ebcdic.js';

/** The encoding of a record's text. */
export interface Characters {
  readonly ccsid: number;
  readonly charset: string;
  decode(bytes: Buffer, start: number, end: number): string;
  encode(text: string): Buffer;
}

const firstCodePoints = (length: number): number[] => Array.from({ length }, (_, codePoint) => codePoint);

function checking(page: Characters, isValid: (bytes: Buffer) => boolean): Characters {
  return {
    ccsid: page.ccsid,
    charset: page.charset,
    encode: (text) => page.encode(text),
    decode(bytes, start, end) {
      if (isValid(bytes.subarray(start, end))) return page.decode(bytes, start, end);
      throw invalid(`expected ${page.charset} text, found ${hexOf(bytes, start, end - start)}`);
    },
  };
}

const UTF_8: Characters = {
  ccsid: 1208,
  charset: 'UTF-8',
  decode: (bytes, start, end) => bytes.toString('utf8', start, end),
  encode(text) {
    if (!text.isWellFormed()) throw unsupported('UTF-8 cannot hold half of a surrogate pair');
    return Buffer.from(text);
  },
};

const isSevenBit = (bytes: Buffer): boolean => bytes.every((byte) => byte < 0x80);

/** The encoding that a CCSID or a charset's name stands for. */
export function charactersNamed(name: string | number): Characters {
  const text = String(name);
  const ebcdic = ebcdicPageNamed(text);
  if (ebcdic) return ebcdic;
  if (/^(367|(us-)?ascii)$/i.test(text))
    return checking(new CodePage(367, 'US-ASCII', firstCodePoints(128)), isSevenBit);
  if (/^(819|iso[-_]?8859[-_]?1|latin-?1)$/i.test(text)) return new CodePage(819, 'ISO-8859-1', firstCodePoints(256));
  if (/^(1208|utf-?8)$/i.test(text)) return checking(UTF_8, isUtf8);
  const known = `${EBCDIC_CCSIDS.join(', ')}, ascii, iso-8859-1 and utf-8`;
  throw unsupported(`records cannot be in the code page ${JSON.stringify(text)}; there are ${known}`);
}

const MAX_SHOWN = 40;

/** Bytes as COBOL writes them. */
export function hexOf(bytes: Buffer, start: number, size: number): string {
  const shown = bytes.toString('hex', start, start + Math.min(size, MAX_SHOWN)).toUpperCase();
  return `X'${shown}'${size > MAX_SHOWN ? '...' : ''}`;
}
