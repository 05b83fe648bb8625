import { versionOf } from '../../../rosetta/engines/soap/versions.js';
import { ROSETTA_NAMESPACE } from '../../../rosetta/engines/xml/escapes.js';
import { readGenericElement } from '../../../rosetta/engines/xml/vocabulary/generic-reader.js';
import { type ErrorCode, RosettaError } from '../../../rosetta/error.js';
import { Fault } from '../../../rosetta/fault.js';
import type { XmlElement } from '../../../rosetta/model/generic-xml.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { getOwn, isPlainObject, type PlainObject, setOwn } from '../../../rosetta/objects.js';
import { expandedName } from '../../../rosetta/xml/names.js';
import { END, START, type XmlReader } from '../../../rosetta/xml/reader.js';
import { fromWireError } from '../../errors.js';
import { SECURITY_NAMESPACE } from '../headers/username-token.js';
import { childOf, textOf } from '../message/elements.js';
import { type IncomingEnvelope, nextChild } from '../message/incoming.js';
import type { OpenValues } from '../message/open-values.js';
import { type Block, blockAt } from '../operations/operation.js';

const isOwn = ({ namespace, name }: XmlName, wanted: string): boolean =>
  namespace === ROSETTA_NAMESPACE && name === wanted;

/** The error that an envelope's Fault stands for. It is read leniently: a failing peer is no time to be strict. */
export function readFault(envelope: IncomingEnvelope, declared: readonly Block[], values: OpenValues): RosettaError {
  const readOwn = (reader: XmlReader): unknown => {
    const { depth } = reader;
    const value = nextChild(reader) ? values.read(reader) : undefined;
    reader.skipTo(depth);
    return value;
  };
  const block = envelope.blocks.find((each) => isOwn(each, 'error'));
  const wire = block && leniently(envelope.open(block), readOwn);

  const parts: XmlElement[] = [];
  let detail: PlainObject | undefined;
  envelope.readBody((reader) => {
    const { depth } = reader;
    nextChild(reader);
    forEachChild(reader, () => {
      if (reader.name.toLowerCase() === 'detail') detail = readDetail(reader, declared, readOwn);
      else parts.push(readGenericElement(reader));
    });
    reader.skipTo(depth);
  });

  const own =
    isPlainObject(wire) &&
    fromWireError({ ...wire, data: (wire.data ?? detail) && { ...(wire.data as object), ...detail } });
  return own || foreignError({ name: 'Fault', children: parts }, detail);
}

function forEachChild(reader: XmlReader, read: () => void, readText?: (text: string) => void): void {
  for (let token = reader.nextTag(); token !== END; token = reader.nextTag()) {
    if (token === START) read();
    else readText?.(reader.text);
  }
}

/** Gives undefined, with the reader back on the start tag, for an element that does not fit. */
function leniently(reader: XmlReader, read: (reader: XmlReader) => unknown): unknown {
  const start = reader.mark();
  try {
    return read(reader);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    reader.rewind(start);
    return undefined;
  }
}

function readDetail(
  reader: XmlReader,
  declared: readonly Block[],
  readOwn: (reader: XmlReader) => unknown,
): PlainObject {
  let detail: PlainObject = {};
  const others: (XmlElement | string)[] = [];
  const readEntry = (): void => {
    const block = blockAt(declared, reader);
    const isData = isOwn(reader, 'data');
    const read = block ? (): unknown => block.binding().read(reader) : readOwn;
    const value = (block && !Object.hasOwn(detail, block.name)) || isData ? leniently(reader, read) : undefined;
    if (value === undefined) others.push(readGenericElement(reader));
    else if (block) setOwn(detail, block.name, value);
    else detail = { ...detail, ...(value as object) };
  };
  forEachChild(reader, readEntry, (text) => others.push(text));
  return others.length > 0 ? { ...detail, $other: others } : detail;
}

function foreignError(fault: XmlElement, detail: PlainObject | undefined): RosettaError {
  const codes: XmlName[] = [];
  const oldCode = childOf(fault, 'faultcode');
  if (oldCode) codes.push(nameIn(oldCode));
  for (let level = childOf(fault, 'Code'); level; level = childOf(level, 'Subcode'))
    codes.push(nameIn(childOf(level, 'Value')));
  const [$code = '', ...$subcodes] = codes.map(({ namespace, name }) =>
    versionOf(namespace) ? name : expandedName(namespace, name),
  );
  const text = textOf(childOf(fault, 'faultstring') ?? childOf(childOf(fault, 'Reason'), 'Text')).trim();
  const $actor = textOf(childOf(fault, 'faultactor') ?? childOf(fault, 'Node')).trim();
  const cause = { ...detail, $code, ...($subcodes.length > 0 && { $subcodes }), ...($actor && { $actor }) };
  return new RosettaError(errorCodeOf(codes), text || `the SOAP fault ${$code}`, { delivery: 'handled', cause });
}

/** A prefix that nothing declares stays part of the name. */
function nameIn(element: XmlElement | undefined): XmlName {
  const text = textOf(element).trim();
  const colon = text.indexOf(':');
  const namespace = getOwn(element?.namespaces ?? {}, colon < 0 ? '' : text.slice(0, colon));
  return namespace === undefined ? { namespace: '', name: text } : { namespace, name: text.slice(colon + 1) };
}

function errorCodeOf(codes: readonly XmlName[]): ErrorCode {
  if (codes.some(({ namespace }) => namespace === SECURITY_NAMESPACE)) return 'denied';
  return ['MustUnderstand', 'VersionMismatch'].includes(codes[0]?.name) ? 'unsupported' : 'fault';
}
