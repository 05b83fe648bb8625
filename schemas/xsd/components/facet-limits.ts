import type { SimpleType } from '../../../rosetta/model/resolve.js';
import type { Facets, ScalarType } from '../../../rosetta/model/types.js';
import { childOf, childrenOf, type SchemaNode, schemaError } from '../syntax/schema-node.js';
import type { SimpleValues } from './simple-values.js';

export const BOUNDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'] as const;
const COUNTS = ['minLength', 'maxLength', 'totalDigits', 'fractionDigits'] as const;

type Bound = (typeof BOUNDS)[number];
type Count = (typeof COUNTS)[number];
type Limits = { [Name in Bound]?: string } & { [Name in Count]?: number };

/** The lengths, digits and bounds of one xs:restriction. They may only narrow the base, and must not cross. */
export function readLimits(restriction: SchemaNode, base: SimpleType, values: SimpleValues): Facets {
  const counts = readCounts(restriction, base);
  return base.kind === 'scalar' ? { ...counts, ...readBounds(restriction, base, values) } : counts;
}

function readCounts(restriction: SchemaNode, base: SimpleType): Limits {
  const limits: Limits = {};
  const isInteger = base.kind === 'scalar' && (base.scalar === 'int' || base.scalar === 'bigint');
  const inherited: Facets = { ...base.facets, ...(isInteger && { fractionDigits: 0 }) };
  for (const node of childrenOf(restriction, 'length', ...COUNTS)) {
    const count = Math.min(Math.abs(Number(node.attributes.value)), Number.MAX_SAFE_INTEGER);
    for (const name of node.kind === 'length' ? (['minLength', 'maxLength'] as const) : [node.kind as Count]) {
      const narrower = name === 'minLength' ? Math.max : Math.min;
      const before = inherited[name] ?? count;
      if (narrower(before, count) !== count) throw widens(node, name, before);
      limits[name] = narrower(limits[name] ?? count, count);
    }
    const {
      minLength = 0,
      maxLength = Infinity,
      fractionDigits = 0,
      totalDigits = Infinity,
    } = { ...inherited, ...limits };
    if (minLength > maxLength) throw crosses(node, `minLength ${minLength}`, `maxLength ${maxLength}`);
    if (fractionDigits > totalDigits)
      throw crosses(node, `fractionDigits ${fractionDigits}`, `totalDigits ${totalDigits}`);
  }
  if (isInteger) delete limits.fractionDigits;
  return limits;
}

function readBounds(restriction: SchemaNode, base: ScalarType, values: SimpleValues): Limits {
  const limits: Limits = {};
  const unbounded: ScalarType = { kind: 'scalar', scalar: base.scalar === 'int' ? 'bigint' : base.scalar };
  for (const node of childrenOf(restriction, ...BOUNDS)) {
    const name = node.kind as Bound;
    const text = values.read(node, name, node.attributes.value ?? '', { type: unbounded });
    const isMin = name.startsWith('min');
    for (const other of BOUNDS) {
      const limit = limits[other] ?? base.facets?.[other];
      if (limit === undefined) continue;
      const isSameSide = other.startsWith('min') === isMin;
      if (isSameSide && childOf(restriction, other) && other !== name) {
        throw schemaError(node, `xs:${name} and xs:${other} may not be given together; remove one of them`);
      }
      // Dates and durations are only partly ordered, so this asks for proof of a conflict and not of its absence.
      const clashesWhenEqual = isSameSide
        ? other.endsWith('Exclusive') && name.endsWith('Inclusive')
        : other.endsWith('Exclusive') !== name.endsWith('Exclusive');
      const beyond = `${other.startsWith('min') ? 'max' : 'min'}${clashesWhenEqual ? 'Inclusive' : 'Exclusive'}`;
      if (!values.accepts(node, { ...unbounded, facets: { [beyond]: limit } }, text)) continue;
      if (isSameSide) throw widens(node, other, limit);
      const [own, opposite] = [`${name} ${text}`, `${other} ${limit}`];
      throw isMin ? crosses(node, own, opposite) : crosses(node, opposite, own);
    }
    limits[name] = text;
  }
  return limits;
}

const widens = (node: SchemaNode, inherited: string, limit: string | number): Error =>
  schemaError(node, `xs:${node.kind} ${node.attributes.value} allows more than the base type's ${inherited} ${limit}`);

const crosses = (node: SchemaNode, lower: string, upper: string): Error =>
  schemaError(node, `${lower} and ${upper} contradict each other`);
