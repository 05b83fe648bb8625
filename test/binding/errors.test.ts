import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { codec, loadSchema, validate } from '../../src/index.js';
import { projectRoot } from '../support/project.js';
import { errorOf, toXml } from './helpers.js';

const example = join(projectRoot, 'examples/payment');
const schema = await loadSchema(join(example, 'payment.xsd'));
const xml = readFileSync(join(example, 'payment.xml'), 'utf8');
const payment = codec('xml', schema).decode(xml);
const messages = (format: string, input: string) => validate(format, schema, input).map((error) => error.message);

describe('errors', () => {
  it('give the line, the column, the path, what was expected and what was found', () => {
    expect(errorOf(() => codec('xml', schema).decode(xml.replace('>shared<', '>both<')))).toMatchObject({
      code: 'invalid',
      line: 13,
      column: 5,
      path: 'Payment.Transfer[0].Charges',
      reason: expect.stringMatching(/expected .*"debtor".*found "both"/),
    });
  });

  it('are all listed by validate, each once', () => {
    const damaged = xml
      .replace('urgent="true"', 'urgent="yes"')
      .replace(/<Created>.*\n/, '\n')
      .replace(' currency="EUR"', '')
      .replace('<Charges>', '<Fee>1</Fee><Charges>')
      .replace(/<AccountNumber>.*/, '');
    expect(validate('xml', schema, damaged).map(({ line, path }) => `${line} ${path}`)).toEqual([
      '2 Payment.urgent',
      '5 Payment.Created',
      '12 Payment.Transfer[0].Amount.currency',
      '13 Payment.Transfer[0].Fee',
      '27 Payment.Transfer[1].Creditor',
    ]);
  });

  it('that were found before the text broke off are kept', () => {
    const errors = validate('xml', schema, xml.replace('urgent="true"', 'urgent="yes"').slice(0, 600));
    expect(errors.map((error) => error.code)).toEqual(['invalid', 'malformed']);
  });

  it('are all listed for JSON too', () => {
    const json = Buffer.from(codec('json', schema, { pretty: true }).encode(payment)).toString();
    expect(messages('json', json.replace('"19.90"', '"-1"').replace('"JPY"', '"yen"').replace('"Id"', '"ID"'))).toEqual(
      [
        expect.stringMatching(/^Payment\.Id: is required/),
        expect.stringMatching(/^Payment\.ID: is not in the schema.*line 4/),
        expect.stringMatching(/^Payment\.Transfer\[0\]\.Amount\.value: /),
        expect.stringMatching(/^Payment\.Transfer\[1\]\.Amount\.currency: /),
      ],
    );
  });

  it('point out a wrong namespace', () => {
    expect(messages('xml', xml.replace('urn:example:payment', 'urn:other'))[0]).toMatch(
      /expected it in the namespace urn:example:payment/,
    );
    expect(messages('xml', xml.replace('<Id>', '<Id xmlns="">'))[0]).toMatch(/Payment\.Id: is in no namespace/);
  });
});

describe('tolerant decoding', () => {
  const tolerantly = (format: string, input: string) => {
    const found = [];
    return { found, value: codec(format, schema, { onUnknown: (field) => found.push(field) }).decode(input) };
  };

  it('reports unknown elements and attributes, with their content', () => {
    const { value, found } = tolerantly('xml', xml.replace('<Charges>', '<Fee>1</Fee><Charges by="x">'));
    expect(value).toEqual(payment);
    expect(found).toEqual([
      {
        path: 'Payment.Transfer[0].Fee',
        line: 13,
        column: 5,
        value: { name: 'Fee', namespace: 'urn:example:payment', children: ['1'] },
      },
      { path: 'Payment.Transfer[0].Charges.@by', line: 13, column: 17, value: 'x' },
    ]);
  });

  it('reports unknown properties', () => {
    const json = Buffer.from(codec('json', schema).encode(payment)).toString();
    const { value, found } = tolerantly('json', json.replace('"Charges"', '"Fee":[1],"Charges"'));
    expect(value).toEqual(payment);
    expect(found).toMatchObject([{ path: 'Payment.Transfer[0].Fee', value: [1] }]);
  });

  it('still refuses a known element in the wrong place', () => {
    expect(errorOf(() => tolerantly('xml', xml.replace('<Seal>', '<Id>1</Id><Seal>'))).path).toBe('Payment.Id');
  });
});

it('writes with indentation, preferred prefixes and a schemaLocation', () => {
  const written = toXml(schema, payment, {
    pretty: true,
    prefixes: { p: 'urn:example:payment' },
    schemaLocation: 'my dir/payment.xsd',
  });
  expect(written).toContain('xsi:schemaLocation="urn:example:payment my%20dir/payment.xsd"');
  expect(written).toContain('\n  <p:Debtor>\n    <p:Name>');
  expect(codec('xml', schema).decode(written)).toEqual(payment);
});
