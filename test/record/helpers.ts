import { join } from 'node:path';
import { type CodecOptions, codec, loadSchema, type RosettaError } from '../../src/index.js';
import { folderWith } from '../support/project.js';

export const copybook = (source: string | Uint8Array, root?: string) =>
  loadSchema<Record<string, unknown>>(join(folderWith({ 'book.cpy': source }), 'book.cpy'), { root });

/** A record codec that speaks hexadecimal. */
export async function wire(source: string, options: CodecOptions = {}) {
  const { encode, decode } = codec('record', await copybook(source), options);
  return {
    write: (value: Record<string, unknown>) => Buffer.from(encode(value)).toString('hex'),
    read: (hex: string) => decode(Buffer.from(hex.replaceAll(' ', ''), 'hex')),
  };
}

/** The same for a record of one field, F. */
export async function field(clauses: string, options?: CodecOptions) {
  const { write, read } = await wire(`01 R. 05 F ${clauses}.`, options);
  return { write: (F: unknown) => write({ F }), read: (hex: string) => read(hex).F };
}

export function errorOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return `${(error as RosettaError).code}: ${(error as RosettaError).message}`;
  }
  return 'no error';
}
