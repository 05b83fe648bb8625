import { epochDay, SECONDS_PER_DAY } from './calendar.js';
import { Decimal } from './decimal.js';
import { compareValues, floorDivide, fractionDigits, type Order, scaleUp } from './digits.js';
import { CHECKED, ExactValue, refusal } from './exact.js';

/** The parts of a duration as written. Those that were left out are absent. */
export interface DurationFields {
  readonly negative: boolean;
  readonly years?: bigint;
  readonly months?: bigint;
  readonly days?: bigint;
  readonly hours?: bigint;
  readonly minutes?: bigint;
  readonly seconds?: Decimal;
}

const DATE_PART = String.raw`(?:(?<years>\d+)Y)?(?:(?<months>\d+)M)?(?:(?<days>\d+)D)?`;
const TIME_PART = String.raw`(?:(?<hours>\d+)H)?(?:(?<minutes>\d+)M)?(?:(?<seconds>\d+|\d*\.\d+)S)?`;
const LEXICAL = new RegExp(`^-?P(?!$)${DATE_PART}(?:T(?!$)${TIME_PART})?$`);

export const DURATION_DESCRIPTION = 'a duration such as P1DT12H';

/** xs:duration, kept as it was written: `PT36H` does not become `P1DT12H`. */
export class Duration extends ExactValue {
  declare protected readonly nominal: 'duration';
  declare readonly text: string;

  constructor(text: string);
  /** @internal */
  constructor(text: string, checked: typeof CHECKED);
  constructor(text: string, checked?: typeof CHECKED) {
    super();
    if (checked !== CHECKED && !isDuration(text)) throw refusal(DURATION_DESCRIPTION, text);
    this.text = text;
    Object.freeze(this);
  }

  static tryParse(text: string): Duration | undefined {
    return isDuration(text) ? new Duration(text, CHECKED) : undefined;
  }

  get fields(): DurationFields {
    const parts: Record<string, bigint | Decimal> = {};
    for (const [name, part] of Object.entries(LEXICAL.exec(this.text)?.groups ?? {})) {
      if (part !== undefined) parts[name] = name === 'seconds' ? new Decimal(part) : BigInt(part);
    }
    return { negative: this.text.startsWith('-'), ...parts };
  }

  /** Orders by length. Undefined when that depends on the month, as for `P1M` and `P30D`. */
  compare(other: Duration): Order | undefined {
    if (!(other instanceof Duration)) throw refusal('a Duration', other);
    const a = spanOf(this);
    const b = spanOf(other);
    const scale = Math.max(a.scale, b.scale);
    const [order, ...rest] = STARTING_MONTHS.map((start) =>
      compareValues(endOf(a, start, scale), endOf(b, start, scale)),
    );
    const isCertain = rest.every((each) => each === order) && (order !== 0 || a.months === b.months);
    return isCertain ? order : undefined;
  }

  /** `PT36H` equals `P1DT12H`. */
  equals(other: Duration): boolean {
    return this.compare(other) === 0;
  }

  override toString(): string {
    return this.text;
  }
}

function isDuration(text: string): boolean {
  return typeof text === 'string' && LEXICAL.test(text);
}

/** A duration's value: months, and seconds in units of ten to the minus `scale`. Equal durations have equal spans. */
export interface Span {
  readonly months: bigint;
  readonly units: bigint;
  readonly scale: number;
}

export function spanOf(duration: Duration): Span {
  const { negative, years = 0n, months = 0n, days = 0n, hours = 0n, minutes = 0n, seconds } = duration.fields;
  const sign = negative ? -1n : 1n;
  const secondsText = seconds?.text ?? '0';
  const scale = fractionDigits(secondsText);
  const wholeSeconds = ((days * 24n + hours) * 60n + minutes) * 60n;
  return {
    months: sign * (years * 12n + months),
    units: sign * (wholeSeconds * 10n ** BigInt(scale) + scaleUp(secondsText, scale)),
    scale,
  };
}

/** XSD orders durations by adding them to the first of September 1696, February 1697, March 1903 and July 1903. */
const STARTING_MONTHS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

function endOf(span: Span, startingMonth: bigint, scale: number): bigint {
  const months = startingMonth + span.months;
  const year = floorDivide(months, 12n);
  const day = epochDay(year, Number(months - year * 12n) + 1, 1);
  return day * SECONDS_PER_DAY * 10n ** BigInt(scale) + span.units * 10n ** BigInt(scale - span.scale);
}
