import { isVariable } from '../../rosetta/engines/record/places.js';
import {
  type Filler,
  type Item,
  isLeaf,
  type Leaf,
  type Literal,
  type Member,
  type NumberStorage,
  numberKind,
  type Overlay,
  type RecordLayout,
  storedRange,
} from '../../rosetta/model/record-notes.js';
import type { Facets, Field, Model, RecordType, ScalarKind, TypeNode } from '../../rosetta/model/types.js';
import { boundText } from './filler.js';

const scalar = (kind: ScalarKind, facets?: Facets): TypeNode => ({ kind: 'scalar', scalar: kind, facets });

const LETTERS: Facets = { patterns: [{ dialect: 'xsd', source: '[\\p{L} ]*' }] };

function numberType(field: Leaf & NumberStorage): TypeNode {
  const { scale } = field;
  const [minInclusive, maxInclusive] = storedRange(field).map((bound) => boundText(bound, scale));
  const step = scale > 0 ? { fractionDigits: scale } : scale < 0 ? { multipleOf: boundText(1n, scale) } : {};
  return scalar(numberKind(field), { minInclusive, maxInclusive, ...step });
}

function typeOf(node: Item | Filler): TypeNode {
  switch (node.kind) {
    case 'group':
      return recordType(node.members);
    case 'table':
      return { kind: 'list', item: typeOf(node.entry), facets: { minLength: node.min, maxLength: node.max } };
    case 'filler':
      return scalar(node.isText ? 'string' : 'bytes', {
        minLength: node.isText ? undefined : node.size,
        maxLength: node.size,
      });
    case 'text':
      return scalar('string', { maxLength: node.size, ...(node.isAlphabetic && LETTERS) });
    // A hexadecimal COMP-1 reaches far beyond a 32-bit float.
    case 'float':
      return scalar('double');
    default:
      return numberType(node);
  }
}

function literalText(literal: Literal): string {
  if (typeof literal === 'string') return JSON.stringify(literal);
  if ('all' in literal) return `all ${JSON.stringify(literal.all)}`;
  return 'hex' in literal ? `X'${literal.hex}'` : `all X'${Buffer.of(literal.byte).toString('hex')}'`;
}

function conditionsDoc(node: Member): string | undefined {
  const rangeText = (range: readonly Literal[]): string => [...new Set(range.map(literalText))].join(' to ');
  const conditions = isLeaf(node) ? node.conditions : undefined;
  return conditions?.map(({ name, ranges }) => `${name}: ${ranges.map(rangeText).join(', ')}.`).join('\n');
}

const unusedField = (name: string, maxLength: number): Field => ({
  name,
  type: scalar('bytes', { maxLength }),
  optional: true,
});

function overlayFields({ branches, name, size }: Overlay): Field[] {
  const fields = branches.map((branch) => ({
    name: branch.name,
    type: typeOf(branch),
    optional: true,
    doc: conditionsDoc(branch),
  }));
  return branches.some((branch) => branch.size < size || isVariable(branch))
    ? [...fields, unusedField(name, size)]
    : fields;
}

function fieldsOf(node: Member): Field[] {
  if (node.kind === 'overlay') return overlayFields(node);
  const field = { name: node.name, type: typeOf(node), doc: conditionsDoc(node) };
  if (node.kind === 'filler') return [{ ...field, optional: true }];
  return [node.kind === 'table' && node.min === 0 ? { ...field, emptyWhenAbsent: true } : field];
}

function recordType(members: readonly Member[], more: readonly Field[] = []): RecordType {
  const oneofs = members
    .filter((node) => node.kind === 'overlay')
    .map(({ branches }) => ({ name: `${branches[0].name}-REDEFINES`, fields: branches.map(({ name }) => name) }));
  return { kind: 'record', fields: [...members.flatMap(fieldsOf), ...more], ...(oneofs.length > 0 && { oneofs }) };
}

export function modelFrom(layout: RecordLayout): Model {
  const root = recordType(layout.members, layout.unused ? [unusedField(layout.unused, layout.size)] : []);
  // A model is JSON data, which has no undefined properties.
  return JSON.parse(JSON.stringify({ root, types: {}, name: layout.name, record: layout }));
}
