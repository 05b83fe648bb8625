import type { TSchema } from '@sinclair/typebox';
import { CalendarDate, DateTime, Decimal, Duration } from '../../../rosetta/values/index.js';
import { Type } from '../../../schemas/typebox/type.js';

export const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

function cycle(): object {
  const ring: Record<string, unknown> = { name: 'ring' };
  ring.next = ring;
  return ring;
}

/** Values that framing, a character set or a careless test for emptiness would change. Each is a whole payload. */
export const AWKWARD: Readonly<Record<string, unknown>> = {
  null: null,
  false: false,
  zero: 0,
  'negative zero': -0,
  'an empty string': '',
  'an empty array': [],
  'an empty object': {},
  'no bytes': Buffer.alloc(0),
  'an array of one': [['only']],
  'an array that could be parameters': [1, 'two', undefined, null],
  numbers: [Number.NaN, Number.NEGATIVE_INFINITY, 2 ** 31, 2 ** 53 + 2, 1e21, 5e-324, 0.1 + 0.2],
  bigints: [0n, 2n ** 53n + 1n, -(2n ** 63n), 10n ** 40n],
  'text like other types': ['007', '1.0', 'true', 'null'],
  'white space at the ends': ' \t padded \n',
  'line endings': 'a\rb\r\nc\n\nd\u0085\u2028',
  'control characters': '\0a\0\x1b\x7f',
  'text beyond ASCII': '\ufeffé e\u0301 日本 💶',
  'a lone surrogate': 'a\ud800',
  markup: `<a b="c">&amp;'</a>]]>\\`,
  'every byte': EVERY_BYTE,
  'a typed array': Float32Array.of(0.1, -0),
  dates: [new Date('2025-03-30T02:30:00Z'), new Date(-1), new Date(Number.NaN)],
  'exact values': [new Decimal('19.90'), new DateTime('2025-03-30T02:30:00.123456789+05:45'), new Duration('PT90M')],
  collections: new Map<unknown, unknown>([[1, new Set([2, '2'])]]),
  'awkward keys': JSON.parse('{"z":1,"":2,"a b":3,"$rt":"mine","__proto__":{"polluted":true}}'),
  'an object like a fault': { faultCode: 4, faultString: 'no', code: 'fault', detail: 'no', delivery: 'handled' },
  'an Error as a value': new RangeError('too far', { cause: 7n }),
  'a cycle': cycle(),
};

export const Payment = Type.Object({
  id: Type.Int64(),
  sequence: Type.Uint64(),
  amount: Type.Decimal(),
  rate: Type.Double(),
  madeAt: Type.DateTime(),
  dueOn: Type.CalendarDate(),
  payee: Type.String(),
  note: Type.Union([Type.String(), Type.Null()]),
  reference: Type.Optional(Type.String()),
  tags: Type.Array(Type.String()),
  signature: Type.Uint8Array(),
});

export const PAYMENTS = [
  {
    id: -(2n ** 63n),
    sequence: 2n ** 64n - 1n,
    amount: new Decimal('12345678901234567890.10'),
    rate: 0.1 + 0.2,
    madeAt: new DateTime('2025-03-30T02:30:00.123456+05:45'),
    dueOn: new CalendarDate('2024-02-29'),
    payee: ' Zoë & 山田 <💶>\r\n',
    note: null,
    tags: ['only'],
    signature: EVERY_BYTE,
  },
  {
    id: 2n ** 53n + 1n,
    sequence: 0n,
    amount: new Decimal('0.00'),
    rate: 0,
    madeAt: new DateTime('2025-03-30T02:30:00'),
    dueOn: new CalendarDate('2025-01-01Z'),
    payee: '007',
    note: '',
    reference: '',
    tags: [],
    signature: Buffer.alloc(0),
  },
];

const orderWith = (limits: { minimum?: number }): TSchema =>
  Type.Object({ lines: Type.Array(Type.Object({ quantity: Type.Int32(limits) })) });

export const Order = orderWith({ minimum: 1 });
/** The same on the wire, but it lets BAD_ORDER through. */
export const LaxOrder = orderWith({});
export const GOOD_ORDER = { lines: [{ quantity: 1 }] };
export const BAD_ORDER = { lines: [{ quantity: 1 }, { quantity: -1 }] };
export const BAD_PATH = 'lines[1].quantity';
