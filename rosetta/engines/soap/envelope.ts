import { type Fault, malformed, unsupported } from '../../fault.js';
import { START, TEXT, type XmlReader } from '../../xml/reader.js';
import type { XmlWriter } from '../../xml/writer.js';
import { isEncodingStyle } from '../xml/encoded/marks.js';
import { isTrue, placed, tagOf } from '../xml/markup.js';
import { readFault } from './fault.js';
import { type SoapVersion, versionOf } from './versions.js';

/** The Envelope and the Body. They do not count towards a payload's depth. */
export const ENVELOPE_DEPTH = 2;

export function writeEnvelope(writer: XmlWriter, { namespace }: SoapVersion, writeBody: () => void): void {
  writer.preferPrefixes({ [namespace]: 'soap' });
  writer.start(namespace, 'Envelope');
  writer.start(namespace, 'Body');
  writeBody();
  writer.end();
  writer.end();
}

export interface BodyContext {
  readonly version: SoapVersion;
  /** The body element, or an element around it, has an encodingStyle. */
  readonly isEncoded: boolean;
}

/** Each function goes from an element's start tag to its end tag. */
export interface EnvelopeHandlers<Value> {
  body(context: BodyContext): Value;
  /** For header blocks that need not be understood. Without it they are passed over, as SOAP allows. */
  optionalHeader?(): void;
  /** Whether a further child of the Body is there only to be linked to. */
  isLinkTarget?(): boolean;
}

/** Reads an envelope of either version that has one body element. A Fault is thrown. */
export function readEnvelope<Value>(reader: XmlReader, handlers: EnvelopeHandlers<Value>): Value {
  if (reader.hasDoctype) throw refusal(reader, 'a SOAP message must not have a DOCTYPE');
  const version = reader.name === 'Envelope' ? versionOf(reader.namespace) : undefined;
  if (!version) throw refusal(reader, `expected a SOAP 1.1 or 1.2 Envelope, found ${tagOf(reader)}`);
  const isOn = (name: string): boolean => reader.name === name && reader.namespace === version.namespace;
  let isEncoded = hasEncodingStyle(reader);

  let hasChild = nextChild(reader);
  if (hasChild && isOn('Header')) {
    while (nextChild(reader)) readHeader(reader, handlers);
    hasChild = nextChild(reader);
  }
  if (!hasChild || !isOn('Body'))
    throw refusal(reader, `expected the Body, found ${hasChild ? tagOf(reader) : 'none'}`);
  isEncoded ||= hasEncodingStyle(reader);

  if (!nextChild(reader)) throw refusal(reader, 'expected one element in the Body, found none');
  if (isOn('Fault')) throw readFault(reader, version);
  const value = handlers.body({ version, isEncoded: isEncoded || hasEncodingStyle(reader) });
  for (; nextChild(reader); reader.skipTo(reader.depth)) {
    if (handlers.isLinkTarget?.()) continue;
    throw unsupported(`expected one element in the Body, found ${tagOf(reader)} as well`).at(reader.position());
  }
  if (nextChild(reader)) throw refusal(reader, `expected nothing after the Body, found ${tagOf(reader)}`);
  return value;
}

function readHeader(reader: XmlReader, { optionalHeader }: EnvelopeHandlers<unknown>): void {
  const { offset, depth } = reader;
  try {
    // Either version's attribute counts: a sender who mixed them up still meant it.
    const demand = reader.attributes.find(({ namespace, name }) => name === 'mustUnderstand' && versionOf(namespace));
    if (demand && isTrue(demand.value)) throw unsupported(`the header ${tagOf(reader)} must be understood, and is not`);
  } catch (error) {
    throw placed(error, reader, offset);
  }
  if (optionalHeader) optionalHeader();
  else reader.skipTo(depth);
}

const hasEncodingStyle = (reader: XmlReader): boolean =>
  reader.attributes.some((attribute) => isEncodingStyle(attribute) && attribute.value !== '');

const refusal = (reader: XmlReader, reason: string): Fault => malformed(reason).at(reader.position());

function nextChild(reader: XmlReader): boolean {
  const token = reader.nextTag();
  if (token === TEXT) throw refusal(reader, 'a SOAP envelope has no text of its own');
  return token === START;
}
