import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Decimal, start, Type } from '../../src/index.js';
import { folderWith } from '../support/project.js';
import {
  BANK,
  callerOf,
  canned,
  clientOf,
  envelope,
  failureOf,
  PAID,
  PAY,
  PAYMENT,
  post,
  serve,
  serveBank,
} from './support.js';

const echo = (input: unknown) => input;
const bank = { pay: () => ({ payee: 'Ada' }), freeze: () => 'frozen', thaw: () => 'thawed' };

describe('with a WSDL', () => {
  it('tells operations that share an element apart by the action, in either version', async () => {
    const { url } = await serveBank(bank);
    for (const soapVersion of ['1.1', '1.2']) {
      const client = await clientOf(url, { soapVersion });
      expect([await client.freeze('a'), await client.thaw('a')]).toEqual(['frozen', 'thawed']);
    }
    expect((await post(url, envelope('<b:Account/>'))).text).toContain(
      'does not choose among the operations freeze, thaw',
    );
  });

  it('tells operations that also share the action apart by their headers, and by what is implemented', async () => {
    const twinsWith = (from: string, to: string) => {
      const wsdl = readFileSync(BANK, 'utf8')
        .replace(/bank\/(freeze|thaw)/g, 'bank/twin')
        .replace(from, to);
      const xsd = readFileSync(BANK.replace(/wsdl$/, 'xsd'));
      return join(folderWith({ 'bank.wsdl': wsdl, 'bank.xsd': xsd }), 'bank.wsdl');
    };
    const answerOf = async (url: string, header = '') =>
      (await post(url, envelope('<b:Account/>', header), { soapaction: 'urn:bank/twin' })).text;

    const contract = twinsWith('', '');
    const { url } = await serveBank(bank, { contract });
    const client = await clientOf(url, {}, contract);
    expect([await client.freeze('a'), await client.thaw('a')]).toEqual(['frozen', 'thawed']);
    expect(await answerOf(url)).toContain('does not choose among');
    expect(await answerOf((await serveBank({ thaw: bank.thaw }, { contract })).url)).toContain('>thawed<');

    const input = 'twin"/>\n      <input>';
    const header = '<soap:header message="b:Headers" part="session" use="literal"/>';
    const headed = await serveBank(bank, { contract: twinsWith(input, input + header) });
    expect(await answerOf(headed.url, '<b:Session><b:number>1</b:number></b:Session>')).toContain('>frozen<');
    expect(await answerOf(headed.url)).toContain('>thawed<');
  });

  it('lets the body element go before the action', async () => {
    const { url } = await serveBank(bank);
    expect((await post(url, envelope(PAY), { soapaction: '"urn:bank/thaw"' })).text).toContain('>Ada<');
  });

  it('answers a one-way operation with 202 before it has run', async () => {
    const notes: string[] = [];
    let finish = () => {};
    const gate = new Promise<void>((resolve) => {
      finish = resolve;
    });
    const { url } = await serveBank({ note: (text: string) => gate.then(() => void notes.push(text)) });
    expect(await post(url, envelope('<b:Note>one</b:Note>'))).toMatchObject({ status: 202, text: '' });
    expect(await (await clientOf(url)).note('two')).toBeUndefined();
    finish();
    await vi.waitFor(() => expect(notes).toEqual(['one', 'two']), 30_000);
  });

  it('does not find what is not implemented, or not in the WSDL', async () => {
    const { url } = await serveBank(bank);
    const caller = await callerOf(url, { contract: BANK });
    expect(await failureOf(caller.dispatch('note', 'a'))).toMatchObject({ code: 'not_found', delivery: 'handled' });
    expect(await failureOf(caller.dispatch('steal'))).toMatchObject({ code: 'not_found', delivery: 'not_sent' });
  });

  it('fixes a dispatcher to one operation', async () => {
    const { url } = await serveBank(bank);
    expect(await (await callerOf(url, { contract: BANK, operation: 'thaw' })).dispatch('freeze', 'a')).toBe('thawed');
    await expect(callerOf(url, { contract: BANK, operation: 'melt' })).rejects.toThrow('no operation "melt"');
  });

  it("runs elemenope's dispatchers", async () => {
    const { url, requests } = await canned(envelope(PAID));
    const service = (name: string, connector: string, dispatcher: string) =>
      `<service name="${name}"><connector class="com.createtank.elemenope.transports.SoapClientConnector" serviceName="Bank" ${connector}/>
       <dispatcher url="${url}" class="com.createtank.elemenope.transports.${dispatcher}/></service>`;
    const services = [
      service('described', `serviceNS="urn:bank" wsdlLocation="${BANK}"`, 'SoapDispatcher"'),
      service('fixed', 'serviceNS="urn:a"', 'SoapMethodDispatcher" operationNS="urn:b" operationName="only"'),
    ];
    const xml = `<elemenope><initializationGroup name="main"><services>${services.join('')}</services></initializationGroup></elemenope>`;
    const app = await start({ log: { level: 'silent' }, elemenope: { file: `${folderWith({ 'e.xml': xml })}/e.xml` } });
    expect(await app.dispatcher('described').dispatch('pay', PAYMENT)).toEqual({ payee: 'Ada' });
    await app.dispatcher('fixed').send('anything', 5);
    await app.stop();
    expect(String(requests[1].body)).toContain('<tns:only xmlns:tns="urn:b"');
  });
});

describe('without a WSDL', () => {
  const Line = Type.Object({ price: Type.Decimal() });
  const typed = { input: Line, output: Line, execute: echo };

  it('serves a typed operation to a caller that has no schema', async () => {
    const caller = await callerOf((await serve({ typed })).url);
    expect(await caller.dispatch('typed', { price: '1.10' })).toEqual({ price: new Decimal('1.10') });
    expect(await failureOf(caller.dispatch('typed', { price: 'x' }))).toMatchObject({ code: 'invalid', path: 'price' });
  });

  it('takes several parameters as an object', async () => {
    const caller = await callerOf((await serve({ echo })).url, { spread: true });
    expect(await caller.dispatch('echo', { a: 1, b: [2n] })).toEqual({ a: 1, b: [2n] });
  });

  it('follows links to multiRefs, in a request and in a reply', async () => {
    const types = 'xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:xsd="http://www.w3.org/2001/XMLSchema"';
    const message = (name: string) =>
      envelope(
        `<${name}><list ${types} enc:arrayType="xsd:int[2]"><item href="#x"/><item href="#y"/></list></${name}>` +
          '<multiRef id="y">2</multiRef><multiRef id="x">1</multiRef>',
      );
    expect(await (await callerOf((await canned(message('getResponse'))).url)).dispatch('get')).toEqual([1, 2]);
    expect((await post((await serve({ show: (value) => JSON.stringify(value) })).url, message('show'))).text).toContain(
      '>[1,2]<',
    );
  });

  it('carries any operation name', async () => {
    const { caller } = await serve({ '1 a/é"': echo });
    expect(await caller.dispatch('1 a/é"', 5)).toBe(5);
  });

  it("gives an element that is nobody's to the default operation", async () => {
    const { url } = await serve({ typed, echo }, { defaultOperation: 'typed' });
    expect((await post(url, envelope('<Line><price>1.10</price></Line>'))).text).toContain('<price>1.10</price>');
  });

  it('holds callers to a namespace that is configured', async () => {
    const { url, caller } = await serve({ echo }, {}, { connector: { namespace: 'urn:v2' } });
    expect(await caller.dispatch('echo', 1)).toBe(1);
    expect(await failureOf((await callerOf(url)).dispatch('echo', 1))).toMatchObject({ code: 'not_found' });
  });
});

it('shows both ends the raw messages, and goes on if the hook throws', async () => {
  const seen: string[] = [];
  const onMessage = ({ kind, status, body }: { kind: string; status?: number; body: Buffer }) => {
    seen.push(`${kind} ${status} ${/2\.50|Ada/.exec(String(body))}`);
    body.fill(0);
    throw new Error('full disk');
  };
  const { url } = await serveBank(bank, { onMessage });
  expect(await (await callerOf(url, { contract: BANK, onMessage })).dispatch('pay', PAYMENT)).toEqual({ payee: 'Ada' });
  expect(seen).toEqual(['request undefined 2.50', 'request undefined 2.50', 'reply 200 Ada', 'reply 200 Ada']);
});
