import { malformed, unsupported } from '../../fault.js';
import { hexOf } from './characters.js';

export const FRAMINGS = ['none', 'fixed', 'rdw', 'rdw-data', 'rdw-le', 'rdw-le-data'] as const;

/** How the records of a file are told apart. */
export type Framing = (typeof FRAMINGS)[number];

export const RDW_SIZE = 4;

const MAX_RDW_LENGTH = 0xffff;

/** A record descriptor word: two bytes of length, and two that are zero. */
export interface Descriptor {
  /** The length of the record that follows. */
  read(word: Buffer): number;
  write(length: number): Buffer;
}

export function descriptorOf(framing: Framing): Descriptor | undefined {
  if (!framing.startsWith('rdw')) return undefined;
  const isLittle = framing.includes('-le');
  const own = framing.endsWith('-data') ? 0 : RDW_SIZE;
  const ordered = (word: Buffer): Buffer => (isLittle ? Buffer.from(word).reverse() : word);
  return {
    read(word) {
      if (word.length < RDW_SIZE) throw malformed('the file ends inside a record descriptor word');
      const length = ordered(word).readUInt16BE() - own;
      if (length >= 0 && ordered(word).readUInt16BE(2) === 0) return length;
      throw malformed(`expected a record descriptor word of the framing ${framing}, found ${hexOf(word, 0, RDW_SIZE)}`);
    },
    write(length) {
      if (length + own > MAX_RDW_LENGTH) throw unsupported(`${length} bytes are too many for a record descriptor word`);
      const word = Buffer.alloc(RDW_SIZE);
      word.writeUInt16BE(length + own);
      return ordered(word);
    },
  };
}
