import { expected, Fault, invalid, quote } from '../../fault.js';
import { expandedName, XSI_NAMESPACE } from '../../xml/names.js';
import { END, type XmlReader } from '../../xml/reader.js';
import type { XmlWriter } from '../../xml/writer.js';
import { includedText } from './attachments.js';

/** The current element's name, for a message. */
export const tagOf = (reader: XmlReader): string => `<${expandedName(reader.namespace, reader.name)}>`;

/** Gives faults that have no place yet the place of the element at `offset`. */
export function placed(error: unknown, reader: XmlReader, offset: number): unknown {
  if (error instanceof Fault) {
    for (const fault of [error, ...error.others]) fault.position ??= reader.position(offset);
  }
  return error;
}

/** An attribute of type xs:boolean. */
export function isTrue(text: string): boolean {
  const word = text.trim();
  if (word === 'true' || word === '1') return true;
  if (word === 'false' || word === '0') return false;
  throw expected('true or false in the attribute', text);
}

export function writeNil(writer: XmlWriter): void {
  writer.attribute(XSI_NAMESPACE, 'nil', 'true');
}

export function readNil(reader: XmlReader): null {
  if (reader.nextTag() !== END) throw invalid('is nil, so it must be empty');
  return null;
}

export function readLeafText(reader: XmlReader): string {
  const text = reader.readText() ?? includedText(reader);
  if (text === undefined) throw invalid(`expected text, found the element ${tagOf(reader)}`);
  return text;
}

export function strayText(reader: XmlReader): Fault {
  return invalid(`expected elements, found the text ${quote(reader.text.trim())}`).at(reader.position());
}
