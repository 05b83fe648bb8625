import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { quote } from '../../rosetta/fault.js';
import { engineFor, type Format } from '../../rosetta/formats.js';
import type { Fixture } from './fixture.js';
import { changeIn, problemOf } from './problems.js';
import type { Problem } from './results.js';

const EXCERPT_BYTES = 24;

export const expectedFile = (sample: string, format: Format): string => `expected/${sample}.${format}`;

/** Undefined when the fixture has none. */
export async function readExpected(fixture: Fixture, file: string): Promise<Buffer | undefined> {
  const exists = fixture.expected.some((name) => `expected/${name}` === file);
  return exists ? readFile(join(fixture.folder, file)) : undefined;
}

export async function writeExpected(fixture: Fixture, file: string, bytes: Uint8Array): Promise<void> {
  const path = join(fixture.folder, file);
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, bytes);
}

export function checkReadable(
  fixture: Fixture,
  file: string,
  format: Format,
  bytes: Buffer,
  value: unknown,
): Problem[] {
  try {
    const change = changeIn(fixture, file, value, fixture.codec(format).decode(bytes));
    return change ? [change] : [];
  } catch (error) {
    return [problemOf(file, error)];
  }
}

export function checkWritten(file: string, format: Format, expected: Buffer, written: Uint8Array): Problem[] {
  if (expected.equals(written)) return [];
  let offset = 0;
  while (expected[offset] === written[offset]) offset++;
  const excerpt = (bytes: Uint8Array): string => {
    const part = Buffer.from(bytes.subarray(offset, offset + EXCERPT_BYTES));
    if (part.length === 0) return 'the end';
    return engineFor(format).isText ? quote(part.toString()) : part.toString('hex');
  };
  const message = `the bytes differ from offset ${offset}: expected ${excerpt(expected)}, wrote ${excerpt(written)}`;
  return [{ check: file, path: '', message }];
}
