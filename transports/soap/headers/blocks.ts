import { contractFor } from '../../../rosetta/codec.js';
import { type SoapVersion, versionOf } from '../../../rosetta/engines/soap/versions.js';
import { readDocument } from '../../../rosetta/engines/xml/document.js';
import { readGenericElement } from '../../../rosetta/engines/xml/vocabulary/generic-reader.js';
import { writeGenericElement } from '../../../rosetta/engines/xml/vocabulary/generic-writer.js';
import { expected, Fault, invalid, within } from '../../../rosetta/fault.js';
import { ANY_ELEMENT, GENERIC_XML_TYPES, type XmlElement } from '../../../rosetta/model/generic-xml.js';
import type { Model } from '../../../rosetta/model/types.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { isPlainObject, type PlainObject, setOwn } from '../../../rosetta/objects.js';
import type { Settings } from '../../../rosetta/options.js';
import { expandedName, splitExpandedName } from '../../../rosetta/xml/names.js';
import type { IncomingBlock, IncomingEnvelope } from '../message/incoming.js';
import { markMustUnderstand, type Write } from '../message/outgoing.js';
import { type Block, blockAt } from '../operations/operation.js';

/** A message's header blocks. Those that the WSDL declares are typed values, under the names of their parts. */
export interface SoapHeaders {
  [part: string]: unknown;
  /** The blocks that it does not declare. A sender may give them as XML text. */
  $other?: readonly (XmlElement | string)[];
  /** For a sender: the parts, and the local names in `$other`, that the receiver has to understand. */
  $mustUnderstand?: readonly string[];
}

export class NotUnderstood extends Fault {
  constructor(readonly block: XmlName) {
    super('unsupported', `the header <${expandedName(block.namespace, block.name)}> must be understood, and is not`);
  }
}

export interface Understanding {
  readonly declared: readonly Block[];
  /** Further blocks that the application sees to, as `local` or `{namespace}local`. */
  readonly understands: readonly string[] | undefined;
  /** Whether the transport itself sees to a block, which the application is then not given. */
  isHandled(block: XmlName): boolean;
}

const PATH = '$header';
const ELEMENT: Model = { root: { kind: 'ref', name: ANY_ELEMENT }, types: GENERIC_XML_TYPES };

function at<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw within(within(error, name), PATH);
  }
}

export function readBlocks(
  envelope: IncomingEnvelope,
  { declared, understands = [], isHandled }: Understanding,
): SoapHeaders {
  const headers: PlainObject = {};
  const others: XmlElement[] = [];
  const isUnderstood = ({ namespace, name }: IncomingBlock): boolean =>
    understands.includes(name) || understands.includes(expandedName(namespace, name));
  for (const block of envelope.blocks) {
    const part = blockAt(declared, block);
    if (part) {
      at(part.name, () => {
        if (Object.hasOwn(headers, part.name)) throw invalid('is given twice');
        setOwn(headers, part.name, part.binding().read(envelope.open(block)));
      });
    } else if (!isHandled(block)) {
      if (block.mustUnderstand && !isUnderstood(block)) throw new NotUnderstood(block);
      others.push(readGenericElement(envelope.open(block)));
    }
  }
  if (others.length > 0) headers.$other = others;
  return headers;
}

export function blockWriters(
  headers: unknown,
  declared: readonly Block[],
  version: SoapVersion,
  settings: Settings,
): Write[] {
  if (headers === undefined) return [];
  if (!isPlainObject(headers)) throw within(expected('an object of header blocks', headers), PATH);
  const { $other = [], $mustUnderstand = [], ...parts } = headers as SoapHeaders;
  if (!Array.isArray($other)) throw within(within(expected('an array', $other), '$other'), PATH);
  const writers: Write[] = [];
  for (const [name, value] of Object.entries(parts).filter(([, given]) => given !== undefined)) {
    const part = declared.find((block) => block.name === name) ?? declared.find(({ element }) => element.name === name);
    writers.push((writer) =>
      at(name, () => {
        if (!part) throw invalid(`is not a header of this message${known(declared)}; give any other in $other`);
        const demand = $mustUnderstand.includes(name) ? () => markMustUnderstand(writer, version) : undefined;
        part.binding().write(writer, value, demand);
      }),
    );
  }
  for (const given of $other) {
    writers.push((writer) =>
      at('$other', () => {
        const element = elementOf(given, settings);
        writeGenericElement(writer, inVersion(element, version, $mustUnderstand.includes(element.name)));
      }),
    );
  }
  return writers;
}

const known = (declared: readonly Block[]): string =>
  declared.length > 0 ? `, which has ${declared.map(({ name }) => name).join(', ')}` : '';

function elementOf(given: unknown, settings: Settings): XmlElement {
  if (typeof given === 'string') return readDocument(given, settings, readGenericElement);
  return contractFor(ELEMENT, settings).accept(given) as XmlElement;
}

/** A block may have been taken from a message of the other version, whose attributes would go unnoticed. */
function inVersion(element: XmlElement, version: SoapVersion, mustUnderstand: boolean): XmlElement {
  const attributes = Object.entries(element.attributes ?? {}).map(([key, value]) => {
    const { namespace, name } = splitExpandedName(key);
    return [name === 'mustUnderstand' && versionOf(namespace) ? expandedName(version.namespace, name) : key, value];
  });
  if (mustUnderstand) attributes.push([expandedName(version.namespace, 'mustUnderstand'), '1']);
  return { ...element, attributes: Object.fromEntries(attributes) };
}

/** The second's parts go before the first's, and the lists of both count. */
export function combined(first: SoapHeaders | undefined, second: SoapHeaders | undefined): SoapHeaders | undefined {
  if (!first || !second) return first ?? second;
  return {
    ...first,
    ...second,
    $other: [first.$other ?? [], second.$other ?? []].flat(),
    $mustUnderstand: [first.$mustUnderstand ?? [], second.$mustUnderstand ?? []].flat(),
  };
}
