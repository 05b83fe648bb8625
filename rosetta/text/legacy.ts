import { createRequire } from 'node:module';
import { TextDecoder } from 'node:util';
import type Iconv from 'iconv-lite';
import { quote, unsupported } from '../fault.js';
import { ebcdicPageNamed } from './ebcdic.js';
import { byWholeCharacters, type PartDecoder } from './part-decoder.js';
import { REPLACEMENT, WrongBytes } from './wrong-bytes.js';

const LATIN_1 = /^(iso[-_]?8859[-_]?1|latin-?1)$/i;
/** Names that iconv-lite knows, but that are not character sets or whose errors it does not report. */
const NOT_A_CHARSET = /base64|hex|binary|internal|utf|ucs|cesu/i;
const NO_SUCH_CHARACTER = 'it has bytes that stand for no character in that encoding';
const LONGEST_CHARACTER = 4;

/** For anything but the Unicode encodings. ISO-8859-1 is itself, and not windows-1252 as it is in browsers. */
export function legacyDecoder(charset: string): PartDecoder {
  if (LATIN_1.test(charset)) return (bytes) => bytes.toString('latin1');
  const ebcdic = ebcdicPageNamed(charset);
  if (ebcdic) return (bytes) => ebcdic.decode(bytes);
  const iconv: typeof Iconv = createRequire(import.meta.url)('iconv-lite');
  const isKnown = !NOT_A_CHARSET.test(charset.replace(/[\W_]/g, '')) && iconv.encodingExists(charset);
  if (!isKnown) return icuDecoder(charset);

  // iconv-lite's own decoders lose text when a part begins inside a character beyond U+FFFF.
  function wholeLength(bytes: Buffer): number {
    for (let end = bytes.length; end >= 0 && end > bytes.length - LONGEST_CHARACTER; end--) {
      const decoder = iconv.getDecoder(charset);
      decoder.write(bytes.subarray(0, end));
      if (!decoder.end()) return end;
    }
    return bytes.length;
  }
  return byWholeCharacters(wholeLength, (bytes) => {
    const text = iconv.decode(bytes, charset);
    // GB18030 has a U+FFFD of its own, which encodes back to the bytes that it came from.
    const isGenuine = text.includes(REPLACEMENT) && /18030/.test(charset) && iconv.encode(text, charset).equals(bytes);
    return isGenuine ? text : withoutReplacement(text, charset);
  });
}

/** For the few that iconv-lite lacks, such as ISO-2022-JP. */
function icuDecoder(charset: string): PartDecoder {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset);
  } catch (error) {
    throw unsupported(`the encoding ${quote(charset)} is not supported`)
      .at({ line: 1, column: 1 })
      .because(error);
  }
  return (bytes, isLast) => withoutReplacement(decoder.decode(bytes, { stream: !isLast }), charset);
}

function withoutReplacement(text: string, charset: string): string {
  const index = text.indexOf(REPLACEMENT);
  if (index >= 0) throw new WrongBytes(charset, NO_SUCH_CHARACTER, text.slice(0, index));
  return text;
}
