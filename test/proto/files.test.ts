import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { codec, loadSchema } from '../../src/index.js';
import { folderWith } from '../support/project.js';
import { load, PROTO2, PROTO3 } from './load.js';

const emptyOf = (schema) => codec('protobuf', schema).decode(new Uint8Array());

describe('the root', () => {
  const two = `${PROTO3} package p; message A { int32 a = 1; message B { int32 inner = 1; } } message B { int32 b = 1; }`;

  test.each([
    ['B', { b: 0 }],
    ['p.B', { b: 0 }],
    ['.p.A', { a: 0 }],
    ['A.B', { inner: 0 }],
  ])('may be named %s', async (root, value) => {
    expect(emptyOf(await load(two, { root }))).toEqual(value);
  });

  test.each([undefined, 'C'])('is asked for with a list, given %s', async (root) => {
    await expect(load(two, { root })).rejects.toMatchObject({ code: 'schema', reason: expect.stringMatching(/A, B$/) });
  });
});

describe('imports', () => {
  const main = `${PROTO3} package a.b; import "lib/money.proto"; message Main { lib.Money price = 1; }`;
  const money = `${PROTO3} package lib; import public "a/b/main.proto"; message Money { int32 cents = 1; }`;
  const priceOf = (schema) => codec('protobuf', schema).decode(Uint8Array.of(10, 0));

  test('are found from the top of the tree, and may form a cycle', async () => {
    expect(priceOf(await load({ 'a/b/main.proto': main, 'lib/money.proto': money }))).toEqual({ price: { cents: 0 } });
  });

  test('are found in the include paths first', async () => {
    const includePaths = [folderWith({ 'lib/money.proto': `${PROTO3} package lib; message Money { bool free = 1; }` })];
    const schema = await load({ 'a/b/main.proto': main, 'lib/money.proto': money }, { includePaths });
    expect(priceOf(schema)).toEqual({ price: { free: false } });
  });

  test('keep types of one name apart', async () => {
    const schema = await load({
      'main.proto': `${PROTO3} package a; import "b.proto"; message T { b.T other = 1; }`,
      'b.proto': `${PROTO3} package b; message T { string text = 1; }`,
    });
    expect(priceOf(schema)).toEqual({ other: { text: '' } });
  });

  test('may declare options', async () => {
    const text = `${PROTO3} import "google/protobuf/descriptor.proto";
      extend google.protobuf.FieldOptions { optional string unit = 5000; }
      message M { int32 size = 1 [(unit) = "mm"]; }`;
    expect(emptyOf(await load(text))).toEqual({ size: 0 });
  });
});

const saved = `\ufeff${PROTO3}// Größe\nmessage M {\n  int32 a = 1;\n}\n`.replaceAll('\n', '\r\n');

test.each([Buffer.from(saved), Buffer.from(saved, 'utf16le'), Buffer.from(saved, 'utf16le').swap16()])(
  'a file with a BOM and CRLF loads, in encoding %#',
  async (bytes) => {
    expect((await load(bytes)).model.types.M.doc).toBe('Größe');
  },
);

test.each([
  [`${PROTO3}message M {\n  int32 a = ;\n}`, 3, "illegal id ';'"],
  [`${PROTO3}message M {\n  int32 a = 1;\n  int32 b = 1;\n}\n\n`, 4, 'duplicate id 1'],
  [`${PROTO3}message M {\n  // Gone a = 1;\n  Gone a = 1;\n}`, 4, 'the type Gone is not defined'],
  [`${PROTO3}message M {\n  int32 a = 19000;\n}`, 3, 'found 19000'],
  [`${PROTO3}\nimport "gone.proto";`, 3, 'cannot find the import "gone.proto"'],
  [`${PROTO3}message M { E e = 1; }\nenum E { A = 1; }`, 3, 'must start with 0'],
  [`${PROTO3}message M {\n  int32 a = 1;`, 3, 'ends too soon'],
  [`${PROTO2}message M { extensions 1 to 9; }\nextend Gone {\n optional int32 a = 1; }`, 4, 'Gone is not defined'],
  [`${PROTO2}message M { oneof o {\n group G = 1 {}\n} }`, 3, 'a group inside a oneof'],
  ['syntax = "proto4";', 1, 'proto4'],
])('%j is refused at line %i', async (text, line, reason) => {
  await expect(load(text)).rejects.toMatchObject({
    code: 'schema',
    file: expect.stringMatching(/main\.proto$/),
    line,
    reason: expect.stringContaining(reason),
  });
});

test('a missing file is named', async () => {
  const file = join(folderWith(), 'gone.proto');
  await expect(loadSchema(file)).rejects.toMatchObject({ code: 'schema', file });
});
