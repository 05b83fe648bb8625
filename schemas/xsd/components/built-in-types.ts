import { ANY_CONTENT } from '../../../rosetta/model/generic-xml.js';
import type { SimpleType } from '../../../rosetta/model/resolve.js';
import type { Lexical, ScalarKind, ScalarType } from '../../../rosetta/model/types.js';
import type { Wildcard } from '../../../rosetta/model/xml-notes.js';
import { XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import { compact } from '../collections.js';
import type { ComplexDefinition, SimpleDefinition, TypeDefinition } from './component.js';
import { groupTerm } from './terms.js';

const ANYTHING: Wildcard = { namespaces: [], except: true, process: 'lax' };

export const ANY_TYPE: ComplexDefinition = {
  variety: 'complex',
  key: ANY_CONTENT,
  name: { namespace: XSD_NAMESPACE, name: 'anyType' },
  derivation: 'restriction',
  abstract: false,
  final: [],
  block: [],
  attributes: new Map(),
  anyAttribute: ANYTHING,
  mixed: true,
  content: groupTerm('sequence', [{ kind: 'wildcard', wildcard: ANYTHING, min: 0, max: Infinity }]),
};

const types = new Map<string, TypeDefinition>([['anyType', ANY_TYPE]]);

/** By local name. */
export const BUILT_IN_TYPES: ReadonlyMap<string, TypeDefinition> = types;

function define(name: string, baseName: string, type: SimpleType): SimpleDefinition {
  const definition: SimpleDefinition = {
    variety: 'simple',
    key: `xs:${name}`,
    name: { namespace: XSD_NAMESPACE, name },
    base: types.get(baseName),
    derivation: 'restriction',
    final: [],
    type,
    holdsQName: type.kind === 'scalar' && type.scalar === 'qname',
    holdsList: type.kind === 'list',
    isLong: name === 'long' || name === 'unsignedLong',
  };
  types.set(name, definition);
  return definition;
}

const scalar = (kind: ScalarKind, more?: Partial<ScalarType>): ScalarType => ({
  kind: 'scalar',
  scalar: kind,
  ...more,
});
const token = (lexical: Lexical): ScalarType => scalar('string', { lexical, whitespace: 'collapse' });
const integer = (kind: ScalarKind, min?: bigint, max?: bigint): ScalarType =>
  scalar(kind, { facets: compact({ minInclusive: min?.toString(), maxInclusive: max?.toString() }) });
const signed = (bits: bigint): ScalarType =>
  integer(bits > 32n ? 'bigint' : 'int', -(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const unsigned = (bits: bigint): ScalarType => integer(bits > 32n ? 'bigint' : 'int', 0n, 2n ** bits - 1n);

export const ANY_SIMPLE_TYPE = define('anySimpleType', 'anyType', scalar('string'));

const TEMPORAL = ['dateTime', 'date', 'time', 'gYear', 'gYearMonth', 'gMonth', 'gMonthDay', 'gDay'] as const;
for (const kind of ['string', 'boolean', 'float', 'double', 'decimal', 'duration', ...TEMPORAL] as const) {
  define(kind, 'anySimpleType', scalar(kind));
}
define('hexBinary', 'anySimpleType', scalar('bytes', { lexical: 'hex' }));
define('base64Binary', 'anySimpleType', scalar('bytes'));
define('anyURI', 'anySimpleType', token('anyURI'));
define('QName', 'anySimpleType', scalar('qname'));
define('NOTATION', 'anySimpleType', scalar('qname'));

define('normalizedString', 'string', scalar('string', { whitespace: 'replace' }));
define('token', 'normalizedString', scalar('string', { whitespace: 'collapse' }));
for (const name of ['language', 'Name', 'NMTOKEN'] as const) define(name, 'token', token(name));
define('NCName', 'Name', token('NCName'));
for (const name of ['ID', 'IDREF', 'ENTITY'] as const) define(name, 'NCName', token(name));
for (const [name, item] of Object.entries({ NMTOKENS: 'xs:NMTOKEN', IDREFS: 'xs:IDREF', ENTITIES: 'xs:ENTITY' })) {
  define(name, 'anySimpleType', {
    kind: 'list',
    item: { kind: 'ref', name: item },
    simple: true,
    facets: { minLength: 1 },
  });
}

define('integer', 'decimal', scalar('bigint'));
define('nonPositiveInteger', 'integer', integer('bigint', undefined, 0n));
define('negativeInteger', 'nonPositiveInteger', integer('bigint', undefined, -1n));
define('nonNegativeInteger', 'integer', integer('bigint', 0n));
define('positiveInteger', 'nonNegativeInteger', integer('bigint', 1n));
define('long', 'integer', signed(64n));
define('int', 'long', signed(32n));
define('short', 'int', signed(16n));
define('byte', 'short', signed(8n));
define('unsignedLong', 'nonNegativeInteger', unsigned(64n));
define('unsignedInt', 'unsignedLong', unsigned(32n));
define('unsignedShort', 'unsignedInt', unsigned(16n));
define('unsignedByte', 'unsignedShort', unsigned(8n));
