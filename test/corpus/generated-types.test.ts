import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generateTypeScript } from '../../schemas/generate/typescript/index.js';
import { codec, loadSchema } from '../../src/index.js';
import { corpora, userProjectWith } from '../support/project.js';
import { compileProject, runScript } from '../support/typescript.js';

const real = join(corpora, 'real');
const cases = readFileSync(join(real, 'cases.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const schemaSets = [...new Set(cases.map((each) => each.schemas.join()))].map((files) => files.split(','));
const load = (files: string[]) => loadSchema(files.map((file) => join(real, file)));

/** A decoded value as TypeScript source. */
function source(value): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(source).join(',')}]`;
  if (value instanceof Uint8Array) return `Buffer.from('${Buffer.from(value).toString('hex')}', 'hex')`;
  if (value.localName) return `new rt.QName(${source(value.namespace)}, ${source(value.localName)})`;
  if (value.constructor !== Object) return `new rt.${value.constructor.name}(${source(String(value))})`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${source(key)}:${source(item)}`)
    .join(',\n')}}`;
}

it('compiles for every real schema, and every decoded document satisfies its type', async () => {
  const files = {};
  for (const [index, set] of schemaSets.entries()) {
    const schema = await load(set);
    const instances = cases
      .filter((each) => each.schemas.join() === set.join())
      .map((each) => join(real, each.instance));
    files[`schema${index}.ts`] = generateTypeScript(schema.model, 'Root');
    files[`documents${index}.ts`] = `
      import assert from 'node:assert/strict';
      import { readFileSync } from 'node:fs';
      import * as rt from 'rosettatype';
      import { Root } from './schema${index}.js';
      function check(file: string, value: Root) {
        const wire = rt.codec('xml', Root);
        assert.deepEqual(wire.decode(readFileSync(file)), value);
        wire.encode(value);
      }
      ${instances.map((file) => `check(${source(file)}, ${source(codec('xml', schema).decode(readFileSync(file)))});`).join('\n')}`;
  }
  files['all.ts'] = schemaSets.map((_, index) => `import './documents${index}.js';`).join('\n');
  const folder = userProjectWith(files);
  expect(compileProject(folder).slice(0, 4000)).toBe('');
  expect(runScript(folder, 'out/all.js')).toMatchObject({ status: 0, stderr: '' });
}, 600_000);

const USAGE = `
import { codec } from 'rosettatype';
import { Kml } from './kml.js';
import { Pain001 } from './pain.js';
import { Saml } from './saml.js';

const agent = { FinInstnId: { BIC: 'EXAMDEFF' } };
codec('xml', Pain001).encode({
  Document: {
    CstmrCdtTrfInitn: {
      GrpHdr: { MsgId: 'M1', CreDtTm: new Date(0), NbOfTxs: '1', InitgPty: { Nm: 'Example' } },
      PmtInf: [{
        PmtInfId: 'P1', PmtMtd: 'TRF', ReqdExctnDt: '2026-03-30',
        Dbtr: { Nm: 'Example' }, DbtrAcct: { Id: { IBAN: 'DE00123456780000000001' } }, DbtrAgt: agent,
        CdtTrfTxInf: [{ PmtId: { EndToEndId: 'E1' }, Amt: { InstdAmt: { value: '19.90', Ccy: 'EUR' } } }],
      }],
    },
  },
});

codec('xml', Kml).encode({ kml: { Placemark: { name: 'Harbour', visibility: true, Point: { coordinates: ['9.97,53.54'] } } } });
// @ts-expect-error a placemark has one geometry
export const twoShapes = () => codec('xml', Kml).encode({ kml: { Placemark: { Point: {}, Polygon: {} } } });

codec('xml', Saml).encode({
  Assertion: {
    Version: '2.0', ID: '_a1', IssueInstant: '2026-03-30T08:00:00Z',
    Issuer: { value: 'urn:example:idp' },
    Subject: { NameID: { value: 'u123' } },
    items: [{ AttributeStatement: { items: [{ Attribute: { Name: 'role', AttributeValue: ['admin', { $type: 'xs:int', value: '7' }] } }] } }],
  },
});
`;

it('takes a payment, a placemark and an assertion written against the types', async () => {
  const generated = async (pattern: RegExp, name: string) =>
    generateTypeScript((await load(schemaSets.find((set) => pattern.test(set.join())))).model, name);
  const folder = userProjectWith({
    'pain.ts': await generated(/pain\.001\.001\.03/, 'Pain001'),
    'kml.ts': await generated(/^kml/, 'Kml'),
    'saml.ts': await generated(/saml-schema-(protocol|assertion)/, 'Saml'),
    'usage.ts': USAGE,
  });
  expect(compileProject(folder).slice(0, 4000)).toBe('');
  expect(runScript(folder, 'out/usage.js')).toMatchObject({ status: 0, stderr: '' });
});
