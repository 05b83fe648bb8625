import type { Enum } from 'protobufjs';
import { INTEGER_TYPES } from '../../rosetta/engines/protobuf/wire/scalars.js';
import type { ProtoEnum, ProtoInteger, ProtoKey } from '../../rosetta/model/proto-notes.js';
import type { ScalarKind, ScalarType, TypeNode } from '../../rosetta/model/types.js';
import { WRAPPERS } from './built-in.js';
import { docOf } from './comments.js';

const scalar = (kind: ScalarKind, more?: Partial<ScalarType>): ScalarType => ({
  kind: 'scalar',
  scalar: kind,
  ...more,
});

const range = (min: number | bigint, max: number | bigint): Partial<ScalarType> => ({
  facets: { minInclusive: String(min), maxInclusive: String(max) },
});

export const SCALARS: ReadonlyMap<string, ScalarType> = new Map([
  ['string', scalar('string')],
  ['bytes', scalar('bytes')],
  ['bool', scalar('boolean')],
  ['double', scalar('double')],
  ['float', scalar('float', { proto: 'float' })],
  ...Object.entries(INTEGER_TYPES).map(([name, { min, max }]): [string, ScalarType] => [
    name,
    scalar(name.endsWith('32') ? 'int' : 'bigint', { ...range(min, max), proto: name as ProtoInteger }),
  ]),
]);

/** The types of google.protobuf that have a value of their own, by name. Any other is an ordinary message. */
export const WELL_KNOWN: ReadonlyMap<string, TypeNode> = new Map<string, TypeNode>([
  ['Timestamp', scalar('dateTime', { protoForm: { form: 'timestamp' } })],
  ['Duration', scalar('duration', { protoForm: { form: 'duration' } })],
  ['Value', { kind: 'any' }],
  ['NullValue', { kind: 'null' }],
  ['Struct', { kind: 'map', value: { kind: 'any' } }],
  ['ListValue', { kind: 'list', item: { kind: 'any' } }],
  ...[...WRAPPERS].map(([name, type]): [string, TypeNode] => [
    name,
    { ...(SCALARS.get(type) as ScalarType), protoForm: { form: 'wrapper' } },
  ]),
]);

/** Each number has one spelling, so that it arrives as it was sent: its first name or, lacking one, itself. */
export function enumType(definition: Enum, name: string, open: boolean): TypeNode {
  const firstNames = new Map<number, string>();
  const aliases: string[] = [];
  for (const [label, number] of Object.entries(definition.values)) {
    if (firstNames.has(number)) aliases.push(`For the alias ${label}, use ${firstNames.get(number)}.`);
    else firstNames.set(number, label);
  }
  const values = [...firstNames].map(([number, label]) => ({
    name: label,
    number,
    ...docOf(definition.comments[label]),
  }));
  const protoForm: ProtoEnum = { form: 'enum', name, values, open, ...docOf(definition.comment) };
  const names = scalar('string', { facets: { enumeration: [...firstNames.values()] } });
  const notes = { protoForm, ...docOf(definition.comment, ...aliases) };
  if (!open) return { ...names, ...notes };
  return { kind: 'union', simple: true, members: [names, ...rangesAround([...firstNames.keys()])], ...notes };
}

function rangesAround(numbers: readonly number[]): ScalarType[] {
  const limits = [-(2 ** 31) - 1, ...numbers.toSorted((one, other) => one - other), 2 ** 31];
  return limits
    .slice(1)
    .flatMap((above, index) => (above - limits[index] > 1 ? [scalar('int', range(limits[index] + 1, above - 1))] : []));
}

/** The one text of each key of this type. */
export function keyType(type: ProtoKey): ScalarType {
  if (type === 'bool') return scalar('string', { facets: { enumeration: ['false', 'true'] } });
  const { min, max } = INTEGER_TYPES[type];
  const source = `0|${oneUpTo(max)}${min < 0n ? `|-(${oneUpTo(-min)})` : ''}`;
  return scalar('string', { facets: { patterns: [{ dialect: 'xsd', source }] } });
}

/** A pattern for the numbers with fewer digits than `max`, those that first differ by a lower digit, and `max`. */
function oneUpTo(max: bigint): string {
  const digits = String(max);
  const lower = [...digits].flatMap((digit, at) => {
    const least = at === 0 ? 1 : 0;
    if (Number(digit) <= least) return [];
    return `${digits.slice(0, at)}[${least}-${Number(digit) - 1}][0-9]{${digits.length - at - 1}}`;
  });
  return [`[1-9][0-9]{0,${digits.length - 2}}`, ...lower, digits].join('|');
}
