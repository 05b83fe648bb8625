import { types } from 'node:util';
import { asBuffer, fromBase64, toBase64 } from '../../values/base64.js';
import { collapse, trim, withGapsAs } from '../whitespace.js';
import type { Primitive } from './primitive.js';

const HEX_DIGITS = /^[0-9a-fA-F]*$/;

const BYTES = {
  valueDescription: 'bytes, as a Uint8Array',
  take: (value: unknown): Buffer | undefined => (types.isUint8Array(value) ? asBuffer(value) : undefined),
  size: { unit: 'byte', of: (value: Buffer): number => value.length },
};

export const BASE64: Primitive<Buffer> = {
  ...BYTES,
  textDescription: 'base64',
  normalize: collapse,
  read: (text) => fromBase64(text.includes(' ') ? withGapsAs('', text) : text),
  write: toBase64,
  key: (value) => `base64:${toBase64(value)}`,
};

const toHex = (value: Buffer): string => asBuffer(value).toString('hex');

export const HEX: Primitive<Buffer> = {
  ...BYTES,
  textDescription: 'pairs of hexadecimal digits',
  normalize: trim,
  read: (text) => (text.length % 2 === 0 && HEX_DIGITS.test(text) ? Buffer.from(text, 'hex') : undefined),
  write: (value) => toHex(value).toUpperCase(),
  key: (value) => `hex:${toHex(value)}`,
  spellings: (value) => [toHex(value).toUpperCase(), toHex(value)],
};
