import type { SimpleType } from '../../../rosetta/model/resolve.js';
import type { Facets, ScalarType } from '../../../rosetta/model/types.js';
import { integerBounds } from '../../../rosetta/simple/bounds.js';
import { compact, groupBy } from '../collections.js';
import { FACETS } from '../syntax/grammar.js';
import { childrenOf, collapse, type SchemaNode, schemaError } from '../syntax/schema-node.js';
import type { SimpleDefinition } from './component.js';
import { BOUNDS, readLimits } from './facet-limits.js';
import type { SimpleValues } from './simple-values.js';
import { describeType } from './type-table.js';

const COMMON = ['pattern', 'enumeration', 'whiteSpace'];
const MEASURED = [...COMMON, 'length', 'minLength', 'maxLength'];
const ORDERED = [...COMMON, ...BOUNDS];
const NUMERIC = [...ORDERED, 'totalDigits', 'fractionDigits'];

function applicableFacets(type: SimpleType): readonly string[] {
  if (type.kind !== 'scalar') return type.kind === 'list' ? MEASURED : ['pattern', 'enumeration'];
  if (type.scalar === 'boolean') return ['pattern', 'whiteSpace'];
  if (type.scalar === 'string' || type.scalar === 'bytes' || type.scalar === 'qname') return MEASURED;
  return type.scalar === 'decimal' || isInteger(type) ? NUMERIC : ORDERED;
}

const isInteger = ({ scalar }: ScalarType): boolean => scalar === 'int' || scalar === 'bigint';

/** The base type with the facets of one xs:restriction added to its own. */
export function applyFacets(restriction: SchemaNode, base: SimpleDefinition, values: SimpleValues): SimpleType {
  const nodes = groupBy(childrenOf(restriction, ...FACETS), (facet) => facet.kind);
  const applicable = applicableFacets(base.type);
  for (const [kind, [first, second]] of nodes) {
    if (!applicable.includes(kind)) {
      throw schemaError(
        first,
        `xs:${kind} does not apply to ${describeType(base)}, which takes ${applicable.join(', ')}`,
      );
    }
    if (second && kind !== 'pattern' && kind !== 'enumeration') throw schemaError(second, `xs:${kind} is given twice`);
  }

  const facets: Facets = {
    ...base.type.facets,
    ...readLimits(restriction, base.type, values),
    ...readPatterns(nodes.get('pattern'), base.type, values),
    ...readEnumeration(nodes.get('enumeration'), base, values),
  };
  const whitespace = readWhitespace(nodes.get('whiteSpace')?.[0], base.type);
  const type = compact({ ...base.type, doc: undefined, facets: Object.keys(facets).length > 0 ? facets : undefined });
  if (type.kind !== 'scalar') return type;
  return compact({
    ...type,
    whitespace,
    scalar: isInteger(type) && !base.isLong && fits32Bits(type) ? 'int' : type.scalar,
  });
}

function fits32Bits(type: ScalarType): boolean {
  const { min, max } = integerBounds(type);
  if (min === undefined || max === undefined) return false;
  return min >= 0n ? max < 2n ** 32n : min >= -(2n ** 31n) && max < 2n ** 31n;
}

const facetValue = (facet: SchemaNode): string => facet.attributes.value ?? '';

function readPatterns(nodes: SchemaNode[] | undefined, base: SimpleType, values: SimpleValues): Facets {
  if (!nodes) return {};
  // Each is compiled alone, to point at the faulty one, and because two faulty ones can join into one that is right.
  for (const node of nodes) {
    const patterns = [{ dialect: 'xsd', source: facetValue(node) }] as const;
    values.codec(node, { kind: 'scalar', scalar: 'string', facets: { patterns } });
  }
  return { patterns: [...(base.facets?.patterns ?? []), { dialect: 'xsd', source: nodes.map(facetValue).join('|') }] };
}

function readEnumeration(nodes: SchemaNode[] | undefined, base: SimpleDefinition, values: SimpleValues): Facets {
  if (!nodes) return {};
  const texts = nodes.map((node) => values.read(node, 'enumeration value', facetValue(node), base));
  return { enumeration: [...new Set(texts.map((text) => normalize(text, whitespaceOf(base.type))))] };
}

const WHITESPACE_RULES = ['preserve', 'replace', 'collapse'];

function whitespaceOf(type: SimpleType): string {
  if (type.kind === 'union') return 'preserve';
  return type.kind === 'scalar' && type.scalar === 'string' ? (type.whitespace ?? 'preserve') : 'collapse';
}

function normalize(text: string, rule: string): string {
  if (rule === 'preserve') return text;
  return rule === 'replace' ? text.replace(/[\t\r\n]/g, ' ') : collapse(text);
}

function readWhitespace(node: SchemaNode | undefined, base: SimpleType): ScalarType['whitespace'] {
  const inherited = whitespaceOf(base);
  const rule = node ? facetValue(node) : inherited;
  if (node && WHITESPACE_RULES.indexOf(rule) < WHITESPACE_RULES.indexOf(inherited)) {
    throw schemaError(node, `xs:whiteSpace may not go back to ${rule}, because the base type has ${inherited}`);
  }
  const isString = base.kind === 'scalar' && base.scalar === 'string';
  return isString && (rule === 'replace' || rule === 'collapse') ? rule : undefined;
}
