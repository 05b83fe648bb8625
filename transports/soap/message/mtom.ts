import { randomUUID } from 'node:crypto';
import { unescape as decodePercents } from 'node:querystring';
import type { AttachmentSink, AttachmentSource } from '../../../rosetta/engines/xml/attachments.js';
import { malformed, overLimit, quote } from '../../../rosetta/fault.js';
import type { Limits } from '../../../rosetta/options.js';
import type { Payload } from '../../contract.js';
import { bareId, type MimePart, parametersOf, quoted, readMultipart, writeMultipart } from './mime.js';

/** An HTTP body, taken apart. */
export interface Unpacked {
  readonly xml: Uint8Array;
  readonly charset: string | undefined;
  /** The SOAP 1.2 counterpart of the SOAPAction header. */
  readonly action: string | undefined;
  /** Present just when the message was multipart. */
  readonly attachments?: AttachmentSource;
}

export function unpack({ contentType = '', body }: Payload, limits: Limits): Unpacked {
  const parameters = parametersOf(contentType);
  if (!/^\s*multipart\/related/i.test(contentType)) {
    return { xml: body, charset: parameters.get('charset'), action: parameters.get('action') };
  }
  const boundary = parameters.get('boundary');
  if (!boundary) throw malformed('the Content-Type of the multipart message names no boundary');
  const parts = readMultipart(body, boundary);
  const start = parameters.get('start');
  const root = start ? parts.find(({ id }) => id === bareId(start)) : parts[0];
  if (!root) throw malformed(`the multipart message has no part ${quote(start ?? '')} to hold the envelope`);
  const rootParameters = parametersOf(root.contentType);
  const inner = parametersOf(rootParameters.get('type') ?? parameters.get('start-info') ?? '');
  return {
    xml: root.body,
    charset: rootParameters.get('charset'),
    action: parameters.get('action') ?? rootParameters.get('action') ?? inner.get('action'),
    attachments: sourceOf(parts, limits),
  };
}

function sourceOf(parts: readonly MimePart[], { maxBytes }: Limits): AttachmentSource {
  const bodies = new Map<string, Uint8Array>();
  for (const { id, body } of parts) {
    if (id !== '' && bodies.has(id)) throw malformed(`two parts of the message have the Content-ID ${quote(id)}`);
    bodies.set(id, body);
  }
  // A small envelope can name one large part any number of times.
  const named = new Set<Uint8Array>();
  const maxRepeated = Math.min(maxBytes, 2 ** 20 + 16 * parts.reduce((sum, { body }) => sum + body.length, 0));
  let repeated = 0;
  return (href) => {
    const id = /^cid:(.+)/i.exec(href)?.[1];
    const body = id === undefined ? undefined : (bodies.get(decodePercents(id)) ?? bodies.get(id));
    if (!body) return undefined;
    if (named.has(body)) repeated += body.length;
    if (repeated > maxRepeated) throw overLimit(`attachments are repeated to more than ${maxRepeated} bytes`);
    named.add(body);
    return body;
  };
}

/** Gathers the attachments of a message that is being written. */
export class MtomPackage {
  private readonly token = randomUUID();
  private readonly attachments: MimePart[] = [];

  readonly sink: AttachmentSink = (body) => {
    if (body.length === 0) return undefined;
    const id = this.idOf(this.attachments.length + 1);
    this.attachments.push({ id, contentType: 'application/octet-stream', body });
    return `cid:${id}`;
  };

  /** `type` is the media type that the envelope would have on its own. */
  pack(xml: Uint8Array, type: string): Payload {
    const root = {
      id: this.idOf(0),
      contentType: `application/xop+xml; charset=utf-8; type=${quoted(type)}`,
      body: xml,
    };
    const boundary = `uuid-${this.token}`;
    return {
      contentType: `multipart/related; type="application/xop+xml"; boundary="${boundary}"; start="<${root.id}>"; start-info=${quoted(type)}`,
      body: writeMultipart([root, ...this.attachments], boundary),
    };
  }

  private idOf(index: number): string {
    return `${index}.${this.token}@rosettatype`;
  }
}
