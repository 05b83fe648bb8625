import { deserialize, serialize } from 'node:v8';
import { describe, expect, it } from 'vitest';
import { codec, Decimal, decode, encode, registerClass, registerEngine, Type } from '../../src/index.js';
import { AWKWARD_VALUES } from '../support/awkward-values.js';
import { expectSame, failureOf, textOf } from './helpers.js';

const roundTrip = (value: unknown) => decode('json', encode('json', value));

describe('registerClass', () => {
  it('restores own fields without running the constructor or a setter', () => {
    let calls = 0;
    class Counted {
      constructor() {
        calls++;
      }
      set size(_: number) {
        calls++;
      }
    }
    registerClass(Counted);
    const received = decode('json', '{"$rt":"instance","v":["Counted",[["size",1],["__proto__",{}]]]}') as object;
    expect(Object.getPrototypeOf(received)).toBe(Counted.prototype);
    expect(Object.keys(received)).toEqual(['size', '__proto__']);
    expect(calls).toBe(0);
  });

  it('asks for encode and decode where own fields are not all there is', () => {
    class Secret {
      #pin = 1;
      matches = (pin: number) => this.#pin === pin;
    }
    for (const Class of [Secret, class Heir extends Secret {}, class Index extends Map {}]) {
      expect(failureOf(() => registerClass(Class)).message).toMatch(/give encode and decode$/);
    }
  });

  it('refuses a field that is not enumerable, and a subclass', () => {
    class Token {}
    registerClass(Token);
    expect(failureOf(() => roundTrip([Object.defineProperty(new Token(), 'id', { value: 1 })])).path).toBe('[0].id');
    expect(failureOf(() => roundTrip(new (class extends Token {})())).code).toBe('unsupported');
  });

  it('carries a subclass of a built-in through encode and decode, but no cycle', () => {
    class Bag extends Set<unknown> {}
    registerClass(Bag, { encode: (bag) => [...bag], decode: (items: unknown[]) => new Bag(items) });
    expectSame(roundTrip(new Bag([1n])), new Bag([1n]));
    const owner = { bag: new Bag() };
    owner.bag.add(owner);
    expect(failureOf(() => roundTrip(owner))).toMatchObject({ code: 'unsupported', path: 'bag[0]' });
  });

  it('reports what encode and decode throw, with the path', () => {
    const cause = new RangeError('out of range');
    class Fussy {}
    const fail = () => {
      throw cause;
    };
    registerClass(Fussy, { encode: fail, decode: fail });
    expect(failureOf(() => roundTrip({ a: new Fussy() }))).toMatchObject({ code: 'unsupported', path: 'a', cause });
    const wire = '{"a":{"$rt":"custom","v":["Fussy",1]}}';
    expect(failureOf(() => decode('json', wire))).toMatchObject({ code: 'invalid', path: 'a', cause });
  });

  it.each<[string, unknown, object]>([
    ['something that is not a class', 5, {}],
    ['a name that is taken', class Other {}, { name: 'TypeError' }],
    ['a second name', TypeError, { name: 'Second' }],
    ['an empty name', class Nameless {}, { name: '' }],
    ['encode without decode', class Half {}, { encode: String }],
    ['a misspelt option', class Typo {}, { nmae: 'x' }],
  ])('refuses %s', (_, Class, options) => {
    expect(failureOf(() => registerClass(Class as never, options)).code).toBe('config');
  });
});

describe('registerEngine', () => {
  const lines = {
    name: 'json-line',
    contentType: 'application/jsonl',
    text: true as const,
    serialize: (tree: unknown) => `${JSON.stringify(tree)}\n`,
    parse: (text: string) => JSON.parse(text),
  };
  registerEngine(lines);
  registerEngine({
    name: 'v8',
    contentType: 'application/x-v8',
    native: { number: true, bigint: (value) => value < 10n, date: true, bytes: true },
    serialize: (tree) => serialize(tree),
    parse: (bytes) => deserialize(bytes),
  });

  describe.each(['json-line', 'v8'])('%s', (format) => {
    it.each(Object.entries(AWKWARD_VALUES))('keeps %s', (_, value) => {
      expectSame(decode(format, encode(format, value)), value);
    });

    it('works with a schema, in both directions', () => {
      const wire = codec(format, Type.Object({ id: Type.Int64(), total: Type.Decimal(), at: Type.Date() }));
      const order = { id: 2n ** 60n, total: new Decimal('19.90'), at: new Date(5) };
      expectSame(wire.decode(wire.encode(order)), order);
      expect(failureOf(() => wire.decode(encode(format, { id: 'x' })))).toMatchObject({ code: 'invalid', path: 'id' });
    });
  });

  it('rolls out only what the definition lacks', () => {
    expect(deserialize(encode('v8', [5n, 50n]))).toEqual([5n, { $rt: 'bigint', v: '50' }]);
    expect(textOf(encode('json-line', { a: [1, null] }))).toBe('{"a":[1,null]}\n');
  });

  it('turns exceptions into errors that keep the cause', () => {
    const cause = expect.any(SyntaxError);
    expect(failureOf(() => decode('json-line', '{'))).toMatchObject({ code: 'malformed', cause });
    registerEngine({ ...lines, name: 'overclaiming', native: { bigint: true } });
    expect(failureOf(() => encode('overclaiming', 1n)).code).toBe('unsupported');
  });

  it('applies the depth limit to what the parser gives', () => {
    expect(failureOf(() => decode('json-line', '[[[]]]', { limits: { maxDepth: 2 } })).code).toBe('limit');
  });

  it.each([{ parse: undefined }, { contentType: '' }, { native: { dates: true } }, { native: { string: true } }])(
    'refuses a definition with %j',
    (change) => {
      expect(failureOf(() => registerEngine({ ...lines, name: 'wrong', ...change } as never)).code).toBe('config');
    },
  );
});
