import { compareDecimals, type Order } from './digits.js';
import { CHECKED, ExactValue, refusal } from './exact.js';

const TIDY = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const LEXICAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;
const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?[eE]([+-]?\d+)$/;

/** Wide enough for every double, and narrow enough that a short text cannot ask for a huge one. */
const MAX_EXPONENT = 400;

/** A decimal number with exact digits and scale: `19.90` stays `19.90`, and `-0.0` keeps its sign. */
export class Decimal extends ExactValue {
  declare protected readonly nominal: 'decimal';
  /** The digits, without a plus sign, leading zeros or a bare point. */
  declare readonly text: string;

  constructor(text: string | bigint);
  /** @internal */
  constructor(text: string, checked: typeof CHECKED);
  constructor(text: string | bigint, checked?: typeof CHECKED) {
    super();
    const tidied = checked === CHECKED || typeof text === 'bigint' ? String(text) : tidy(text);
    if (tidied === undefined) throw refusal('a decimal as text, such as "19.90"', text);
    this.text = tidied;
    Object.freeze(this);
  }

  static tryParse(text: string): Decimal | undefined {
    const tidied = tidy(text);
    return tidied === undefined ? undefined : new Decimal(tidied, CHECKED);
  }

  /** Like `tryParse`, but also reads an exponent of up to 400 either way: `1.50e1` is `15.0`. */
  static fromNumberText(text: string): Decimal | undefined {
    const match = NUMBER.exec(text);
    if (!match) return Decimal.tryParse(text);
    const [, sign, whole, fraction = '', exponent] = match;
    if (Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
    const point = whole.length + Number(exponent);
    const digits = '0'.repeat(Math.max(-point, 0)) + (whole + fraction).padEnd(point, '0');
    const cut = Math.max(point, 0);
    return new Decimal(assemble(sign, digits.slice(0, cut), digits.slice(cut)), CHECKED);
  }

  /** The count of digits after the point. */
  get scale(): number {
    const point = this.text.indexOf('.');
    return point < 0 ? 0 : this.text.length - point - 1;
  }

  /** The digits as an integer: 1990n for `19.90`. */
  get unscaled(): bigint {
    return BigInt(this.text.replace('.', ''));
  }

  /** Orders by value, whatever the scale. */
  compare(other: Decimal | string | bigint): Order {
    return compareDecimals(this.text, (other instanceof Decimal ? other : new Decimal(other)).text);
  }

  /** `19.90` equals `19.9`. */
  equals(other: Decimal | string | bigint): boolean {
    return this.compare(other) === 0;
  }

  /** The nearest double. */
  toNumber(): number {
    return Number(this.text);
  }

  override toString(): string {
    return this.text;
  }
}

function tidy(text: string): string | undefined {
  if (typeof text !== 'string') return undefined;
  if (TIDY.test(text)) return text;
  const match = LEXICAL.exec(text);
  return match ? assemble(match[1], match[2], match[3]) : undefined;
}

function assemble(sign: string, whole: string, fraction: string | undefined): string {
  return `${sign === '-' ? sign : ''}${whole.replace(/^0+/, '') || '0'}${fraction ? `.${fraction}` : ''}`;
}
