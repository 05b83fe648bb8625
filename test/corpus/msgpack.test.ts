import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DateTime, decode, encode } from '../../src/index.js';
import { failureOf } from '../rollout/helpers.js';

interface Case {
  msgpack: string[];
  binary?: string;
  bignum?: string;
  timestamp?: [seconds: number, nanoseconds: number];
  ext?: unknown;
}

const SUITE = new URL('../../../shared/corpora/msgpack/msgpack-test-suite.json', import.meta.url);
const groups: Record<string, Case[]> = JSON.parse(readFileSync(SUITE, 'utf8'));

const bytesOf = (hex: string) => Buffer.from(hex.replaceAll('-', ''), 'hex');

function expectedValue({ msgpack: _, binary, bignum, timestamp, ...plain }: Case): unknown {
  if (binary !== undefined) return bytesOf(binary);
  if (bignum !== undefined) return Number.isSafeInteger(Number(bignum)) ? Number(bignum) : BigInt(bignum);
  if (!timestamp) return Object.values(plain)[0];
  const [seconds, nanoseconds] = timestamp;
  if (nanoseconds % 1e6 === 0) return new Date(seconds * 1000 + nanoseconds / 1e6);
  const fraction = (nanoseconds / 1e9).toFixed(9).slice(1).replace(/0+$/, '');
  return new DateTime(new Date(seconds * 1000).toISOString().replace('.000', fraction));
}

describe.each(Object.entries(groups))('%s', (_, cases) => {
  it.each(cases)('$msgpack.0', (entry) => {
    const forms = entry.msgpack.map(bytesOf);
    if (entry.ext) {
      for (const form of forms) expect(failureOf(() => decode('msgpack', form)).code).toBe('unsupported');
      return;
    }
    const value = expectedValue(entry);
    for (const form of forms) expect(decode('msgpack', form)).toStrictEqual(value);
    if (!(value instanceof DateTime)) expect(forms).toContainEqual(Buffer.from(encode('msgpack', value)));
  });
});
