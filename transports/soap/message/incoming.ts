import { ENVELOPE_DEPTH } from '../../../rosetta/engines/soap/envelope.js';
import { type SoapVersion, versionOf } from '../../../rosetta/engines/soap/versions.js';
import { readAttachmentsFrom } from '../../../rosetta/engines/xml/attachments.js';
import { isEncodingStyle } from '../../../rosetta/engines/xml/encoded/marks.js';
import { elementLimits } from '../../../rosetta/engines/xml/encoded/native.js';
import { isTrue, strayText, tagOf } from '../../../rosetta/engines/xml/markup.js';
import { Fault, malformed } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import type { Settings } from '../../../rosetta/options.js';
import { XSI_NAMESPACE } from '../../../rosetta/xml/names.js';
import { openXml, START, TEXT, type XmlMark, type XmlReader } from '../../../rosetta/xml/reader.js';
import { assumedCharset } from '../../unlabelled-text.js';
import type { Unpacked } from './mtom.js';

/** A header block that is meant for us. */
export interface IncomingBlock extends XmlName {
  readonly mustUnderstand: boolean;
  readonly mark: XmlMark;
}

/** The root is an Envelope, but of no version that we know. */
export class VersionMismatch extends Fault {}

const OUR_ROLES = new Set([
  '',
  'http://schemas.xmlsoap.org/soap/actor/next',
  'http://www.w3.org/2003/05/soap-envelope/role/next',
  'http://www.w3.org/2003/05/soap-envelope/role/ultimateReceiver',
]);

/** The Envelope, the Body and an operation's wrapper. */
const WRAPPERS = ENVELOPE_DEPTH + 1;

export function nextChild(reader: XmlReader): boolean {
  const token = reader.nextTag();
  if (token === TEXT) throw strayText(reader);
  return token === START;
}

const hasEncodingStyle = ({ attributes }: XmlReader): boolean =>
  attributes.some((attribute) => isEncodingStyle(attribute) && attribute.value !== '');

/** An envelope that has been read as far as routing needs. Its parts can then be read in any order. */
export class IncomingEnvelope {
  readonly version: SoapVersion;
  readonly blocks: IncomingBlock[] = [];
  /** The Body's first child. */
  readonly first: XmlName | undefined;
  /** That child, or an element around it, has an encodingStyle. */
  readonly isEncoded: boolean;
  private readonly reader: XmlReader;
  private readonly body: XmlMark;

  constructor(
    readonly message: Unpacked,
    private readonly settings: Settings,
    limits = { ...settings.limits, maxDepth: settings.limits.maxDepth + WRAPPERS },
  ) {
    const charset = message.charset ?? assumedCharset(message.xml, settings.charset);
    const reader = openXml(message.xml, { limits, charset });
    this.reader = reader;
    if (message.attachments) readAttachmentsFrom(reader, message.attachments);
    // node-soap's server writes xsi:nil, and never declares the prefix.
    reader.assumePrefix('xsi', XSI_NAMESPACE);
    reader.nextTag();
    this.version = this.readVersion();
    const isEncoded = hasEncodingStyle(reader);
    let hasChild = nextChild(reader);
    if (hasChild && this.isOn('Header')) {
      while (nextChild(reader)) this.noteBlock();
      hasChild = nextChild(reader);
    }
    if (!hasChild || !this.isOn('Body'))
      throw this.refusal(`expected the Body, found ${hasChild ? tagOf(reader) : 'none'}`);
    this.body = reader.mark();
    const isBodyEncoded = hasEncodingStyle(reader);
    this.first = nextChild(reader) ? { namespace: reader.namespace, name: reader.name } : undefined;
    this.isEncoded = isEncoded || isBodyEncoded || hasEncodingStyle(reader);
  }

  get isFault(): boolean {
    return this.first?.name === 'Fault' && this.first.namespace === this.version.namespace;
  }

  /** Gives the reader, on the block's start tag. */
  open({ mark }: IncomingBlock): XmlReader {
    this.reader.rewind(mark);
    return this.reader;
  }

  /** `read` goes from the Body's start tag to its end tag. The rest of the document is then checked. */
  readBody<Value>(read: (reader: XmlReader) => Value): Value {
    const { reader } = this;
    reader.rewind(this.body);
    const value = read(reader);
    if (nextChild(reader)) throw this.refusal(`expected nothing after the Body, found ${tagOf(reader)}`);
    reader.finish();
    return value;
  }

  /** The same envelope for a value without a schema, whose depth is counted in arrays and objects. */
  withoutSchema(): IncomingEnvelope {
    return new IncomingEnvelope(this.message, this.settings, elementLimits(this.settings.limits, WRAPPERS + 1));
  }

  private readVersion(): SoapVersion {
    const { reader } = this;
    if (reader.hasDoctype) throw this.refusal('a SOAP message must not have a DOCTYPE');
    const version = reader.name === 'Envelope' ? versionOf(reader.namespace) : undefined;
    if (version) return version;
    const Refusal = reader.name === 'Envelope' ? VersionMismatch : Fault;
    throw new Refusal('malformed', `expected a SOAP 1.1 or 1.2 Envelope, found ${tagOf(reader)}`).at(reader.position());
  }

  private noteBlock(): void {
    const { reader } = this;
    let mustUnderstand = false;
    let role = '';
    // Either version's attribute counts: a sender who mixed them up still meant it.
    for (const { name, value } of reader.attributes.filter(({ namespace }) => versionOf(namespace))) {
      if (name === 'mustUnderstand') mustUnderstand = isTrue(value);
      else if (name === 'actor' || name === 'role') role = value.trim();
    }
    const { namespace, name, depth } = reader;
    if (OUR_ROLES.has(role)) this.blocks.push({ namespace, name, mustUnderstand, mark: reader.mark() });
    reader.skipTo(depth);
  }

  private isOn(name: string): boolean {
    return this.reader.name === name && this.reader.namespace === this.version.namespace;
  }

  private refusal(reason: string): Fault {
    return malformed(reason).at(this.reader.position());
  }
}
