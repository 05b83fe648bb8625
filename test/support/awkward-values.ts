import {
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
  RosettaError,
  registerClass,
  Time,
} from '../../src/index.js';

export class Account {
  owner: unknown;
  constructor(public iban: string) {}
}

export class Cents {
  readonly #amount: bigint;
  constructor(amount: bigint) {
    this.#amount = amount;
  }
  get amount() {
    return this.#amount;
  }
}

export class Declined extends Error {
  override name = 'Declined';
  retryable = false;
}

registerClass(Account, { name: 'awkward.Account' });
registerClass(Cents, { name: 'awkward.Cents', encode: (cents) => cents.amount, decode: (n: bigint) => new Cents(n) });
registerClass(Declined, { name: 'awkward.Declined' });

function tied<Value>(value: Value, tie: (value: Value) => unknown): Value {
  tie(value);
  return value;
}

const holey = (length: number, items: object) => Object.assign(new Array(length), items);
const nested = (depth: number): unknown => (depth === 0 ? 'bottom' : [nested(depth - 1)]);
const loose = (): Record<string, unknown> => ({});

/** Values that serializers are known to change. Every engine must give each of them back as it was. */
export const AWKWARD_VALUES: Record<string, unknown> = {
  null: null,
  undefined: undefined,
  false: false,

  zero: 0,
  'negative zero': -0,
  NaN: Number.NaN,
  infinity: Number.POSITIVE_INFINITY,
  'negative infinity': Number.NEGATIVE_INFINITY,
  'the edges of 32 bits': [2 ** 31 - 1, 2 ** 31, -(2 ** 31), -(2 ** 31) - 1, 2 ** 32 - 1, 2 ** 32],
  'the edges of safe integers': [Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER, 2 ** 53, 2 ** 53 + 2],
  '2 ** 60 as a number': 2 ** 60,
  '2 ** 64 as a number': 2 ** 64,
  '1e21': 1e21,
  'the largest number': Number.MAX_VALUE,
  'the smallest number': Number.MIN_VALUE,
  'a sum that needs 17 digits': 0.1 + 0.2,
  'a small fraction': 1e-7,

  'a zero bigint': 0n,
  'a small bigint': 5n,
  'a bigint just past the safe range': 2n ** 53n + 1n,
  'the edges of 64 bits': [2n ** 63n - 1n, 2n ** 63n, -(2n ** 63n), -(2n ** 63n) - 1n, 2n ** 64n - 1n, 2n ** 64n],
  'a huge negative bigint': -(10n ** 400n),

  'an empty string': '',
  'only white space': ' \t\n ',
  'padded text': '  padded  ',
  'text that looks like other types': ['007', '0E12', '1.0', 'true', 'null', 'NaN', '2025-01-31T09:30:00.000Z'],
  'every line ending': 'a\rb\r\nc\nd\u0085e\u2028f',
  NUL: 'a\0b',
  'every control character': String.fromCharCode(...Array(32).keys(), 0x7f, 0x9f),
  'a lone high surrogate': 'a\ud800',
  'a lone low surrogate': '\udc00a',
  'a long string with a lone surrogate': `${'é'.repeat(200)}\ud800`,
  'characters beyond the first plane': '💶𝄞\u{10ffff}',
  noncharacters: '\ufffe\uffff',
  'a leading byte-order mark': '\ufeffa',
  'the replacement character': '\ufffd',
  markup: `<a b="c">&amp;'</a>]]><!-- -->`,
  'backslashes beside NUL': '\\u0000\\\0\\',
  'both spellings of é': ['\u00e9', 'e\u0301'],
  'a long string': 'x日'.repeat(40_000),

  'the epoch': new Date(0),
  'a date on a whole second': new Date('2025-03-30T02:30:00Z'),
  'a date with milliseconds': new Date('2025-03-30T02:30:00.123Z'),
  'a date just before the epoch': new Date(-1),
  'dates in the first years': [new Date('0000-01-01T00:00:00Z'), new Date('0099-12-31T00:00:00Z')],
  'a date before year 0': new Date('-000044-03-15T12:00:00Z'),
  'a date after year 9999': new Date('+010000-01-01T00:00:00Z'),
  'the first and last dates': [new Date(-8.64e15), new Date(8.64e15)],
  'an invalid date': new Date(Number.NaN),

  'no bytes': Buffer.alloc(0),
  'every byte': Buffer.from([...Array(256).keys()]),
  'a window on a larger buffer': Buffer.from([1, 2, 3, 4]).subarray(1, 3),
  'an ArrayBuffer': new Uint8Array([1, 2, 255]).buffer,
  'an empty ArrayBuffer': new ArrayBuffer(0),
  'a DataView': new DataView(new Uint8Array([1, 2, 3, 4]).buffer, 1, 2),
  'arrays of small integers': [Int8Array.of(-128), Uint8ClampedArray.of(255), Int16Array.of(-2), Uint16Array.of(258)],
  'arrays of 32-bit integers': [Int32Array.of(-1, 2), Uint32Array.of(0, 2 ** 32 - 1).subarray(1)],
  'arrays of floats': [Float32Array.of(0.1, -0), Float64Array.of(Number.NaN, -0, 1e300)],
  'arrays of bigints': [BigInt64Array.of(-(2n ** 63n)), BigUint64Array.of(2n ** 64n - 1n)],

  'an empty array': [],
  'an array of one': ['only'],
  'nested empty containers': [[], [[]], {}, [{}], { a: [] }, { a: {} }],
  'a mixed array': [1, 'two', null, undefined, true, [3n], { four: 4.5 }],
  'holes beside undefined': holey(4, { 1: undefined, 2: 'x' }),
  'only holes': holey(3, {}),
  'the longest sparse array': holey(2 ** 32 - 1, { 7: 'a', [2 ** 32 - 2]: 'z' }),
  'deep nesting': nested(100),

  'an empty object': {},
  'an undefined property': { a: undefined, b: null },
  'keys out of order': { z: 1, a: 2, m: 3 },
  'keys that are numbers': { 2: 'b', 1: 'a', '-1': 'c', '01': 'd', 1.5: 'e' },
  'an empty key': { '': 1 },
  'keys that are not XML names': { 'a b': 1, '<': 2, 'a:b': 3, xmlns: 4, '@id': 5, '#text': 6, _x0020_: 7, ' ': 8 },
  'keys with awkward characters': { z: 0, 'a\0': 1, '\ud800': 2, '\r': 3, '💶': 4 },
  'a __proto__ key': JSON.parse('{"a":1,"__proto__":{"polluted":true}}'),
  'a __proto__ key whose value is rolled out': Object.fromEntries([['__proto__', new Set([1])]]),
  'the keys of Object.prototype': { constructor: 1, toString: 2, hasOwnProperty: 3, valueOf: 4, toJSON: 5, length: 6 },
  'a $rt key': { before: 1, $rt: 'mine' },
  'an object that looks like a tag': { $rt: 'bigint', v: '5' },
  'an object that looks like an escape': { $rt: 'entries', v: [['$rt', { $rt: 'undefined' }]] },
  'an object that looks like an XML-RPC fault': { faultCode: 4, faultString: 'no' },
  'an object without a prototype': Object.assign(Object.create(null), { b: 1n, a: Object.create(null) }),

  'an empty Map and Set': [new Map(), new Set()],
  'a Map with keys of every kind': new Map<unknown, unknown>([
    ['1', 'text'],
    [1, 'number'],
    [1n, 'bigint'],
    [Number.NaN, undefined],
    [{ id: 1 }, new Map([[null, new Date(5)]])],
  ]),
  'a Set in its order': new Set([3, 1, '2', undefined, [], []]),
  'a regular expression': /^[/\]]\p{L}+$/imsu,
  'a regular expression in use': tied(/a/g, (pattern) => pattern.exec('banana')),
  'a URL': new URL('https://user:pass@example.test:8443/a b?q=é#top'),

  'an Error': new Error('failed'),
  'an Error without a message': new Error(),
  'built-in errors': [TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError].map((E) => new E('x')),
  'an Error with a cause and fields': Object.assign(new Error('outer', { cause: new TypeError('inner\0') }), {
    code: 'E_BANK',
    amount: 5n,
  }),
  'an Error whose cause is undefined': new Error('x', { cause: undefined }),
  'an AggregateError': new AggregateError([new RangeError('one'), 'two'], 'several'),
  'a RosettaError': new RosettaError('invalid', 'too long', { path: 'a.b', line: 1, column: 2, cause: 7 }),
  'a registered error': new Declined('no funds'),

  'an object that holds itself': tied(loose(), (self) => Object.assign(self, { name: 'loop', self })),
  'an array that holds itself': tied<unknown[]>([1], (self) => self.push(self)),
  'a cycle below the root': { first: 1, inner: tied(loose(), (self) => Object.assign(self, { list: [self] })) },
  'a Map that is its own key': tied(new Map(), (self) => self.set(self, new Set([self]))),
  'an Error that is its own cause': tied(new Error('loop'), (self) => Object.assign(self, { cause: self })),
  'children that know their parent': tied(loose(), (parent) =>
    Object.assign(parent, { children: [{ parent }, { parent }] }),
  ),
  'a doubly linked list with its head and tail': tied({ head: loose(), tail: loose() }, ({ head, tail }) => {
    head.next = tail;
    tail.previous = head;
  }),
  'a cycle through a $rt key': tied(loose(), (self) => Object.assign(self, { $rt: self })),

  'decimals with their scale': ['19.90', '-0.00', '123456789012345678901234567890.123456789'].map(
    (t) => new Decimal(t),
  ),
  'a dateTime with an offset': new DateTime('2025-03-30T02:30:00.123456789012+05:45'),
  'a dateTime without one': new DateTime('2025-03-30T02:30:00'),
  'a calendar date and a time': [new CalendarDate('2024-02-29Z'), new Time('23:59:59.50')],
  'parts of dates': [new GYear('2025'), new GYearMonth('2025-03'), new GMonth('--03'), new GMonthDay('--02-29')],
  'a day of the month': new GDay('---31'),
  'a duration': new Duration('-P1Y14M3DT90M0.50S'),
  'qualified names': [new QName('urn:example', 'é'), new QName('', 'local')],

  'a registered class': new Account('DE02120300000000202051'),
  'a registered class in a cycle': tied(new Account('x'), (self) => Object.assign(self, { owner: { account: self } })),
  'a registered class with private state': new Cents(1990n),
};
