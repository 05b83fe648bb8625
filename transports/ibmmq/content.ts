import { charactersNamed } from '../../rosetta/engines/record/characters.js';
import { RosettaError } from '../../rosetta/error.js';
import { type Fault, formatPath } from '../../rosetta/fault.js';
import type { CodecOptions } from '../../rosetta/options.js';
import { decodeText } from '../../rosetta/text/decode.js';
import { ebcdicPage } from '../../rosetta/text/ebcdic.js';
import { LITTLE_ENDIAN, parseContentType } from '../content-type.js';
import type { Service } from '../contract.js';
import { pathOfMisfit } from '../misfit.js';
import type { QueueMessage } from '../queue/index.js';
import { ENCODING, MQ, UTF_8 } from './constants.js';
import { UTF_16_CCSIDS } from './headers/rfh2.js';
import { isLittleEndian, type Shape } from './headers/structure.js';

export type Payload = Pick<QueueMessage, 'contentType' | 'body'>;

/** A payload with what MQ is told about its bytes. */
export interface Content extends Payload {
  readonly shape: Shape;
}

const CHARSETS: Readonly<Record<number, string>> = {
  367: 'US-ASCII',
  437: 'cp437',
  819: 'ISO-8859-1',
  850: 'cp850',
  912: 'ISO-8859-2',
  923: 'ISO-8859-15',
  1201: 'UTF-16BE',
  1202: 'UTF-16LE',
  1208: 'UTF-8',
  1252: 'windows-1252',
  5348: 'windows-1252',
};

/** For a CCSID that we lack, it is a name that decoding refuses. */
export function charsetOf(shape: Shape): string {
  if (UTF_16_CCSIDS.includes(shape.ccsid)) return isLittleEndian(shape) ? 'UTF-16LE' : 'UTF-16BE';
  return ebcdicPage(shape.ccsid)?.charset ?? CHARSETS[shape.ccsid] ?? `CCSID-${shape.ccsid}`;
}

const withCharset = (contentType: string, charset: string): string =>
  `${contentType.replace(/;\s*charset\s*=\s*("[^"]*"|[^;]*)/i, '')}; charset=${charset}`;

function encodeDocument(document: string, isJson: boolean, ccsid: number): Buffer {
  const characters = charactersNamed(ccsid);
  try {
    return characters.encode(document);
  } catch (error) {
    const path = pathOfMisfit(document, isJson, (text) => !faultOf(() => characters.encode(text)));
    const { code, reason } = error as Fault;
    throw new RosettaError(code, reason, { path: formatPath(path) });
  }
}

function faultOf(work: () => unknown): unknown {
  try {
    work();
    return undefined;
  } catch (error) {
    return error;
  }
}

export const ccsidOfRecords = ({ charset, codePage }: CodecOptions): number =>
  charactersNamed(charset ?? codePage ?? 37).ccsid;

function encodingOfRecords({ byteOrder, floatFormat }: CodecOptions, ccsid: number): number {
  if (byteOrder === 'little' || byteOrder === 'mixed') return ENCODING.little;
  return (floatFormat ? floatFormat === 'hex' : ebcdicPage(ccsid)) ? ENCODING.mainframe : ENCODING.big;
}

/** Text is converted to `ccsid`. A record stays in its own code page, and by default MQ is not told how to convert it. */
export function contentOf(
  { contentType = '', body }: Payload,
  { ccsid = UTF_8, messageFormat = MQ.MQFMT_NONE }: { readonly ccsid?: number; readonly messageFormat?: string },
  options: CodecOptions,
): Content {
  const { format, charset } = parseContentType(contentType);
  if (format === 'record') {
    const own = ccsidOfRecords({ charset });
    return {
      contentType,
      body,
      shape: { format: messageFormat, encoding: encodingOfRecords(options, own), ccsid: own },
    };
  }
  const isText = format === 'json' || format === 'xml' || format === 'soap';
  const shape = { format: isText ? MQ.MQFMT_STRING : MQ.MQFMT_NONE, encoding: ENCODING.big, ccsid };
  if (!isText || ccsid === UTF_8) return { contentType: contentType || undefined, body, shape };
  const name = charsetOf(shape);
  const text = decodeText(body).replace(/^(<\?xml [^>]*encoding=")UTF-8/, `$1${name}`);
  return { contentType: withCharset(contentType, name), body: encodeDocument(text, format === 'json', ccsid), shape };
}

/** A channel may have converted text, so there the CCSID goes before what the sender wrote in a content type. */
function withCcsid(declared: string | undefined, shape: Shape, { format, options }: Service): string | undefined {
  const isText = shape.format === MQ.MQFMT_STRING || shape.format === MQ.MQFMT_IMS_VAR_STRING;
  if (isText) return withCharset(declared ?? 'text/plain', charsetOf(shape));
  // Many programs leave the CCSID of a record at their queue manager's, so a code page that is configured goes first.
  const needsCodePage = format === 'record' && (options.charset ?? options.codePage) === undefined;
  return declared ?? (needsCodePage ? withCharset('application/octet-stream', charsetOf(shape)) : undefined);
}

/** The content type of a message that has arrived, with all that its descriptor says about the bytes. */
export function contentTypeOf(declared: string | undefined, shape: Shape, service: Service): string | undefined {
  const contentType = withCcsid(declared, shape, service);
  const isLittle = (shape.encoding & 0x0f) === (ENCODING.little & 0x0f);
  if (service.format !== 'record' || !isLittle || contentType?.includes(LITTLE_ENDIAN)) return contentType;
  return `${contentType ?? 'application/octet-stream'}${LITTLE_ENDIAN}`;
}
