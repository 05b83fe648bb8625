import { asPublicError, codecFor } from '../../rosetta/codec.js';
import { describe, type Fault, malformed, quote, unsupported, within } from '../../rosetta/fault.js';
import { isPlainObject, type PlainObject, setOwn } from '../../rosetta/objects.js';
import { settingsFrom } from '../../rosetta/options.js';
import { fromBase64 } from '../../rosetta/values/base64.js';
import { openXml } from '../../rosetta/xml/reader.js';
import { readTree, type XmlNode } from '../../rosetta/xml/tree.js';
import { XmlWriter } from '../../rosetta/xml/writer.js';
import { hasSurrogates } from './text.js';

// Over STOMP, ActiveMQ gives and takes a MapMessage as XStream's XML. Its JSON would turn the string "007" into 7.
// On our side a MapMessage is MessagePack, which has just its types.

export const MAP_TRANSFORMATION = 'jms-map-xml';

const READERS = new Map<string, (text: string) => unknown>([
  ['string', String],
  ['char', (text) => text || '\0'],
  ...['byte', 'short', 'int', 'float', 'double'].map((name) => [name, Number] as const),
  ['long', BigInt],
  ['boolean', (text) => text === 'true'],
  ['byte-array', (text) => fromBase64(text.replace(/\s/g, ''))],
  ['null', () => null],
]);

// It happens to values and not to keys, and also between Java programs.
const GARBLED_CHARACTER = '\ufffd\ufffd';
const garbling = (): Fault => unsupported('ActiveMQ turns a character beyond U+FFFF in a MapMessage into two U+FFFD');

function valueIn({ name, text, attributes }: XmlNode): unknown {
  const value = attributes.length === 0 ? READERS.get(name)?.(text) : undefined;
  if (value === undefined) throw malformed(`a MapMessage holds a ${quote(name)}, which cannot be read`);
  return value;
}

export function mapToMessagePack(xml: Uint8Array): Uint8Array {
  const map: PlainObject = {};
  const root = readTree(openXml(xml, settingsFrom()));
  for (const { children } of root.children) {
    if (root.name !== 'map' || children.length !== 2) throw malformed('a MapMessage must hold pairs');
    const key = String(valueIn(children[0]));
    try {
      const value = valueIn(children[1]);
      if (typeof value === 'string' && value.includes(GARBLED_CHARACTER)) throw garbling();
      setOwn(map, key, value);
    } catch (error) {
      throw within(error, key);
    }
  }
  return codecFor('msgpack', undefined).encode(map);
}

function javaValue(value: unknown): [type: string, text: string] {
  if (value === null) return ['null', ''];
  // The broker would accept it, and pass the XML on as a TextMessage.
  if (value instanceof Uint8Array) throw unsupported('ActiveMQ takes no bytes in a MapMessage over STOMP');
  if (typeof value === 'string' && (hasSurrogates(value) || value.includes(GARBLED_CHARACTER))) throw garbling();
  if (typeof value === 'string' || typeof value === 'boolean') return [typeof value, String(value)];
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return ['long', String(value)];
  if (typeof value !== 'number') throw unsupported(`a MapMessage cannot hold ${describe(value)}`);
  if (Object.is(value, -0)) return ['double', '-0.0'];
  return [Object.is(value | 0, value) ? 'int' : 'double', String(value)];
}

/** It throws a RosettaError that names the field which a MapMessage cannot hold. */
export function messagePackToMap(bytes: Uint8Array): string {
  try {
    const map = bytes.length === 0 ? undefined : codecFor('msgpack', undefined).decode(bytes);
    if (!isPlainObject(map)) throw unsupported(`a MapMessage needs an object, found ${describe(map)}`);
    const writer = new XmlWriter({});
    writer.start('', 'map');
    for (const [key, value] of Object.entries(map)) writeEntry(writer, key, value);
    writer.end();
    return writer.toString();
  } catch (error) {
    throw asPublicError(error);
  }
}

function writeEntry(writer: XmlWriter, key: string, value: unknown): void {
  try {
    if (key === '') throw unsupported('a MapMessage has no empty key');
    writer.start('', 'entry');
    writer.element('', 'string', key);
    writer.element('', ...javaValue(value));
    writer.end();
  } catch (error) {
    throw within(error, key);
  }
}
