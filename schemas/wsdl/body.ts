import { versionOf } from '../../rosetta/engines/soap/versions.js';
import type { XmlBinding } from '../../rosetta/engines/xml/binding.js';
import { strayText, tagOf } from '../../rosetta/engines/xml/markup.js';
import { type Fault, invalid } from '../../rosetta/fault.js';
import type { XmlName } from '../../rosetta/model/xml-notes.js';
import { expandedName } from '../../rosetta/xml/names.js';
import { START, TEXT, type XmlReader } from '../../rosetta/xml/reader.js';
import type { XmlWriter } from '../../rosetta/xml/writer.js';
import type { SoapMessage } from './types.js';

export interface PartBinding extends XmlBinding {
  /** `addAttributes` is called while the start tag is open, for such as mustUnderstand. */
  write(writer: XmlWriter, value: unknown, addAttributes?: () => void): void;
}

export interface BodyLayout extends SoapMessage {
  /** Its element is read under whatever name it has. */
  readonly hasAnyName: boolean;
}

const SECURITY_UTILITY = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd';

/** An attribute that SOAP or a signature puts on an element, and that is no part of its value. */
export const isEnvelopeAttribute = ({ namespace, name }: XmlName): boolean =>
  versionOf(namespace) !== undefined || (namespace === SECURITY_UTILITY && name === 'Id');

/** Moves to the next child, or else to the parent's end tag. */
export function nextChild(reader: XmlReader): boolean {
  const token = reader.nextTag();
  if (token === TEXT) throw strayText(reader);
  return token === START;
}

export function notInBody({ namespace, name }: XmlName, reader: XmlReader, isOnChild: boolean): Fault {
  const found = isOnChild ? tagOf(reader) : 'nothing';
  return invalid(`expected <${expandedName(namespace, name)}> in the Body, found ${found}`).at(reader.position());
}

export const extraInBody = (reader: XmlReader): Fault =>
  invalid(`expected one element in the Body, found ${tagOf(reader)} as well`).at(reader.position());
