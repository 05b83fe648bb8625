import type { Lexical, ScalarKind, ScalarType } from '../../../model/types.js';
import { compileSimple } from '../../../simple/compile.js';
import type { PrefixResolver, SimpleCodec } from '../../../simple/simple-codec.js';
import type { DateTime } from '../../../values/index.js';

type LeafReader = (text: string, prefixes: PrefixResolver) => unknown;

export function codecOf(scalar: ScalarKind, lexical?: Lexical): SimpleCodec {
  const type: ScalarType = { kind: 'scalar', scalar, lexical };
  return compileSimple({ root: type, types: {} }, type);
}

function readerOf(scalar: ScalarKind, lexical?: Lexical): LeafReader {
  const codec = codecOf(scalar, lexical);
  return (text, prefixes) => codec.parse(text, prefixes);
}

const readBigInt = readerOf('bigint');
const readDateTime = readerOf('dateTime');

// PHP labels its 64-bit integers xsd:int.
const readInt: LeafReader = (text, prefixes) => {
  const integer = readBigInt(text, prefixes);
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
};

const HELD_BY_DATE = /^\d{4}-[^.]*(?:\.\d{1,3})?Z$/;

// A Date would lose an offset, the lack of one, or a fourth fraction digit.
const readInstant: LeafReader = (text, prefixes) => {
  const dateTime = readDateTime(text, prefixes) as DateTime;
  return HELD_BY_DATE.test(String(dateTime)) ? dateTime.toDate() : dateTime;
};

const each = (names: string, read: LeafReader): [string, LeafReader][] => names.split(' ').map((name) => [name, read]);

const SAME_NAMED = [
  'boolean',
  'decimal',
  'duration',
  'date',
  'time',
  'gYear',
  'gYearMonth',
  'gMonth',
  'gMonthDay',
  'gDay',
] as const;

/** By the local name of a type in the namespace of XSD or of a SOAP encoding. */
export const LEAF_READERS: ReadonlyMap<string, LeafReader> = new Map([
  ...each('string normalizedString token language anyURI anySimpleType', (text) => text),
  ...each('Name NCName NMTOKEN ID IDREF ENTITY', (text) => text),
  ...each('int short byte unsignedInt unsignedShort unsignedByte', readInt),
  ...each(
    'long unsignedLong integer positiveInteger nonNegativeInteger negativeInteger nonPositiveInteger',
    readBigInt,
  ),
  // PHP labels its doubles xsd:float, so no digit is rounded away.
  ...each('double float', readerOf('double')),
  ...each('base64Binary base64', readerOf('bytes')),
  ['hexBinary', readerOf('bytes', 'hex')],
  ['dateTime', readInstant],
  ['QName', readerOf('qname')],
  ...SAME_NAMED.map((scalar): [string, LeafReader] => [scalar, readerOf(scalar)]),
]);
