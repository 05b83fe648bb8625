import { createRequire } from 'node:module';
import { TextDecoder } from 'node:util';
import type Iconv from 'iconv-lite';
import { quote, unsupported } from '../fault.js';
import { ebcdicPageNamed } from './ebcdic.js';
import { REPLACEMENT, wrongBytes } from './wrong-bytes.js';

const LATIN_1 = /^(iso[-_]?8859[-_]?1|latin-?1)$/i;
/** Names that iconv-lite knows, but that are not character sets or whose errors it does not report. */
const NOT_A_CHARSET = /base64|hex|binary|internal|utf|ucs|cesu/i;
const NO_SUCH_CHARACTER = 'it has bytes that stand for no character in that encoding';

/** Decodes anything but the Unicode encodings. ISO-8859-1 is itself, and not windows-1252 as it is in browsers. */
export function decodeLegacy(bytes: Buffer, charset: string): string {
  if (LATIN_1.test(charset)) return bytes.toString('latin1');
  const ebcdic = ebcdicPageNamed(charset);
  if (ebcdic) return ebcdic.decode(bytes);
  const iconv: typeof Iconv = createRequire(import.meta.url)('iconv-lite');
  const isKnown = !NOT_A_CHARSET.test(charset.replace(/[\W_]/g, '')) && iconv.encodingExists(charset);
  if (!isKnown) return decodeWithIcu(bytes, charset);

  const text = iconv.decode(bytes, charset);
  const index = text.indexOf(REPLACEMENT);
  // GB18030 has a U+FFFD of its own, which encodes back to the bytes that it came from.
  if (index < 0 || (/18030/.test(charset) && iconv.encode(text, charset).equals(bytes))) return text;
  throw wrongBytes(charset, NO_SUCH_CHARACTER, text.slice(0, index));
}

/** For the few that iconv-lite lacks, such as ISO-2022-JP. */
function decodeWithIcu(bytes: Buffer, charset: string): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset);
  } catch (error) {
    throw unsupported(`the encoding ${quote(charset)} is not supported`)
      .at({ line: 1, column: 1 })
      .because(error);
  }
  const text = decoder.decode(bytes);
  const index = text.indexOf(REPLACEMENT);
  if (index >= 0) throw wrongBytes(charset, NO_SUCH_CHARACTER, text.slice(0, index));
  return text;
}
