import { type Leaf, type NumberStorage, numberKind } from '../../model/record-notes.js';
import { Decimal } from '../../values/decimal.js';
import { type Dialect, type FieldCodec, wouldChange } from './dialect.js';
import { binaryCodec, isZero, packedCodec, type Stored, zonedCodec } from './digits.js';
import { editedCodec } from './edited.js';

type NumberField = Leaf & NumberStorage;

function storedCodec(field: NumberField, dialect: Dialect): FieldCodec<Stored> {
  switch (field.kind) {
    case 'zoned':
      return zonedCodec(field, dialect);
    case 'packed':
      return packedCodec(field, dialect);
    case 'binary':
      return binaryCodec(field, dialect);
    case 'edited':
      return editedCodec(field, dialect);
  }
}

/** Stored digits with their point, or with the zeros of a trailing P. */
export function scaledText({ isNegative, digits }: Stored, scale: number): string {
  const sign = isNegative ? '-' : '';
  if (scale <= 0) return sign + digits + '0'.repeat(-scale);
  const padded = digits.padStart(scale + 1, '0');
  return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

/** The reverse, for a number that the scale loses no digit of. */
function storedOf(text: string, scale: number): Stored {
  const [whole, fraction = ''] = text.replace('-', '').split('.');
  const digits = scale < 0 ? whole.slice(0, scale) : whole + fraction.slice(0, scale).padEnd(scale, '0');
  return { isNegative: text.startsWith('-'), digits: digits.replace(/^0+/, '') || '0' };
}

/** The contract checks the range, in both directions. */
export function numberCodec(field: NumberField, dialect: Dialect): FieldCodec {
  const { scale } = field;
  const codec = storedCodec(field, dialect);
  const kind = numberKind(field);
  const hasNegativeZero = field.isSigned && (field.kind === 'zoned' || field.kind === 'packed');

  function read(bytes: Buffer, at: number): unknown {
    const text = scaledText(codec.read(bytes, at), scale);
    if (kind === 'decimal') return new Decimal(text);
    // Adding 0 turns -0, which is no integer, into 0.
    return kind === 'int' ? Number(text) + 0 : BigInt(text);
  }

  return {
    read,
    write(value, bytes, at) {
      const stored = storedOf(String(value), scale);
      const losesSign = stored.isNegative && !hasNegativeZero && isZero(stored);
      codec.write(losesSign ? { ...stored, isNegative: false } : stored, bytes, at);
      const isChanged = losesSign || (value instanceof Decimal && value.scale !== scale);
      if (isChanged && !dialect.mayPad) throw wouldChange(String(value), String(read(bytes, at)), 'padding');
    },
  };
}
