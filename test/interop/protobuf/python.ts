import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nearestFloat } from '../../../rosetta/engines/protobuf/wire/float.js';
import { DateTime, Duration } from '../../../src/index.js';
import { folderWith } from '../../support/project.js';

const script = fileURLToPath(new URL('fields.py', import.meta.url));

const doubleOf = (hex) => Buffer.from(hex, 'hex').readDoubleBE();
const fractionOf = (nanos) => `.${String(Math.abs(nanos)).padStart(9, '0')}`;

const KINDS = {
  bigint: BigInt,
  bytes: (hex) => Buffer.from(hex, 'hex'),
  double: doubleOf,
  float: (hex) => nearestFloat(doubleOf(hex)),
  Timestamp(seconds, nanos) {
    const fraction = nanos === 0 ? '' : fractionOf(nanos).replace(/(000)+$/, '');
    return new DateTime(`${new Date(seconds * 1000).toISOString().slice(0, 19)}${fraction}Z`);
  },
  Duration(seconds, nanos) {
    const fraction = nanos === 0 ? '' : fractionOf(nanos).replace(/0+$/, '');
    return new Duration(`${seconds < 0 || nanos < 0 ? '-' : ''}PT${Math.abs(seconds)}${fraction}S`);
  },
};

const revive = (_, value) => (typeof value?.$?.[0] === 'string' ? KINDS[value.$[0]](...value.$.slice(1)) : value);

/** Compiles a file with protoc. The result puts requests to fields.py, and gives their `fields` as our values. */
export function pythonWith(folder, file) {
  const descriptors = join(folderWith(), 'set.pb');
  execFileSync(process.env.PROTOC ?? 'protoc', ['-I.', '--include_imports', `-o${descriptors}`, file], {
    cwd: folder,
    stdio: 'pipe',
  });
  return (requests) => {
    const options = { input: JSON.stringify(requests), maxBuffer: 2 ** 30 };
    const output = execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [script, descriptors], options);
    return JSON.parse(String(output), revive);
  };
}

export const hexOf = (bytes) => Buffer.from(bytes).toString('hex');
