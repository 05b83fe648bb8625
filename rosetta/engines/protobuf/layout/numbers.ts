import { RosettaError } from '../../../error.js';
import { MAX_FIELD_NUMBER } from '../wire/tags.js';
import type { FieldLayout } from './layout.js';

export const FINGERPRINT_NUMBER = MAX_FIELD_NUMBER;
/** For a record's other properties. It is out of the way, so that adding a field does not move it. */
export const REST_NUMBER = MAX_FIELD_NUMBER - 1;

/** Protobuf keeps these for its own use. */
export const isReserved = (number: number): boolean => number >= 19_000 && number <= 19_999;

export interface UnnumberedField extends Omit<FieldLayout, 'number' | 'positional'> {
  /** The number that the schema, or the wire format itself, gives it. */
  readonly pinned?: number;
}

/** The one place where fields and the members of a oneof get their numbers, until a lock says otherwise. */
export function numberFields(message: string, fields: readonly UnnumberedField[], highest: number): FieldLayout[] {
  const taken = pinnedNumbers(message, fields, highest);
  let last = 0;
  return fields.map(({ pinned, ...field }, index) => {
    if (pinned !== undefined) return { ...field, number: pinned, positional: false };
    last = Math.max(last, index) + 1;
    while (taken.has(last) || isReserved(last)) last++;
    return { ...field, number: last, positional: true };
  });
}

function pinnedNumbers(message: string, fields: readonly UnnumberedField[], highest: number): Map<number, string> {
  const owners = new Map<number, string>();
  for (const { pinned, key } of fields) {
    if (pinned === undefined || key === undefined) continue;
    const refuse = (why: string): RosettaError =>
      new RosettaError('schema', `${message}.${key} cannot have the Protobuf field number ${pinned}: ${why}`);
    if (!Number.isInteger(pinned) || pinned < 1 || pinned > highest || isReserved(pinned)) {
      throw refuse(`numbers run from 1 to ${highest}, without 19000 to 19999`);
    }
    if (owners.has(pinned)) throw refuse(`${owners.get(pinned)} has it`);
    owners.set(pinned, key);
  }
  return owners;
}
