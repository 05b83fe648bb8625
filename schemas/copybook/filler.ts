import { scaledText } from '../../rosetta/engines/record/numbers.js';
import { type Filler, isNumber, type Leaf, storedRange } from '../../rosetta/model/record-notes.js';
import { Decimal } from '../../rosetta/values/decimal.js';
import { fractionDigits } from '../../rosetta/values/digits.js';
import type { Entry } from './entries.js';
import { schemaError } from './token.js';

/** What a FILLER holds when the sender does not say: its VALUE, if it has one. */
export function initialOf({ values, at }: Entry, field: Leaf): Filler['initial'] {
  const [literal] = values?.[0] ?? [];
  if (literal === undefined) return undefined;
  const misfit = (): Error => schemaError(at, 'the VALUE of this FILLER does not fit it');
  const { name, offset, size } = field;
  if (typeof literal === 'object' && 'byte' in literal) return literal.byte;
  if (typeof literal === 'object' && 'hex' in literal) {
    if (literal.hex.length > size * 2) throw misfit();
    const bytes = Buffer.from(literal.hex, 'hex');
    return bytes.length === size && bytes.every((byte) => byte === bytes[0]) ? bytes[0] : { hex: literal.hex };
  }
  const text = typeof literal === 'string' ? literal : literal.all;
  const number = field.kind === 'text' ? undefined : Decimal.fromNumberText(text);
  if (!number) {
    if (text.length > size) throw misfit();
    const filled = typeof literal === 'string' ? text : ''.padEnd(size, text);
    return { field: field.kind === 'text' ? field : { kind: 'text', name, offset, size }, text: filled };
  }
  if (isNumber(field)) {
    const [min, max] = storedRange(field).map((bound) => boundText(bound, field.scale));
    const isExact = fractionDigits(number.text) <= Math.max(field.scale, 0);
    if (!isExact || number.compare(min) < 0 || number.compare(max) > 0) throw misfit();
  }
  return { field, text: number.text };
}

/** A stored integer as the number that it stands for. */
export function boundText(stored: bigint, scale: number): string {
  if (stored === 0n) return '0';
  return scaledText({ isNegative: stored < 0n, digits: String(stored < 0n ? -stored : stored) }, scale);
}
