import { malformed, quote, unsupported } from '../../../rosetta/fault.js';
import { asBuffer, fromBase64 } from '../../../rosetta/values/base64.js';

export interface MimePart {
  /** Its Content-ID, without the angle brackets. */
  readonly id: string;
  readonly contentType: string;
  readonly body: Uint8Array;
}

const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

// A peer sends the same one with every message.
let latest = { contentType: '', parameters: new Map<string, string>() };

/** The parameters of a Content-Type, by their names in lower case. */
export function parametersOf(contentType: string): ReadonlyMap<string, string> {
  if (contentType === latest.contentType) return latest.parameters;
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of contentType.matchAll(PARAMETER)) {
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare);
  }
  latest = { contentType, parameters };
  return parameters;
}

export const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export const bareId = (contentId: string): string => contentId.trim().replace(/^<(.*)>$/, '$1');

const [TAB, LF, CR, SPACE, DASH] = Buffer.from('\t\n\r -');

/** MIME ignores the letter case. zeep does not, and strips line ends off a part that is `binary` in lower case. */
const encodingOf = (body: Uint8Array): string =>
  [body[0], body.at(-1)].some((byte) => byte === CR || byte === LF) ? 'Binary' : 'binary';

export function writeMultipart(parts: readonly MimePart[], boundary: string): Buffer {
  const chunks = parts.flatMap(({ id, contentType, body }) => [
    Buffer.from(
      `--${boundary}\r\nContent-Type: ${contentType}\r\nContent-Transfer-Encoding: ${encodingOf(body)}\r\nContent-ID: <${id}>\r\n\r\n`,
    ),
    body,
    Buffer.from('\r\n'),
  ]);
  return Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]);
}

export function readMultipart(message: Uint8Array, boundary: string): MimePart[] {
  const bytes = asBuffer(message);
  const delimiter = Buffer.from(`--${boundary}`, 'latin1');
  const parts: MimePart[] = [];
  let partStart: number | undefined;
  // Some peers end their lines with a bare LF. For all others, an LF before the boundary is data.
  let lineEndLength = 2;
  for (let at = bytes.indexOf(delimiter); at >= 0; at = bytes.indexOf(delimiter, at + delimiter.length)) {
    if (at > 0 && bytes[at - 1] !== LF) continue;
    if (partStart !== undefined && lineEndLength === 2 && bytes[at - 2] !== CR) continue;
    let end = at + delimiter.length;
    const isLast = bytes[end] === DASH && bytes[end + 1] === DASH;
    while (bytes[end] === SPACE || bytes[end] === TAB) end++;
    const hasCr = bytes[end] === CR;
    if (!isLast && bytes[hasCr ? end + 1 : end] !== LF) continue;
    if (partStart === undefined) lineEndLength = hasCr ? 2 : 1;
    else parts.push(readPart(bytes.subarray(partStart, at - lineEndLength)));
    if (isLast) return parts;
    partStart = end + (hasCr ? 2 : 1);
  }
  throw malformed(`the multipart message ends before its closing boundary ${quote(boundary)}`);
}

function readPart(bytes: Buffer): MimePart {
  const lines: string[] = [];
  let at = 0;
  while (at < bytes.length) {
    const end = bytes.indexOf(LF, at);
    if (end < 0) throw malformed('a part of the multipart message has no empty line after its headers');
    const line = bytes.toString('latin1', at, end).replace(/\r$/, '');
    at = end + 1;
    if (line === '') break;
    if (lines.length > 0 && /^[ \t]/.test(line)) lines[lines.length - 1] += line;
    else lines.push(line);
  }
  const header = (name: string): string =>
    lines
      .find((line) => line.toLowerCase().startsWith(`${name}:`))
      ?.slice(name.length + 1)
      .trim() ?? '';
  return {
    id: bareId(header('content-id')),
    contentType: header('content-type'),
    body: decoded(bytes.subarray(at), header('content-transfer-encoding').toLowerCase()),
  };
}

function decoded(body: Buffer, encoding: string): Buffer {
  if (['', 'binary', '8bit', '7bit'].includes(encoding)) return body;
  if (encoding !== 'base64') throw unsupported(`the Content-Transfer-Encoding ${quote(encoding)} is not supported`);
  const bytes = fromBase64(body.toString('latin1').replace(/\s/g, ''));
  if (!bytes) throw malformed('a part of the multipart message is said to be base64, and is not');
  return bytes;
}
