import { invalid, quote } from '../../../fault.js';
import type { ValueConstraint } from '../../../model/xml-notes.js';
import type { SimpleCodec } from '../../../simple/simple-codec.js';
import { includedText } from '../attachments.js';
import type { Reading } from './reading.js';

export function checkFixed(codec: SimpleCodec, value: unknown, fixed: string, text: string): void {
  if (codec.key(value) !== codec.key(codec.parse(fixed))) {
    throw invalid(`expected the fixed value ${quote(fixed)}, found ${quote(text)}`);
  }
}

/** Reads simple content. An empty element has its default or fixed value. */
export function readSimpleContent(reading: Reading, codec: SimpleCodec, constraint: ValueConstraint): unknown {
  const { reader, node } = reading;
  const text = reader.readText() ?? includedText(reader);
  if (text === undefined) throw invalid(`expected text, found the element <${reader.name}>`).at(reader.position());
  const { fixed } = constraint;
  const implied = text === '' ? (fixed ?? constraint.default) : undefined;
  const value = implied === undefined ? codec.parse(text, reader) : codec.parse(implied);
  if (fixed !== undefined) checkFixed(codec, value, fixed, text);
  if (codec.identifiers !== undefined) codec.identifiers(value, (kind, name) => reading.noteIdentifier(kind, name));
  if (node !== undefined) node.text = { key: codec.key(value), value };
  return value;
}

/** A nil element must be empty, without even white space. */
export function readNothing(reading: Reading): void {
  if (reading.reader.readText() !== '') throw invalid('is nil, so it may have no content');
  if (reading.node) reading.node.text = 'nil';
}
