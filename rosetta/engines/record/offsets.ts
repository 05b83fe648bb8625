import { Fault, type PathSegment } from '../../fault.js';
import type { Member } from '../../model/record-notes.js';
import { getOwn, isPlainObject } from '../../objects.js';
import { isVariable } from './places.js';

/** The same fault, saying where in the record it is. */
export function atByte(error: unknown, offset: number): unknown {
  if (!(error instanceof Fault)) return error;
  const placed = new Fault(error.code, `${error.reason} (at byte ${offset})`).because(error.cause);
  placed.segments.push(...error.segments);
  return placed;
}

function partOf(value: unknown, segment: PathSegment): unknown {
  if (typeof segment === 'number') return Array.isArray(value) ? value[segment] : undefined;
  return isPlainObject(value) ? getOwn(value, segment) : undefined;
}

/** The bytes that a value takes. It need not be valid. */
export function lengthOf(node: Member, value: unknown): number {
  if (!isVariable(node)) return node.size;
  if (node.kind === 'group') return membersLength(node.members, value);
  if (node.kind !== 'table' || !Array.isArray(value)) return 0;
  return entriesLength(node.entry, value, node.counter === undefined ? node.max : Math.min(value.length, node.max));
}

const membersLength = (members: readonly Member[], value: unknown): number =>
  members.reduce((sum, member) => sum + lengthOf(member, partOf(value, member.name)), 0);

function entriesLength(entry: Member, entries: unknown, count: number): number {
  if (!isVariable(entry)) return entry.size * count;
  let length = 0;
  for (let index = 0; index < count; index++) length += lengthOf(entry, partOf(entries, index));
  return length;
}

/** Where the field at a path lies in a value's record, or undefined if it has no place. */
export function offsetOf(node: Member, value: unknown, [segment, ...rest]: readonly PathSegment[]): number | undefined {
  if (segment === undefined) return 0;
  const after = (length: number, inner: Member): number | undefined => {
    const offset = offsetOf(inner, partOf(value, segment), rest);
    return offset === undefined ? undefined : length + offset;
  };
  if (node.kind === 'table' && typeof segment === 'number') {
    return after(entriesLength(node.entry, value, segment), node.entry);
  }
  if (node.kind !== 'group') return undefined;
  for (const [index, member] of node.members.entries()) {
    const inner = (member.kind === 'overlay' ? member.branches : [member]).find(({ name }) => name === segment);
    if (inner) return after(membersLength(node.members.slice(0, index), value), inner);
  }
  return undefined;
}
