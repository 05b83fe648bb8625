import { isAscii, isUtf8 } from 'node:buffer';
import { RosettaError } from '../rosetta/error.js';
import { formatPath, type PathSegment } from '../rosetta/fault.js';
import { encodingOf, isUtf8Name } from '../rosetta/text/decode.js';
import { asBuffer } from '../rosetta/values/base64.js';
import { pathOfMisfit } from './misfit.js';

// A service's `charset` is for text whose content type names none. But that is also how most programs send UTF-8, and
// nearly any bytes can be read in a legacy encoding.

const DECLARES_UTF_8 = /^<\?xml\s[^>]*\sencoding\s*=\s*["']utf-?8["']/i;
const DECLARATION_BYTES = 100;

/** The service's `charset`, unless the text is XML that says it is UTF-8, and is. */
export function assumedCharset(body: Uint8Array, charset: string | undefined): string | undefined {
  if (charset === undefined) return undefined;
  const declaresUtf8 = DECLARES_UTF_8.test(asBuffer(body).toString('latin1', 0, DECLARATION_BYTES));
  return declaresUtf8 && isUtf8(body) ? 'utf-8' : charset;
}

/** For a format without a declaration. Where UTF-8 and `charset` give different text, either guess could be wrong. */
export function refuseAmbiguous(body: Uint8Array, charset: string): void {
  const bytes = asBuffer(body);
  if (isAscii(bytes) || !isUtf8(bytes) || isUtf8Name(encodingOf(bytes, charset).name)) return;
  const advice = 'name its charset in the content type, as a service with the option charset does';
  throw new RosettaError('unsupported', `the text may be in UTF-8 or in ${charset} (options.charset); ${advice}`, {
    path: formatPath(pathBeyondAscii(bytes.toString())),
  });
}

function pathBeyondAscii(json: string): PathSegment[] {
  try {
    return pathOfMisfit(json, true, (text) => Buffer.byteLength(text) === text.length);
  } catch {
    // Only JSON can be searched for the field.
    return [];
  }
}
