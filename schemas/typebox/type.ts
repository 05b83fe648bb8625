import {
  type BigIntOptions,
  type IntegerOptions,
  type JavaScriptTypeBuilder,
  Kind,
  type NumberOptions,
  type SchemaOptions,
  type TBigInt,
  type TInteger,
  type TUnsafe,
  Type as TypeBox,
} from '@sinclair/typebox';
import type { ScalarKind } from '../../rosetta/model/types.js';
import type {
  CalendarDate,
  DateTime,
  Decimal,
  Duration,
  GDay,
  GMonth,
  GMonthDay,
  GYear,
  GYearMonth,
  QName,
  Time,
} from '../../rosetta/values/index.js';
import { OWN_KIND_PREFIX } from './keywords.js';

/** Bounds are values of the type, or their text. */
export interface RangeOptions<Value> extends SchemaOptions {
  minimum?: Value | string;
  maximum?: Value | string;
  exclusiveMinimum?: Value | string;
  exclusiveMaximum?: Value | string;
}

export interface DecimalOptions extends RangeOptions<Decimal | number> {
  /** The most significant digits that a value may have. */
  totalDigits?: number;
  /** The most digits after the point, not counting zeros at the end. */
  fractionDigits?: number;
  multipleOf?: Decimal | number | string;
}

/** What we add to TypeBox's builder. */
export interface ExactTypeBuilder {
  Int32(options?: IntegerOptions): TInteger;
  Uint32(options?: IntegerOptions): TInteger;
  Int64(options?: BigIntOptions): TBigInt;
  Uint64(options?: BigIntOptions): TBigInt;
  /** Any number. Unlike Type.Number, it takes NaN and the infinities. */
  Double(options?: NumberOptions): TUnsafe<number>;
  /** Keeps its digits and its scale: 19.90 stays 19.90. */
  Decimal(options?: DecimalOptions): TUnsafe<Decimal>;
  /** Keeps its offset, or the lack of one, and every fraction digit. Type.Date is for a JavaScript Date. */
  DateTime(options?: RangeOptions<DateTime>): TUnsafe<DateTime>;
  CalendarDate(options?: RangeOptions<CalendarDate>): TUnsafe<CalendarDate>;
  Time(options?: RangeOptions<Time>): TUnsafe<Time>;
  GYear(options?: RangeOptions<GYear>): TUnsafe<GYear>;
  GYearMonth(options?: RangeOptions<GYearMonth>): TUnsafe<GYearMonth>;
  GMonth(options?: RangeOptions<GMonth>): TUnsafe<GMonth>;
  GMonthDay(options?: RangeOptions<GMonthDay>): TUnsafe<GMonthDay>;
  GDay(options?: RangeOptions<GDay>): TUnsafe<GDay>;
  Duration(options?: RangeOptions<Duration>): TUnsafe<Duration>;
  QName(options?: SchemaOptions): TUnsafe<QName>;
}

/** The caller's bounds can narrow the range of a sized integer, but not widen it. */
function sized<Bound extends number | bigint, Options extends { minimum?: Bound; maximum?: Bound }>(
  least: Bound,
  most: Bound,
  options: Options | undefined,
): Options {
  const { minimum = least, maximum = most } = options ?? {};
  return {
    ...options,
    minimum: minimum < least ? least : minimum,
    maximum: maximum > most ? most : maximum,
  } as Options;
}

const VALUE_KEYWORDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'];

function ownType<Value>(scalar: ScalarKind, type = 'string'): (options?: SchemaOptions) => TUnsafe<Value> {
  return (options) => {
    const keywords = { ...options };
    // TypeBox clones schemas as plain data, which would strip a bound of its class.
    for (const name of VALUE_KEYWORDS) if (typeof keywords[name] === 'object') keywords[name] = String(keywords[name]);
    return TypeBox.Unsafe<Value>({ ...keywords, type, [Kind]: OWN_KIND_PREFIX + scalar });
  };
}

const exactTypes: ExactTypeBuilder = {
  Int32: (options) => TypeBox.Integer(sized<number, IntegerOptions>(-(2 ** 31), 2 ** 31 - 1, options)),
  Uint32: (options) => TypeBox.Integer(sized<number, IntegerOptions>(0, 2 ** 32 - 1, options)),
  Int64: (options) => TypeBox.BigInt(sized<bigint, BigIntOptions>(-(2n ** 63n), 2n ** 63n - 1n, options)),
  Uint64: (options) => TypeBox.BigInt(sized<bigint, BigIntOptions>(0n, 2n ** 64n - 1n, options)),
  Double: ownType('double', 'number'),
  Decimal: ownType('decimal'),
  DateTime: ownType('dateTime'),
  CalendarDate: ownType('date'),
  Time: ownType('time'),
  GYear: ownType('gYear'),
  GYearMonth: ownType('gYearMonth'),
  GMonth: ownType('gMonth'),
  GMonthDay: ownType('gMonthDay'),
  GDay: ownType('gDay'),
  Duration: ownType('duration'),
  QName: ownType('qname'),
};

/** TypeBox's builder, with sized integers and the exact types. */
// TypeBox declares its builder as a class instance, but it is a module of functions, so it can be spread.
export const Type = { ...TypeBox, ...exactTypes } as JavaScriptTypeBuilder & ExactTypeBuilder;
