import { expect, test } from 'vitest';
import { decode, encode } from '../../src/index.js';
import { contentOf } from './content.js';

// Long text is joined in batches, so these lengths end before, at and after the end of one.
const COUNTS = [511, 512, 513, 1024, 5000];
const numbered = (count: number, between: string) => Array.from({ length: count }, (_, n) => n + between).join('');

test.each(COUNTS)('text and an attribute with %i references are read whole and in order', (count) => {
  const [written, read] = [numbered(count, '&lt;'), numbered(count, '<')];
  expect(contentOf(`<a k="${written}">${written}</a>`)).toEqual(['a', { k: read }, read]);
});

test.each(COUNTS)('a string with %i characters that XML lacks arrives', (count) => {
  const text = numbered(count, '\0');
  for (const format of ['xml', 'xmlrpc', 'soap']) expect(decode(format, encode(format, text))).toBe(text);
});
