import { describe, expect, it } from 'vitest';
import { codec, Decimal, decode, encode, Type } from '../../src/index.js';
import { errorOf, FORMATS } from '../binding/helpers.js';

const asJson = (schema, value, options?) => Buffer.from(codec('json', schema, options).encode(value)).toString();

describe('unions', () => {
  const TextOrLong = Type.Union([Type.String(), Type.Int64()]);

  it('tag a member only where an earlier one would claim it', () => {
    expect(asJson(TextOrLong, '5')).toBe('"5"');
    expect(asJson(TextOrLong, 5n)).toBe('{"$rt":"member","v":[1,"5"]}');
    expect(asJson(Type.Union([Type.Boolean(), Type.Int64()]), 5n)).toBe('"5"');
    expect(errorOf(() => asJson(TextOrLong, 5n, { plain: true })).code).toBe('unsupported');
  });

  it('prefer the member that needs no stand-in', () => {
    const wire = codec('json', Type.Union([Type.Decimal(), Type.String()]));
    expect(wire.decode(wire.encode('1.0'))).toBe('1.0');
    expect(wire.decode(wire.encode(new Decimal('1.0')))).toStrictEqual(new Decimal('1.0'));
  });

  it('blame the field in the member that was meant', () => {
    const Shape = Type.Union([
      Type.Object({ kind: Type.Literal('circle'), size: Type.Number() }),
      Type.Object({ kind: Type.Literal('square'), size: Type.Integer() }),
    ]);
    expect(errorOf(() => asJson(Type.Array(Shape), [{ kind: 'square', size: 1.5 }])).path).toBe('[0].size');
  });

  it('that nest and differ only late are tried once for each object', () => {
    const Chain = Type.Recursive((Self) =>
      Type.Union([
        Type.Object({ next: Type.Optional(Self), end: Type.Boolean() }),
        Type.Object({ next: Type.Optional(Self), end: Type.Integer() }),
      ]),
    );
    let value = { end: 1 };
    for (let depth = 0; depth < 60; depth++) value = { next: value, end: 1 };
    const wire = codec('json', Chain);
    expect(wire.decode(wire.encode(value))).toEqual(value);
  });
});

describe.each(FORMATS)('%s', (format) => {
  const Order = Type.Object({ id: Type.Int64(), note: Type.Optional(Type.String()) });

  it('refuses a property that the schema lacks, and takes undefined as absent', () => {
    const wire = codec(format, Order);
    expect(errorOf(() => wire.encode({ id: 1n, extra: 1 }))).toMatchObject({ code: 'invalid', path: 'extra' });
    expect(wire.decode(wire.encode({ id: 1, note: undefined }))).toStrictEqual({ id: 1n });
  });

  it('refuses a cycle under a recursive schema', () => {
    const node = {};
    node.next = node;
    const Node = Type.Recursive((Self) => Type.Object({ next: Type.Optional(Self) }));
    expect(errorOf(() => codec(format, Node).encode(node)).code).toBe('limit');
  });

  it('holds the size limit on both sides', () => {
    const limits = { maxBytes: 20 };
    const text = 'x'.repeat(21);
    expect(errorOf(() => encode(format, text, { limits })).code).toBe('limit');
    expect(errorOf(() => decode(format, encode(format, text), { limits })).code).toBe('limit');
  });
});

describe('mistakes in a call', () => {
  it.each([
    [() => encode('yaml', 1), 'config', /unknown format "yaml"; there are json/],
    [() => encode('json', 1, { plian: true }), 'config', /unknown option "plian"/],
    [() => encode('json', 1, { lossy: ['pading'] }), 'config', /not \["pading"\]/],
    [() => encode('json', 1, { prefixes: { p: 1 } }), 'config', /not \{p: 1\}/],
    [() => encode('json', 1, null), 'config', /expected an object of options, found null/],
    [() => encode('json', 1, { limits: { maxDepth: -1 } }), 'config', /maxDepth/],
    [() => decode('msgpack', 'text'), 'malformed', /pass bytes/],
    [() => decode('json', undefined), 'malformed', /expected bytes or a string/],
    [() => codec('json', Promise.resolve()), 'schema', /must be awaited/],
  ])('are named: %s', (call, code, reason) => {
    expect(errorOf(call)).toMatchObject({ code, reason: expect.stringMatching(reason) });
  });
});
