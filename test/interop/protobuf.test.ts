import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { layoutOf } from '../../rosetta/engines/protobuf/layout/build.js';
import { generateProto } from '../../schemas/generate/proto/index.js';
import { codec, Decimal, decode, encode, Type } from '../../src/index.js';
import { typedValues } from '../protobuf/generated.js';
import { fromHex, model, wireOf } from '../protobuf/models.js';
import { everything, sample } from '../protobuf/samples.js';

const beside = (name) => fileURLToPath(new URL(`protobuf/${name}`, import.meta.url));
const orderProto = readFileSync(beside('order.proto'), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'rosettatype-'));
afterAll(() => rmSync(folder, { recursive: true }));

function askPython(proto, requests) {
  writeFileSync(join(folder, 'peer.proto'), proto);
  execFileSync('protoc', ['--include_imports', '-opeer.pb', 'peer.proto'], { cwd: folder, stdio: 'pipe' });
  const python = process.env.PYTHON ?? '/usr/bin/python3';
  const input = JSON.stringify(requests);
  return JSON.parse(execFileSync(python, [beside('peer.py'), 'peer.pb'], { cwd: folder, input, encoding: 'utf8' }));
}

const hexOf = (bytes) => Buffer.from(bytes).toString('hex');

test('Python reads our Values, and we read its', () => {
  const values = [null, false, -1.5, '', 'Zoë 😀\0', [], {}, { a: [1, null, { '': 'x'.repeat(300) }], b: true }];
  const message = 'google.protobuf.Value';
  const ours = values.map((value) => ({ message, hex: hexOf(encode('protobuf', value)), wantsJson: true }));
  expect(askPython(orderProto, ours).map(({ json }) => json)).toEqual(values);
  const theirs = askPython(
    orderProto,
    values.map((json) => ({ message, json })),
  );
  deepStrictEqual(
    theirs.map(({ hex }) => decode('protobuf', fromHex(hex))),
    values,
  );
});

test("a partner's .proto reads our order, and we read theirs", () => {
  const wire = codec(
    'protobuf',
    Type.Object({
      id: Type.Uint64(),
      total: Type.Decimal(),
      placed: Type.Date(),
      lines: Type.Array(Type.Object({ sku: Type.String(), quantity: Type.Int32(), gift: Type.Boolean() })),
      note: Type.Optional(Type.String()),
      tags: Type.Optional(Type.Array(Type.String())),
      counts: Type.Record(Type.String(), Type.Int32()),
      changes: Type.Array(Type.Int32({ protoType: 'sint32' })),
      payer: Type.Union([Type.Int64(), Type.String()]),
      weight: Type.Union([Type.Number(), Type.Null()]),
      seal: Type.Uint8Array(),
      extra: Type.Any(),
    }),
  );
  const alike = { note: '', counts: { a: 0 }, changes: [-1, 2], extra: { a: [null] } };
  const order = {
    ...alike,
    id: 2n ** 64n - 1n,
    total: new Decimal('19.90'),
    placed: new Date('1969-12-31T23:59:59.250Z'),
    lines: [
      { sku: 'é', quantity: -3, gift: true },
      { sku: '', quantity: 0, gift: false },
    ],
    tags: [],
    payer: 0n,
    weight: null,
    seal: Buffer.from([0, 255]),
  };
  const json = {
    ...alike,
    id: '18446744073709551615',
    total: '19.90',
    placed: '1969-12-31T23:59:59.250Z',
    lines: [{ sku: 'é', quantity: -3, gift: true }, {}],
    tags: {},
    payer: { account: '0' },
    seal: 'AP8=',
  };
  const ours = hexOf(wire.encode(order));
  const [read, written] = askPython(orderProto, [
    { message: 'Order', hex: ours, wantsJson: true },
    { message: 'Order', json },
  ]);
  expect(read).toEqual({ hex: ours, json: { ...json, rt_fingerprint: expect.any(Number) } });
  deepStrictEqual(wire.decode(fromHex(written.hex)), order);
});

function expectToPassThroughPython(whole, value) {
  const layout = layoutOf(whole);
  const wire = wireOf(whole);
  const [{ hex }] = askPython(generateProto(whole).text, [{ message: layout.root, hex: hexOf(wire.encode(value)) }]);
  deepStrictEqual(wire.decode(fromHex(hex)), value);
}

test('protoc compiles the layout of every kind of node, and Python passes it on unchanged', () => {
  expectToPassThroughPython(everything, sample);
});

test('the same holds for generated types', () => {
  const cases = fc.sample(typedValues, { seed: 3, numRuns: 300 });
  const root = { kind: 'tuple', items: cases.map(([item]) => ({ kind: 'list', item })) };
  expectToPassThroughPython(
    model(root),
    cases.map(([, values]) => values),
  );
});
