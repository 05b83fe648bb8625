import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { type CodePage, EBCDIC_CCSIDS, ebcdicPage } from '../../rosetta/text/ebcdic.js';

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

test.each(EBCDIC_CCSIDS)('code page %i agrees with iconv on all 256 bytes, both ways', (ccsid) => {
  const page = ebcdicPage(ccsid) as CodePage;
  const name = `IBM${String(ccsid).padStart(3, '0')}`;
  const text = execFileSync('iconv', ['-f', name, '-t', 'UTF-8'], { input: ALL_BYTES, encoding: 'utf8' });
  expect(page.decode(ALL_BYTES)).toBe(text);
  expect(page.encode(text)).toEqual(ALL_BYTES);
});
