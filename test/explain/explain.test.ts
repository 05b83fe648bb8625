import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codecFor } from '../../rosetta/codec.js';
import { BUILT_IN_FORMATS } from '../../rosetta/formats.js';
import { explainModel } from '../../schemas/explain/index.js';
import { loadSchema } from '../../schemas/load.js';
import { modelOf } from '../../schemas/model-of.js';
import { randomValues } from '../../schemas/random/index.js';
import { Type } from '../../schemas/typebox/type.js';
import { runCli } from '../support/cli.js';
import { projectRoot } from '../support/project.js';

const holding = (type) => modelOf(Type.Object({ a: type }));
const cellsOf = (type, options = {}) => explainModel(holding(type), options)[0].fields[0].formats;
const forms = (type) =>
  Object.values(cellsOf(type))
    .map(({ form, isMapped }) => (isMapped ? `~${form}` : form))
    .join(' ');

test.each([
  [Type.Boolean(), 'boolean bool 1:bool element boolean element'],
  [Type.Int64(), '~string int 1:int64 element i8 element'],
  [Type.Decimal(), '~string ~str ~1:string element ~string element'],
  [Type.Uint8Array(), '~string bin 1:bytes element base64 element'],
  [Type.Date(), '~string timestamp 1:Timestamp element dateTime.iso8601 element'],
  [Type.Optional(Type.Array(Type.Double())), 'number float ~1:{double} element double element'],
  [Type.Object({}), 'object map 1:message element struct element'],
])('gives the form in each format (%#)', (type, expected) => expect(forms(type)).toBe(expected));

test('says which values are written otherwise, and which are refused', () => {
  expect(cellsOf(Type.Date()).xmlrpc.exceptions).toContainEqual({
    values: 'fractions of a second',
    form: 'string',
    isRefusedWhenPlain: true,
  });
  expect(cellsOf(Type.Double()).json.exceptions).toContainEqual({
    values: 'NaN',
    form: 'string',
    isRefusedWhenPlain: false,
  });
  expect(cellsOf(Type.String()).protobuf.exceptions).toEqual([{ values: 'lone surrogates', isRefusedWhenPlain: true }]);
  expect(cellsOf(Type.String({ pattern: '^[A-Z]+$' })).xml.exceptions).toEqual([]);
  expect(cellsOf(Type.Union([Type.String(), Type.Null()]), { dialect: 'standard' }).xmlrpc.exceptions).toContainEqual({
    values: 'null',
    form: 'tag',
    isRefusedWhenPlain: true,
  });
});

const TYPES = {
  string: Type.String(),
  sized: Type.String({ minLength: 3, maxLength: 5 }),
  code: Type.String({ pattern: '^[A-Z]{3}$' }),
  integer: Type.Integer(),
  bigint: Type.BigInt(),
  double: Type.Double(),
  float: Type.Double({ protoType: 'float' }),
  decimal: Type.Decimal(),
  date: Type.Date(),
  dateTime: Type.DateTime(),
  duration: Type.Duration(),
  bytes: Type.Uint8Array(),
  map: Type.Record(Type.String(), Type.Boolean()),
  any: Type.Any(),
  lookalikes: Type.Union([Type.Decimal(), Type.String({ pattern: '^[0-9]$' })]),
  distinct: Type.Union([Type.Boolean(), Type.Int32()]),
};

test.each(Object.entries(TYPES))(
  'no %s is refused in plain mode by a format that is said to refuse none',
  (_, type) => {
    const model = holding(type);
    const cells = cellsOf(type);
    const values = randomValues(model, { seed: 9, count: 200 });
    const refusing = BUILT_IN_FORMATS.filter((format) => {
      try {
        values.forEach(codecFor(format, model, { plain: true }).encode);
        return false;
      } catch {
        return true;
      }
    });
    const said = BUILT_IN_FORMATS.filter((format) =>
      cells[format].exceptions.some(({ isRefusedWhenPlain }) => isRefusedWhenPlain),
    );
    expect(said).toEqual(expect.arrayContaining(refusing));
    if (refusing.length === 0) expect(said).toEqual([]);
  },
);

test.each(['derivation', 'keys', 'open-content', 'simple-types'])(
  'every field of the XSD fixture %s has a form in each format',
  async (name) => {
    const { model } = await loadSchema(join(projectRoot, 'fixtures/xsd', name, 'schema.xsd'));
    const cells = explainModel(model).flatMap(({ fields }) => fields.flatMap(({ formats }) => Object.values(formats)));
    expect(cells.length).toBeGreaterThan(12);
    expect(cells.filter(({ form }) => form === 'nothing' || form === 'field')).toEqual([]);
  },
);

test('a recursive type is listed once', () => {
  const tree = Type.Recursive((This) => Type.Object({ left: Type.Optional(This), kids: Type.Array(This) }), {
    $id: 'Tree',
  });
  expect(explainModel(modelOf(tree))).toMatchObject([{ name: 'Tree', fields: [{ type: 'Tree' }, { type: 'Tree[]' }] }]);
});

test('the command prints a table of 120 columns, or JSON for the chosen formats', () => {
  const file = join(projectRoot, 'examples/payment/payment.xsd');
  const { status, stdout } = runCli(['explain', file]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/decimal +~string +~str +~\d:string +text/);
  expect(stdout.split('\n').filter((line) => line.length > 120)).toEqual([]);
  const { types } = JSON.parse(runCli(['explain', file, '--json', '-f', 'xml,json']).stdout);
  expect(Object.keys(types[0].fields[0].formats)).toEqual(['xml', 'json']);
});
