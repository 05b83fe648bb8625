import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { loadSchema } from '../../src/index.js';
import { runCli } from '../support/cli.js';
import { folderWith, userProjectWith } from '../support/project.js';

const ESM = "import { Type } from 'rosettatype';\n";
const CJS = "const { Type } = require('rosettatype');\n";

const cwd = userProjectWith({
  'only.ts': `${ESM}import { Size } from './size.js';\nexport const Order = Type.Enum(Size);\nexport const count: number = 1;`,
  'size.ts': "export enum Size { Small = 'S' }",
  'default.mts': `${ESM}export const Other = Type.Null();\nexport default Type.Literal('S');`,
  'several.js': `${ESM}export const A = Type.Null();\nexport const B = Type.Literal('S');`,
  'whole.cjs': `${CJS}module.exports = Type.Literal('S');`,
  'named.cjs': `${CJS}module.exports = { Order: Type.Literal('S') };`,
  'plain.mjs': "export const Order = { const: 'S' };",
  'constant.ts': `import { defineSchema } from 'rosettatype';
    export const Order = defineSchema<string>({ root: { kind: 'scalar', scalar: 'string' }, types: {} });`,
  'none.js': 'export const count = 1;',
  'throws.ts': "throw new Error('no database');",
  'broken.ts': 'export const = ;',
  'unusable.js': `${ESM}export default Type.Object({ a: Type.Symbol() });`,
});

const convert = (...flags) =>
  runCli(['convert', '-', '--from', 'json', '--to', 'json', '--schema', ...flags], { cwd, input: '"S"' });

test.each([
  ['only.ts'],
  ['default.mts'],
  ['several.js', '--root', 'B'],
  ['whole.cjs'],
  ['named.cjs'],
  ['plain.mjs'],
  ['constant.ts'],
])('%s gives its schema', (...flags) => {
  const { stdout, stderr } = convert(...flags);
  expect([stdout.trim(), stderr]).toEqual(['"S"', '']);
});

test.each([
  [['several.js'], 'several.js: the module exports several schemas; set root to A or B'],
  [['several.js', '--root', 'C'], 'no schema named "C"; expected A or B'],
  [['none.js'], 'none.js: the module exports no schema'],
  [['absent.ts'], 'absent.ts: there is no such file'],
  [['throws.ts'], 'throws.ts: the module cannot be loaded: no database'],
  [['broken.ts'], 'broken.ts: the module cannot be loaded: '],
  [['unusable.js'], 'unusable.js: '],
])('%j is refused', (flags, message) => {
  expect(convert(...flags)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test('a compiled module gets our copy of the package, even where none is installed', () => {
  const elsewhere = folderWith({
    'a.ts':
      "import { Decimal, Type } from 'rosettatype';\n(globalThis as any).made = new Decimal('1');\nexport default Type.Null();",
  });
  const script = `import { Decimal, loadSchema } from 'rosettatype';
    await loadSchema(process.argv[2] + '/a.ts');
    console.log(made instanceof Decimal);`;
  const { stdout } = spawnSync(process.execPath, ['main.js', elsewhere], {
    cwd: userProjectWith({ 'main.js': script }),
  });
  expect(String(stdout)).toBe('true\n');
});

test.each([
  [{ rot: 'Order' }, 'unknown option "rot"; there are root, catalog'],
  [{ includePaths: 'protos' }, 'option includePaths must be a list of folders, not "protos"'],
  ['second.xsd', 'expected an object of options, found "second.xsd"'],
])('loadSchema refuses the options %j', async (options, message) => {
  await expect(loadSchema('first.xsd', options)).rejects.toMatchObject({
    code: 'config',
    message: expect.stringContaining(message),
  });
});
