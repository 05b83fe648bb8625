import { RosettaError } from '../../rosetta/error.js';
import { Fault } from '../../rosetta/fault.js';
import { isSimple, resolve } from '../../rosetta/model/resolve.js';
import type { Model, ScalarKind, ScalarType, TypeNode } from '../../rosetta/model/types.js';
import { compileSimple } from '../../rosetta/simple/compile.js';
import { Decimal } from '../../rosetta/values/index.js';
import { isXmlText } from '../../rosetta/xml/names.js';
import { randomValues } from '../random/index.js';
import { integerRange, isInteger } from '../ranges.js';

/** A value, and the words for the values that it stands for. */
export interface Sample {
  readonly label: string;
  readonly value: unknown;
}

const ORDINARY = 'ordinary values';
const NOT_XML = 'characters that XML lacks';
const LONE_SURROGATES = 'lone surrogates';

const samples = (...entries: [string, unknown][]): Sample[] => entries.map(([label, value]) => ({ label, value }));

const FLOATS = samples(
  [ORDINARY, 0.5],
  ['numbers with more digits than 32 bits hold', Math.PI],
  ['numbers too large for 32 bits', 1e300],
  ['-0', -0],
  ['NaN', Number.NaN],
  ['infinities', Infinity],
);

/** Values at the edges of each kind, plainest first. What a format does with them is never written down, but tried. */
const EDGES: Partial<Record<ScalarKind, readonly Sample[]>> = {
  string: samples([ORDINARY, 'a'], [NOT_XML, '\0'], [LONE_SURROGATES, '\ud800']),
  float: FLOATS,
  double: FLOATS,
  instant: samples(
    [ORDINARY, new Date('2025-01-31T09:30:00Z')],
    ['fractions of a second', new Date('2025-01-31T09:30:00.250Z')],
    ['years outside 1 to 9999', new Date('+010000-01-01T00:00:00Z')],
  ),
  dateTime: samples(
    [ORDINARY, '2025-01-31T09:30:00Z'],
    ['times with an offset', '2025-01-31T09:30:00+02:00'],
    ['times without an offset', '2025-01-31T09:30:00'],
    ['fractions of a nanosecond', '2025-01-31T09:30:00.0000000001Z'],
    ['years outside 1 to 9999', '10000-01-01T00:00:00Z'],
  ),
  duration: samples(
    [ORDINARY, 'PT1S'],
    ['months and years', 'P1M'],
    ['days', 'P1D'],
    ['fractions of a nanosecond', 'PT0.0000000001S'],
  ),
};

export const KEY_SAMPLES = samples(
  ['the key $rt', '$rt'],
  [`keys with ${NOT_XML}`, '\0'],
  [`keys with ${LONE_SURROGATES}`, '\ud800'],
);

export const ANY_SAMPLES = samples(
  ['undefined', undefined],
  ['null', null],
  ['-0', -0],
  ['NaN', Number.NaN],
  ['infinities', Infinity],
  ['bigints', 5n],
  ['integers past 64 bits', 2n ** 70n],
  [NOT_XML, '\0'],
  [LONE_SURROGATES, '\ud800'],
  ['bytes', Buffer.from('a')],
  ['Dates on a whole second', new Date(0)],
  ['other Dates', new Date(250)],
  ['exact types', new Decimal('1.0')],
  ['Map and other classes', new Map()],
);

/** A model of one type alone. An ID or a reference to one has no document there, so it is only a name. */
export function standalone(model: Model, node: TypeNode): Model {
  function detached(part: TypeNode): TypeNode {
    const type = resolve(model, part);
    if (!isSimple(type)) return part;
    if (type.kind === 'list') return { ...type, item: detached(type.item) };
    if (type.kind === 'union') return { ...type, members: type.members.map(detached) };
    return compileSimple(model, type).identifiers ? { ...type, lexical: 'NCName' } : type;
  }
  return { root: detached(node), types: model.types };
}

/** Some values of a type, or none if none can be found. */
export function someValues(model: Model, type: TypeNode, count: number): unknown[] {
  try {
    return randomValues(standalone(model, type), { seed: 1, count });
  } catch (error) {
    if (error instanceof RosettaError && error.code === 'unsupported') return [];
    throw error;
  }
}

/** The edges of its kind that a type allows. The first sample is an ordinary value. */
export function scalarSamples(model: Model, type: ScalarType): Sample[] {
  const edges = allowed(model, type, isInteger(type) ? integerEdges(type) : (EDGES[type.scalar] ?? []));
  if (edges[0]?.label === ORDINARY && !type.facets?.patterns) return edges;
  const values = someValues(model, type, type.scalar === 'string' ? 8 : 1);
  const found = values.find((value) => typeof value !== 'string' || isXmlText(value)) ?? values[0];
  if (found === undefined) return edges;
  if (typeof found !== 'string')
    return isInteger(type) && edges.length > 0 ? edges : [{ label: ORDINARY, value: found }, ...edges];
  // The awkward characters are put in a text that already has the right length and form.
  const variants = (EDGES.string ?? [])
    .slice(1)
    .flatMap(({ label, value }) =>
      samples([label, found], [label, value], [label, value + found.slice(1)], [label, found + value]).filter(
        (sample) => (sample.value as string).includes(value as string),
      ),
    );
  return [{ label: ORDINARY, value: found }, ...allowed(model, type, variants)];
}

function integerEdges(type: ScalarType): Sample[] {
  const { min = -(2n ** 70n), max = 2n ** 70n } = integerRange(type);
  const nearest = min > 0n ? min : max < 0n ? max : 0n;
  const listed = type.facets?.enumeration?.map(BigInt) ?? [];
  return [nearest, ...listed, 2n ** 31n, -(2n ** 31n) - 1n, 2n ** 63n, max, min].map((value) => ({
    label: widthOf(value),
    value: type.scalar === 'int' ? Number(value) : value,
  }));
}

function widthOf(value: bigint): string {
  if (BigInt.asIntN(32, value) === value) return ORDINARY;
  if (BigInt.asIntN(64, value) === value) return 'integers past 32 signed bits';
  return BigInt.asUintN(64, value) === value ? 'integers from 2^63' : 'integers past 64 bits';
}

export function allowed(model: Model, type: ScalarType, candidates: readonly Sample[]): Sample[] {
  const codec = compileSimple(model, type);
  return candidates.flatMap(({ label, value }) => {
    if (model.xml && typeof value === 'string' && !isXmlText(value)) return [];
    try {
      return { label, value: codec.accept(value) };
    } catch (error) {
      if (error instanceof Fault) return [];
      throw error;
    }
  });
}
