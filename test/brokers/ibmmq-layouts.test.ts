import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ENCODING, MQ } from '../../transports/ibmmq/constants.js';
import { DLH } from '../../transports/ibmmq/headers/dlh.js';
import { IIH, writeIih } from '../../transports/ibmmq/headers/iih.js';
import { RFH2 } from '../../transports/ibmmq/headers/rfh2.js';
import { folderWith } from '../support/project.js';
import { compile } from './ibmmq/install.js';

/** What C statements print, compiled against the cmqc.h in the ibmmq package. */
function printedBy(statements: string[]) {
  const source = `#include <stddef.h>\n#include <stdio.h>\n#include <cmqc.h>\nint main(void) {\n${statements.join('\n')}\n}`;
  const folder = folderWith({ 'main.c': source });
  compile(folder, 'main.c', '-o', 'main');
  return execFileSync(join(folder, 'main'));
}

const linesOf = (statements: string[]) => String(printedBy(statements)).split('\n').slice(0, -1);
const NATIVE = { encoding: ENCODING.little, ccsid: 819 };

it.each([RFH2, IIH, DLH])('has the offsets, sizes and kinds of $name', (structure) => {
  const { name: type, layout, length } = structure;
  const fields = Object.entries(layout);
  const statements = fields.map(([name]) => {
    const field = `((${type} *)0)->${name}`;
    const kind = `_Generic(${field}, MQLONG: "integer", MQBYTE *: "bytes", MQCHAR *: "text", MQCHAR: "text")`;
    return `printf("%zu,%zu,%s\\n", offsetof(${type}, ${name}), sizeof ${field}, ${kind});`;
  });
  expect(linesOf([...statements, `printf("%zu\\n", sizeof(${type}));`])).toEqual([
    ...fields.map(([, field]) => field.join()),
    String(length),
  ]);
  expect(fields.reduce((sum, [, [, size]]) => sum + size, 8)).toBe(length);
  const start = printedBy([`${type} header = {${type}_DEFAULT};`, 'fwrite(&header, 8, 1, stdout);']);
  expect(structure.write({}, NATIVE).subarray(0, 8)).toEqual(start);
});

it("writes an MQIIH with IBM's defaults", () => {
  const theirs = printedBy(['MQIIH header = {MQIIH_DEFAULT};', 'fwrite(&header, sizeof header, 1, stdout);']);
  expect(writeIih({}, NATIVE)).toEqual(theirs);
});

it('has the constants', () => {
  const statements = Object.entries(MQ).map(
    ([name, value]) => `printf("${name}=%${typeof value === 'string' ? 's' : 'd'}\\n", ${name});`,
  );
  expect(linesOf(statements).map((line) => line.trimEnd())).toEqual(Object.entries(MQ).map((pair) => pair.join('=')));
  const big = 'MQENC_INTEGER_NORMAL | MQENC_DECIMAL_NORMAL';
  const encodings = [
    `${big} | MQENC_FLOAT_IEEE_NORMAL`,
    'MQENC_INTEGER_REVERSED | MQENC_DECIMAL_REVERSED | MQENC_FLOAT_IEEE_REVERSED',
    `${big} | MQENC_FLOAT_S390`,
  ];
  expect(linesOf(encodings.map((sum) => `printf("%d\\n", ${sum});`)).map(Number)).toEqual(Object.values(ENCODING));
});
