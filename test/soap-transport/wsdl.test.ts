import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import { describe, expect, it } from 'vitest';
import { codec, Decimal, loadSchema, soapClient, Type } from '../../src/index.js';
import { PAYMENTS, Payment } from '../../src/testing/transport-suite/samples.js';
import { runCli } from '../support/cli.js';
import { projectRoot, userProjectWith } from '../support/project.js';
import { BANK, clientOf, PAYMENT, serve, serveBank } from './support.js';

const echoing = (schema: unknown) => ({ input: schema, output: schema, execute: (input: unknown) => input });
const textAt = async (url: string) => (await fetch(url)).text();
const example = (name: string) => join(projectRoot, 'examples/payment', name);

describe('a given WSDL', () => {
  it('is served with its imports, and with the address of the broker', async () => {
    const { url } = await serveBank({ pay: () => ({ payee: 'Ada' }) });
    expect(await textAt(`${url}?WSDL`)).toContain(`schemaLocation="${url}?wsdl=1"`);
    expect(await (await clientOf(undefined, {}, `${url}?wsdl`)).pay(PAYMENT)).toEqual({ payee: 'Ada' });
    for (const query of ['', '?wsdl=2', '?wsdl=../bank.xsd']) expect((await fetch(url + query)).status).toBe(404);
  });

  it('can be kept private', async () => {
    expect((await fetch(`${(await serveBank({}, { wsdl: false })).url}?wsdl`)).status).toBe(404);
  });

  it("has its address used only when the client's user gives none", async () => {
    const [own, other] = [await serveBank({ thaw: () => 'own' }), await serveBank({ thaw: () => 'other' })];
    expect(await (await clientOf(other.url, {}, `${own.url}?wsdl`)).thaw('a')).toBe('other');
    await expect(soapClient(BANK)).rejects.toThrow('give a url');
    await expect(soapClient(BANK, { endpoint: 'http://127.0.0.1:1' })).rejects.toThrow('"endpoint"; use url');
    const unsent = await soapClient(BANK, { url: 'http://127.0.0.1:1' });
    const [method] = unsent.$wsdl.signatures.keys();
    await expect(unsent[method]({}, () => {})).rejects.toThrow('then options, found a function');
  });

  it('makes a client whose process ends by itself', async () => {
    const { url } = await serveBank({ thaw: () => 'thawed' });
    const script = `import { soapClient } from 'rosettatype'; const bank = await soapClient('${url}?wsdl'); console.log(await bank.thaw('a'));`;
    const { stdout } = await promisify(execFile)(process.execPath, ['call.mjs'], {
      cwd: userProjectWith({ 'call.mjs': script }),
    });
    expect(stdout).toBe('thawed\n');
  });
});

describe('a generated WSDL', () => {
  const CASES: Record<string, [schema: unknown, value: unknown]> = {
    payment: [Payment, PAYMENTS[0]],
    scalar: [Type.Decimal(), new Decimal('1.10')],
    list: [Type.Array(Type.Int32()), [1, 2]],
    nothing: [Type.Union([Type.Object({ a: Type.String() }), Type.Null()]), null],
    union: [Type.Union([Type.String(), Type.Int32()]), 5],
    map: [Type.Record(Type.String(), Type.Boolean()), { 'a b': true }],
    tree: [Type.Recursive((Tree) => Type.Object({ children: Type.Array(Tree) })), { children: [{ children: [] }] }],
    open: [undefined, 'text'],
  };

  it('describes what goes over the wire, as libxml2 reads it', async () => {
    const bodies: string[] = [];
    const onMessage = ({ body }: { body: Buffer }) =>
      bodies.push(/<soap:Body>(.*)<\/soap:Body>/s.exec(String(body))?.[1] ?? '');
    const operations = Object.fromEntries(Object.entries(CASES).map(([name, [schema]]) => [name, echoing(schema)]));
    const { url, caller } = await serve(operations, { onMessage });
    for (const [name, [, value]] of Object.entries(CASES)) expect(await caller.dispatch(name, value)).toEqual(value);

    const schema = /<xs:schema.*<\/xs:schema>/s.exec(await textAt(`${url}?wsdl`))?.[0] ?? '';
    const validator = XsdValidator.fromDoc(XmlDocument.fromString(schema));
    expect(bodies).toHaveLength(16);
    for (const body of bodies) validator.validate(XmlDocument.fromString(body));
    expect(() => validator.validate(XmlDocument.fromString(bodies[2].replace('1.10', 'x')))).toThrow();
  });

  it('holds the XSD of its operations once, and makes a client', async () => {
    const [whole, rooted] = [
      await loadSchema(example('payment.xsd')),
      await loadSchema(example('payment.xsd'), { root: 'Payment' }),
    ];
    const document = codec('xml', whole).decode(readFileSync(example('payment.xml'))) as { Payment: unknown };
    const { url, caller } = await serve({ whole: echoing(whole), rooted: echoing(rooted) });
    expect(await caller.dispatch('rooted', document.Payment)).toEqual(document.Payment);
    const client = await clientOf(undefined, {}, `${url}?wsdl`);
    expect([await client.whole(document), await client.rooted(document)]).toEqual([document, document]);
    expect(client.$wsdl.warnings).toEqual([]);
  });

  it('is written by the command', () => {
    const service = (name: string) =>
      `  ${name}: { connector: { transport: soap, url: 'http://ada:secret@127.0.0.1:8080/${name}' }, broker: { operationGroup: shop } }\n`;
    const cwd = userProjectWith({
      'shop.mjs': 'export const place = (order) => order;',
      'app.yaml': `operations: { shop: { module: ./shop.mjs } }\nservices:\n${service('orders')}${service('returns')}`,
    });
    expect(runCli(['generate', 'wsdl', 'app.yaml'], { cwd }).stderr).toContain(
      'with --name; there are orders, returns',
    );
    expect(runCli(['generate', 'wsdl', BANK]).stderr).toContain('expected a configuration');
    const { stdout } = runCli(['generate', 'wsdl', 'app.yaml', '--name', 'returns'], { cwd });
    expect(stdout).toContain('<soap12:address location="http://127.0.0.1:8080/returns"/>');
    expect(stdout).toContain('<wsdl:operation name="place">');
  });
});
