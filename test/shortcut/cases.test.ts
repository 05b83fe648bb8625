import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { pack } from 'msgpackr';
import { describe, expect, test } from 'vitest';
import { modelOf } from '../../schemas/model-of.js';
import { codec, Decimal, Type } from '../../src/index.js';
import { failureOf } from '../rollout/helpers.js';
import { userProjectWith } from '../support/project.js';
import { bothPaths, FORMATS } from './compare.js';

const Line = Type.Object({
  sku: Type.String({ maxLength: 4 }),
  price: Type.Decimal(),
  note: Type.Optional(Type.String()),
});
const Order = Type.Object({ id: Type.Int32(), lines: Type.Array(Line) });
const order = { id: 7, lines: [{ sku: 'a', price: new Decimal('1.50') }] };

/** A codec that is past its first, careful call in each direction. */
function warm(format, schema, value, options = {}) {
  const wire = codec(format, schema, options);
  wire.decode(wire.encode(value));
  return wire;
}

function expectQuick(format, schema, value) {
  const paths = bothPaths(format, modelOf(schema));
  const encoded = paths.encode(value);
  expect(encoded.isQuick).toBe(true);
  deepStrictEqual(paths.decode(encoded.result), { result: value, isValid: true, isQuick: true });
}

describe.each(FORMATS)('a shortcut of %s', (format) => {
  test('leaves errors to the careful path, and goes on working', () => {
    const wire = warm(format, Order, order);
    const wrong = { id: 7, lines: [{ sku: 'too long', price: '1' }] };
    const Lax = Type.Object({
      id: Type.Int32(),
      lines: Type.Array(Type.Object({ ...Line.properties, sku: Type.String() })),
    });
    const error = { code: 'invalid', path: 'lines[0].sku' };
    expect(failureOf(() => wire.encode(wrong))).toMatchObject(error);
    expect(failureOf(() => wire.decode(codec(format, Lax).encode(wrong)))).toMatchObject(error);
    expect(wire.decode(wire.encode(order))).toEqual(order);
  });

  test('writes the value that it checked, even from a getter that encodes', () => {
    const wire = warm(format, Order, order);
    const skus = ['b', 'too long'];
    const line = {
      price: '2',
      get sku() {
        wire.encode(order);
        return skus.shift();
      },
    };
    expect(wire.decode(wire.encode({ id: 1, lines: [line] })).lines[0].sku).toBe('b');
  });

  test('takes no hidden property for a field', () => {
    const hidden = Object.defineProperty({ ...order }, 'id', { enumerable: false });
    expect(failureOf(() => warm(format, Order, order).encode(hidden)).message).toBe('id: is required');
  });

  test('refuses an explosion of shared references', () => {
    const Tree = Type.Recursive((Self) => Type.Object({ children: Type.Array(Self) }));
    let tree = { children: [] };
    const wire = warm(format, Tree, tree);
    for (let level = 0; level < 40; level++) tree = { children: [tree, tree] };
    expect(failureOf(() => wire.encode(tree)).code).toBe('limit');
  });

  test('keeps the names of a schema as data', () => {
    const names = ['"]; throw 1; //', '\\', '*/', '`', '\u2028', 'item', 'giveUp', 'constructor', "'"];
    const Odd = Type.Object(Object.fromEntries(names.map((name) => [name, Type.Literal(name)])));
    expectQuick(format, Odd, Object.fromEntries(names.map((name) => [name, name])));
  });

  test.each([15, 16, 200, 70_000])('carries %i properties, items and characters', (count) => {
    const entries = Array.from({ length: count }, (_, index) => [`k${index}`, index]);
    const value = { map: Object.fromEntries(entries), list: entries.map(([key]) => key), text: 'é"'.repeat(count) };
    const Wide = Type.Object({
      map: Type.Record(Type.String(), Type.Int32()),
      list: Type.Array(Type.String()),
      text: Type.String(),
    });
    expectQuick(format, Wide, value);
  });
});

test('strings take the smallest MessagePack header at every size', () => {
  const lengths = [0, 3, 4, 10, 11, 15, 16, 31, 32, 85, 86, 127, 128, 255, 256, 32_767, 32_768, 65_535, 65_536];
  const texts = lengths.flatMap((length) => ['a', 'é', '日', '😀'].map((character) => character.repeat(length)));
  expect(Buffer.compare(bothPaths('msgpack', undefined).encode(texts).result, pack(texts))).toBe(0);
});

describe('the shortcut of json', () => {
  const read = (type, text) => bothPaths('json', modelOf(Type.Array(type))).decode(text);

  test('reads numbers by their digits', () => {
    const digits = fc.stringMatching(/^-?(0|0{0,8}[0-9]{0,17})(\.0{0,8}[0-9]{0,17})?(e-?[0-9]{0,2})?$/);
    const texts = fc.sample(fc.oneof(digits, fc.double().map(String)), { seed: 9, numRuns: 2000 });
    for (const type of [Type.Double(), Type.Integer(), Type.Decimal(), Type.Any()]) {
      const paths = bothPaths('json', modelOf(Type.Array(type)));
      const outcomes = texts.map((text) => paths.decode(`[${text}]`));
      expect(outcomes.filter(({ isValid, isQuick }) => isValid !== isQuick)).toEqual([]);
    }
  });

  test('writes numbers as JSON.stringify does', () => {
    const short = fc
      .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(8))
      .map(([digits, cut, places]) => Math.trunc(digits / 10 ** cut) / 10 ** places + 0);
    const numbers = fc.sample(fc.oneof(short, fc.double({ min: 0, max: 1e15, noNaN: true })), {
      seed: 9,
      numRuns: 20_000,
    });
    expect(bothPaths('json', undefined).encode(numbers).isQuick).toBe(true);
  });

  test('writes and reads every character at every place in a word', () => {
    const codes = [...Array(0x101).keys(), 0x7ff, 0x800, 0x2028, 0xd7ff, 0xd800, 0xdfff, 0xe000, 0xffff];
    const texts = codes.flatMap((code) =>
      [0, 1, 2, 3, 4, 70].map((place) => `${'a'.repeat(place)}${String.fromCharCode(code)}bcde`),
    );
    expectQuick('json', Type.Array(Type.String()), texts);
  });

  test.each([
    '[{"$rt":"bigint","v":"5"},{"$rt":"undefined"},{"$rt":"map","v":[[1,{"$rt":"number","v":"NaN"}]]}]',
    '{ "a": 1, "a": { "\\u0024rt" : "bigint" , "v" : "5" }, "__proto__": 9007199254740993, "b": -0 }',
  ])('rolls in the tags of %s', (text) => expect(bothPaths('json', undefined).decode(text).isQuick).toBe(true));

  test.each([
    '{"v":"5","$rt":"bigint"}',
    '{"$rt":"bigint","v":"5","w":1}',
    '{"$rt":"bigint","v":"x","v":"5"}',
    '{"$rt":"graph","v":[[{"$rt":"ref","v":0}]]}',
  ])('leaves %s to the careful path', (text) => expect(bothPaths('json', undefined).decode(text).isQuick).toBe(false));

  test('reads white space, escapes and keys in any order', () => {
    const text = '\ufeff [ {\r\n\t"price" : 1.50 , "s\\u006bu": "\\n\\ud800" } ] ';
    expect(read(Line, text)).toMatchObject({ isQuick: true, result: [{ sku: '\n\ud800' }] });
  });

  test.each(['[{"sku":"a","price":1,"sku":"b"}]', '[{"sku":"a","price":1,}]', '[],', '[', '[{"sku":"\n","price":1}]'])(
    'refuses %j',
    (text) => expect(read(Line, text).isValid).toBe(false),
  );

  test('tells onUnknown of a field once', () => {
    const paths: string[] = [];
    const Either = Type.Array(
      Type.Union([Type.Object({ a: Type.Int32() }, { additionalProperties: false }), Type.String()]),
    );
    const wire = warm('json', Either, [], { onUnknown: ({ path }) => paths.push(path) });
    expect(wire.decode('[{"a":1,"b":2}]')).toEqual([{ a: 1 }]);
    expect(paths).toEqual(['[0].b']);
  });
});

test('a host that forbids eval gets the same bytes and values', () => {
  const folder = userProjectWith({
    'main.js': `
      import { codec, encode, Type } from 'rosettatype';
      const Order = Type.Object({ id: Type.Int32(), tags: Type.Array(Type.String()) });
      for (const format of ${JSON.stringify(FORMATS)}) {
        for (const id of [1, 2, 3]) {
          const bytes = codec(format, Order).encode({ id, tags: ['a'] });
          console.log(bytes, codec(format, Order).decode(bytes), encode(format, { id }));
        }
      }`,
  });
  const run = (...flags: string[]) => execFileSync(process.execPath, [...flags, 'main.js'], { cwd: folder }).toString();
  const output = run('--disallow-code-generation-from-strings');
  expect(output.match(/\{ id: 3, tags: \[ 'a' \] \}/g)).toHaveLength(FORMATS.length);
  expect(output).toBe(run());
});
