import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { codec, DateTime, Decimal, decode, encode, Type } from '../../src/index.js';
import { AWKWARD_VALUES } from '../support/awkward-values.js';

function python(script: string, input: Uint8Array = Buffer.alloc(0)): Buffer {
  const preamble = 'import sys, msgpack\nfrom msgpack import Timestamp\ndata = sys.stdin.buffer.read()\n';
  return execFileSync(process.env.PYTHON ?? '/usr/bin/python3', ['-c', preamble + script], { input });
}

const seenByPython = (bytes: Uint8Array) => python('print(ascii(msgpack.unpackb(data)))', bytes).toString().trim();
const packedByPython = (literal: string) => python(`sys.stdout.buffer.write(msgpack.packb(${literal}))`);

const NATIVE = {
  z: [0, -33, 2 ** 40, 2n ** 64n - 1n, 0.1, -0, null, true],
  a: 'Zoë',
  bytes: Buffer.of(0, 255),
  at: new Date(1500),
};
const NATIVE_IN_PYTHON =
  "{'z': [0, -33, 1099511627776, 18446744073709551615, 0.1, -0.0, None, True], 'a': 'Zo\\xeb', " +
  "'bytes': b'\\x00\\xff', 'at': Timestamp(seconds=1, nanoseconds=500000000)}";

it('Python reads native values as they are', () => {
  expect(seenByPython(encode('msgpack', NATIVE))).toBe(NATIVE_IN_PYTHON);
});

it('we read what Python writes', () => {
  expect(decode('msgpack', packedByPython(NATIVE_IN_PYTHON))).toStrictEqual(NATIVE);
  expect(decode('msgpack', packedByPython('{1: Timestamp(0, 1)}'))).toStrictEqual(
    new Map([[1, new DateTime('1970-01-01T00:00:00.000000001Z')]]),
  );
});

it('Python writes every awkward value again in the same bytes', () => {
  const bytes = encode('msgpack', AWKWARD_VALUES);
  expect(python('sys.stdout.buffer.write(msgpack.packb(msgpack.unpackb(data)))', bytes).equals(bytes)).toBe(true);
});

it('a typed payload has the types that Python expects', () => {
  const wire = codec('msgpack', Type.Object({ id: Type.Int64(), rate: Type.Double(), total: Type.Decimal() }));
  const order = { id: 7n, rate: 3, total: new Decimal('19.90') };
  const inPython = "{'id': 7, 'rate': 3.0, 'total': '19.90'}";
  expect(seenByPython(wire.encode(order))).toBe(inPython);
  expect(wire.decode(packedByPython(inPython))).toStrictEqual(order);
});
