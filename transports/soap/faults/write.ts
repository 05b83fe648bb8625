import type { SoapVersion } from '../../../rosetta/engines/soap/versions.js';
import { escapeText, ROSETTA_NAMESPACE } from '../../../rosetta/engines/xml/escapes.js';
import type { RosettaError } from '../../../rosetta/error.js';
import { expected, within } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import type { PlainObject } from '../../../rosetta/objects.js';
import { isNCName, isXmlText, splitExpandedName, XML_NAMESPACE } from '../../../rosetta/xml/names.js';
import { toWireError } from '../../errors.js';
import type { OpenValues } from '../message/open-values.js';
import type { EnvelopeWriter, Write } from '../message/outgoing.js';
import type { Block } from '../operations/operation.js';

export type FaultClass = 'Sender' | 'Receiver' | 'MustUnderstand' | 'VersionMismatch';

export interface OutgoingFault {
  readonly status: number;
  /** For WS-Addressing, where the WSDL gives one. */
  readonly action: string | undefined;
  /** Tells our own dispatchers what a Fault has no place for. Others pass it over. */
  readonly header: Write;
  readonly body: Write;
}

export interface FaultContext {
  readonly version: SoapVersion;
  readonly declared: readonly Block[];
  readonly values: OpenValues;
  /** In place of the one that follows from the error. */
  readonly faultClass?: FaultClass;
}

const SENDER_CODES = ['malformed', 'invalid', 'unsupported', 'limit', 'not_found', 'denied'];
const OLD_NAMES: Readonly<Record<string, string>> = { Sender: 'Client', Receiver: 'Server' };
const CLASSES = new Map<unknown, FaultClass>([
  ['Client', 'Sender'],
  ['Sender', 'Sender'],
  ['Server', 'Receiver'],
  ['Receiver', 'Receiver'],
]);

export function faultFor(error: RosettaError, context: FaultContext): OutgoingFault {
  const { version, declared, values } = context;
  const { data, ...wire } = toWireError(error);
  const cause = data as PlainObject | undefined;
  const usual = context.faultClass ?? (SENDER_CODES.includes(error.code) ? 'Sender' : 'Receiver');
  const faultClass = CLASSES.get(cause?.$code) ?? usual;
  const ownCode = cause?.$code === undefined || CLASSES.has(cause.$code) ? undefined : codeName(cause.$code);

  const block = cause && declared.find(({ name }) => Object.hasOwn(cause, name));
  const rest = cause && Object.fromEntries(Object.entries(cause).filter(([key]) => key !== block?.name));
  const isShown = rest !== undefined && !block && Object.keys(rest).some((key) => key !== '$code');
  const writeOwn = (writer: EnvelopeWriter, name: string, value: unknown): void => {
    writer.start(ROSETTA_NAMESPACE, name);
    values.write(writer, 'value', value);
    writer.end();
  };
  const detail: Write | undefined = block
    ? (writer) => writeDeclared(writer, block, cause)
    : isShown
      ? (writer) => writeOwn(writer, 'data', cause)
      : undefined;

  const text = wire.path ? `${wire.path}: ${wire.detail}` : wire.detail;
  const parts = { faultClass, ownCode, text: isXmlText(text) ? text : escapeText(text), detail };
  return {
    status: version.name === '1.2' && faultClass === 'Sender' ? 400 : 500,
    action: block?.action,
    header: (writer) => writeOwn(writer, 'error', rest && !isShown ? { ...wire, data: rest } : wire),
    body: (writer) => (version.name === '1.1' ? writeOldFault : writeNewFault)(writer, version, parts),
  };
}

function writeDeclared(writer: EnvelopeWriter, { name, binding }: Block, cause: PlainObject): void {
  try {
    binding().write(writer, cause[name]);
  } catch (error) {
    throw within(error, name);
  }
}

function codeName(code: unknown): XmlName {
  const name = typeof code === 'string' ? splitExpandedName(code) : undefined;
  if (name && isNCName(name.name)) return name;
  throw within(expected('a fault code, as local or {namespace}local', code), '$code');
}

interface FaultParts {
  readonly faultClass: FaultClass;
  readonly ownCode: XmlName | undefined;
  readonly text: string;
  readonly detail: Write | undefined;
}

function writeCode(writer: EnvelopeWriter, element: XmlName, code: XmlName): void {
  writer.start(element.namespace, element.name);
  writer.text(writer.qualify(code.namespace, code.name));
  writer.end();
}

function writeDetail(writer: EnvelopeWriter, namespace: string, name: string, detail: Write | undefined): void {
  if (!detail) return;
  writer.start(namespace, name);
  detail(writer);
  writer.end();
}

function writeOldFault(writer: EnvelopeWriter, { namespace }: SoapVersion, parts: FaultParts): void {
  const { faultClass, ownCode, text, detail } = parts;
  writer.start(namespace, 'Fault');
  writeCode(
    writer,
    { namespace: '', name: 'faultcode' },
    ownCode ?? { namespace, name: OLD_NAMES[faultClass] ?? faultClass },
  );
  writer.element('', 'faultstring', text);
  writeDetail(writer, '', 'detail', detail);
  writer.end();
}

function writeNewFault(writer: EnvelopeWriter, { namespace }: SoapVersion, parts: FaultParts): void {
  const { faultClass, ownCode, text, detail } = parts;
  const value = { namespace, name: 'Value' };
  writer.start(namespace, 'Fault');
  writer.start(namespace, 'Code');
  writeCode(writer, value, { namespace, name: faultClass });
  writeDetail(writer, namespace, 'Subcode', ownCode && (() => writeCode(writer, value, ownCode)));
  writer.end();
  writer.start(namespace, 'Reason');
  writer.start(namespace, 'Text');
  writer.attribute(XML_NAMESPACE, 'lang', 'en');
  writer.text(text);
  writer.end();
  writer.end();
  writeDetail(writer, namespace, 'Detail', detail);
  writer.end();
}
