import type { Settings } from '../../options.js';
import { fromBase64 } from '../../values/base64.js';
import { parseDate } from './dates.js';
import { parseBigInteger, parseDecimal, parseDouble, parseInt64, parseInteger, XmlRpcDouble } from './numbers.js';

export interface Leaf {
  readonly expectation: string;
  /** Given trimmed text; undefined when that is not of this type. For a schema, doubles and dates keep their text. */
  parse(text: string, isTyped: boolean, settings: Settings): unknown;
}

const BOOLEANS = new Map([
  ['0', false],
  ['1', true],
  ['false', false],
  ['true', true],
]);

const INTEGER: Leaf = { expectation: 'an integer of at most 64 bits', parse: parseInteger };

const DOUBLE: Leaf = {
  expectation: 'a number that a double can hold',
  parse(text, isTyped) {
    const value = parseDouble(text);
    return isTyped && value !== undefined ? new XmlRpcDouble(value, text) : value;
  },
};

const DATE: Leaf = {
  expectation: 'a date such as 19980717T14:08:55',
  parse(text, isTyped, settings) {
    const date = parseDate(text, settings.utcOffset);
    return isTyped ? date : date?.toValue();
  },
};

/** Every dialect's types but the string, the array and the struct, by local name. */
export const LEAVES: ReadonlyMap<string, Leaf> = new Map<string, Leaf>([
  ['int', INTEGER],
  ['i4', INTEGER],
  ['i2', INTEGER],
  ['i1', INTEGER],
  ['i8', { expectation: INTEGER.expectation, parse: parseInt64 }],
  ['biginteger', { expectation: 'an integer', parse: parseBigInteger }],
  ['double', DOUBLE],
  ['float', DOUBLE],
  ['bigdecimal', { expectation: 'a decimal number', parse: parseDecimal }],
  ['boolean', { expectation: '0 or 1', parse: (text) => BOOLEANS.get(text) }],
  ['dateTime.iso8601', DATE],
  ['dateTime', DATE],
  ['base64', { expectation: 'base64', parse: (text) => fromBase64(text.replace(/[ \t\r\n]+/g, '')) }],
  ['nil', { expectation: 'nothing', parse: (text) => (text === '' ? null : undefined) }],
]);
