import { trim } from '../whitespace.js';
import type { Primitive } from './primitive.js';

export const BOOLEAN: Primitive<boolean> = {
  textDescription: 'true, false, 1 or 0',
  valueDescription: 'a boolean',
  normalize: trim,
  read(text) {
    if (text === 'true' || text === '1') return true;
    return text === 'false' || text === '0' ? false : undefined;
  },
  take: (value) => (typeof value === 'boolean' ? value : undefined),
  write: (value) => (value ? 'true' : 'false'),
  key: (value) => `boolean:${value}`,
  spellings: (value) => (value ? ['true', '1'] : ['false', '0']),
};
