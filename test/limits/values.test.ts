import { spawnSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collapse, withGapsAs } from '../../rosetta/simple/whitespace.js';
import { checkUniqueItems } from '../../rosetta/typed/unique-items.js';
import { codec, Decimal, encode, Type } from '../../src/index.js';
import { errorOf, FORMATS } from '../binding/helpers.js';
import { userProjectWith } from '../support/project.js';

test.each(FORMATS)('%s refuses a hole in a typed array, which would arrive as undefined', (format) => {
  const wire = codec(format, Type.Array(Type.Unknown()), {});
  // The later calls take the generated code.
  for (const _ of [1, 2]) {
    expect(errorOf(() => wire.encode(Object.assign([1], { 2: 3 })))).toMatchObject({ code: 'invalid', path: '[1]' });
    expect(wire.decode(wire.encode([1, undefined]))).toStrictEqual([1, undefined]);
  }
});

test('an integer that a receiver would refuse is refused to its sender', () => {
  expect(errorOf(() => encode('json', { n: 1n << 3_400_000n }))).toMatchObject({ code: 'limit', path: 'n' });
});

test('a large value is not taken for one that explodes, whether it shares objects or has a cycle', () => {
  const wire = codec('msgpack', Type.Object({ rows: Type.Array(Type.Array(Type.Boolean())), any: Type.Unknown() }), {});
  const any: Record<string, unknown> = {};
  Object.assign(any, { left: any, right: any });
  for (const value of [1, any]) {
    const rows = new Array(700).fill(new Array(1000).fill(true));
    expect(wire.decode(wire.encode({ rows, any: value })).rows).toHaveLength(700);
  }
});

test('items are unique just when no two are deeply equal', () => {
  const leaf = fc.constantFrom(0, -0, 1, 1n, '1', '', Number.NaN, null, undefined, true).map((value) => () => value);
  const object = fc.constantFrom(
    ...[0, 1].flatMap((n) => [
      () => new Date(n),
      () => Buffer.of(n),
      () => Int8Array.of(n),
      () => Uint8Array.of(n).buffer,
      () => new Decimal(`1.${'0'.repeat(n)}`),
      () => new RegExp(String(n)),
      () => new URL(`a:${n}`),
      () => new Error(String(n)),
      () => new Array(n),
      () => new Set([n, 1 - n]),
      () => new Map([[n, 0]]),
      () => (n ? { a: 1, b: 2 } : { b: 2, a: 1 }),
      () => Object.create(n ? null : Object.prototype),
    ]),
  );
  const wrap = fc.constantFrom(
    (value) => value,
    (value) => [[[[[[[{ value }]]]]]]],
  );
  fc.assert(
    fc.property(fc.oneof(leaf, object), fc.oneof(leaf, object), wrap, (one, other, around) => {
      const items = [around(one()), around(other())];
      if (isDeepStrictEqual(...items)) expect(() => checkUniqueItems(items)).toThrow();
      else checkUniqueItems(items);
    }),
    { seed: 9, numRuns: 3000 },
  );
});

test('items with cycles are compared too', () => {
  const loop = (name: string) => {
    const value: Record<string, unknown> = { name };
    return Object.assign(value, { self: value });
  };
  checkUniqueItems([loop('a'), loop('b')]);
  expect(() => checkUniqueItems([loop('a'), loop('a')])).toThrow();
});

test('a pattern that never repeats a state matches a long text in a small heap', () => {
  const script = `import { codec, Type } from 'rosettatype';
    codec('json', Type.String({ pattern: '^(a{1,100}b?){1,100000}$' })).encode('a'.repeat(100_000));`;
  const args = ['--max-old-space-size=96', '--input-type=module', '--eval', script];
  expect(spawnSync(process.execPath, args, { cwd: userProjectWith() }).status).toBe(0);
});

test('white space in a long text is treated as in a short one', () => {
  const piece = 'a \t\r\n€😀\ud800\u00a0\nb ';
  expect(collapse(` ${piece.repeat(9000)}`) === new Array(9000).fill(collapse(piece)).join(' ')).toBe(true);
  expect(withGapsAs('', piece.repeat(9000)) === withGapsAs('', piece).repeat(9000)).toBe(true);
});
