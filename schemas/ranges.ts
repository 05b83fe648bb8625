import type { ScalarType } from '../rosetta/model/types.js';
import { integerBounds } from '../rosetta/simple/bounds.js';
import { primitiveOf } from '../rosetta/simple/primitives/index.js';

export type Side = 'min' | 'max';

export interface Bound {
  readonly text: string;
  readonly isExclusive: boolean;
}

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export const isInteger = ({ scalar }: ScalarType): boolean => scalar === 'int' || scalar === 'bigint';

/** The least and the greatest value of an integer type. One that is held as a number ends at the safe integers. */
export function integerRange(type: ScalarType): { min?: bigint; max?: bigint } {
  const { min, max } = integerBounds(type);
  if (type.scalar !== 'int') return { min, max };
  return { min: min === undefined || min < -SAFE ? -SAFE : min, max: max === undefined || max > SAFE ? SAFE : max };
}

/** The bounds on one side, without one that the other makes needless. */
export function boundsOf(type: ScalarType, side: Side): Bound[] {
  if (isInteger(type)) {
    const limit = integerRange(type)[side];
    return limit === undefined ? [] : [{ text: String(limit), isExclusive: false }];
  }
  const bounds = [false, true].flatMap((isExclusive) => {
    const text = type.facets?.[`${side}${isExclusive ? 'Exclusive' : 'Inclusive'}`];
    return text === undefined ? [] : [{ text, isExclusive }];
  });
  const strictest = bounds.find((bound) => bounds.every((other) => implies(type, side, bound, other)));
  return strictest ? [strictest] : bounds;
}

/** Whether every value within `narrow` is sure to be within `wide`. */
export function implies(type: ScalarType, side: Side, narrow: Bound, wide: Bound): boolean {
  const {
    normalize,
    read,
    readBound = read,
    compare,
  } = primitiveOf(isInteger(type) ? { kind: 'scalar', scalar: 'bigint' } : type);
  const order =
    narrow.text === wide.text ? 0 : compare?.(readBound(normalize(narrow.text)), readBound(normalize(wide.text)));
  return order === 0 ? narrow.isExclusive || !wide.isExclusive : order === (side === 'min' ? 1 : -1);
}
