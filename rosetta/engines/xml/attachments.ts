import { malformed, quote } from '../../fault.js';
import type { ResolvedType } from '../../model/types.js';
import { toBase64 } from '../../values/base64.js';
import { isBlank } from '../../xml/names.js';
import { END, type XmlReader } from '../../xml/reader.js';
import type { XmlWriter } from '../../xml/writer.js';

// XOP, the XML of MTOM. Attachments belong to one message, so they go with its reader or writer and not with a binding.

export const XOP_NAMESPACE = 'http://www.w3.org/2004/08/xop/include';

/** Gives the bytes that an href such as `cid:p1` names, or undefined. One href may be asked for many times. */
export type AttachmentSource = (href: string) => Uint8Array | undefined;
/** Takes the bytes of an element and gives their href, or undefined to have them written in place. */
export type AttachmentSink = (bytes: Uint8Array) => string | undefined;

const sources = new WeakMap<XmlReader, AttachmentSource>();
const sinks = new WeakMap<XmlWriter, AttachmentSink>();

export function readAttachmentsFrom(reader: XmlReader, source: AttachmentSource): void {
  sources.set(reader, source);
}

export function writeAttachmentsTo(writer: XmlWriter, sink: AttachmentSink): void {
  sinks.set(writer, sink);
}

export const isOnInclude = (reader: XmlReader): boolean =>
  reader.name === 'Include' && reader.namespace === XOP_NAMESPACE && sources.has(reader);

/** From the start tag of an xop:Include to its end tag. It stands for the attachment in base64. */
export function readInclude(reader: XmlReader): string {
  const href = reader.attributes.find(({ namespace, name }) => name === 'href' && namespace === '')?.value ?? '';
  const bytes = sources.get(reader)?.(href);
  if (!bytes) throw malformed(`the message has no attachment ${quote(href)}`).at(reader.position());
  reader.skipTo(reader.depth);
  return toBase64(bytes);
}

/** For when `readText` has met a child: if that is an xop:Include, the text that it stands for. */
export function includedText(reader: XmlReader): string | undefined {
  if (!isOnInclude(reader) || !isBlank(reader.text)) return undefined;
  const text = readInclude(reader);
  if (reader.nextTag() === END) return text;
  throw malformed('an xop:Include must be all that its element holds').at(reader.position());
}

export const isBase64 = (type: ResolvedType): boolean =>
  type.kind === 'scalar' && type.scalar === 'bytes' && type.lexical !== 'hex';

/** Writes an xop:Include in place of an element's base64 text, if the writer's sink takes the bytes. */
export function writeAttached(writer: XmlWriter, bytes: unknown): boolean {
  const href = sinks.get(writer)?.(bytes as Uint8Array);
  if (href === undefined) return false;
  writer.keepSpace();
  writer.start(XOP_NAMESPACE, 'Include', 'xop');
  writer.attribute('', 'href', href);
  writer.end();
  return true;
}
