import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Type } from '../../src/index.js';
import { readMultipart, writeMultipart } from '../../transports/soap/message/mime.js';
import {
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
  VERSIONS,
} from './support.js';

const include = (href: string) =>
  `<b:doc><xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="${href}"/></b:doc>`;
const MULTIPART = 'Multipart/Related; boundary=B; type="application/xop+xml"; start="<root>"';
const BYTES = Buffer.of(0, 0xff, 0x0d, 0x0a);

function multipart(docs: string, part: Buffer | string = BYTES, partHeaders = 'Content-ID: <p1>', end = '--B--') {
  const root = `--B\r\nContent-ID: <root>\r\nContent-Type: application/xop+xml;\r\n type="text/xml"\r\n\r\n${envelope(`<b:Scan>${docs}</b:Scan>`)}`;
  return Buffer.concat(
    [`preamble\r\n--B\r\n${partHeaders}\r\n\r\n`, part, `\r\n${root}\r\n${end}`].map((piece) => Buffer.from(piece)),
  );
}

const scanFrom = async (reply: Buffer) => (await clientOf((await canned(reply, MULTIPART)).url)).scan({ doc: [BYTES] });

describe('MTOM', () => {
  it('reads an attachment as if it had been sent inline', async () => {
    expect(await scanFrom(multipart(include('cid:p1')))).toEqual({ doc: [BYTES] });
  });

  it('reads an id with escapes, and a part in base64', async () => {
    const headers = 'content-id: <a/b@c>\r\nContent-Transfer-Encoding: BASE64';
    expect(await scanFrom(multipart(include('cid:a%2Fb%40c'), 'AP8N\r\nCg==', headers))).toEqual({ doc: [BYTES] });
  });

  it('names the field whose attachment is missing', async () => {
    const error = await failureOf(scanFrom(multipart(include('cid:p1') + include('cid:p2'))));
    expect(error).toMatchObject({ code: 'malformed', path: 'doc[1]', delivery: 'handled' });
  });

  it('refuses a message that is cut off, or names two parts alike', async () => {
    expect((await failureOf(scanFrom(multipart(include('cid:p1'), BYTES, 'Content-ID: <p1>', '')))).message).toContain(
      'closing boundary',
    );
    expect((await failureOf(scanFrom(multipart(include('cid:root'), BYTES, 'Content-ID: <root>')))).message).toContain(
      'two parts',
    );
  });

  it('limits how often one attachment is repeated', async () => {
    const reply = multipart(include('cid:p1').repeat(200), Buffer.alloc(100_000));
    expect(await failureOf(scanFrom(reply))).toMatchObject({ code: 'limit' });
  });

  it.each(VERSIONS)('goes both ways in SOAP %s, with the bytes as they are', async (soapVersion) => {
    const seen: Buffer[] = [];
    const { url } = await serveBank({ scan: (input: unknown) => input });
    const client = await clientOf(url, {
      soapVersion,
      mtom: true,
      onMessage: ({ body }: { body: Buffer }) => seen.push(body),
    });
    const value = { doc: [BYTES, Buffer.alloc(0), Buffer.from('\r\n--')] };
    expect(await client.scan(value)).toEqual(value);
    expect(seen.map((body) => body.includes(BYTES) && body.includes('xop:Include'))).toEqual([true, true]);
  });

  it('attaches the bytes of a TypeBox schema', async () => {
    const seen: Buffer[] = [];
    const schema = Type.Object({ doc: Type.Uint8Array() });
    const dispatcher = { mtom: true, onMessage: ({ body }: { body: Buffer }) => seen.push(body) };
    const { caller } = await serve(
      { echo: { input: schema, output: schema, execute: (input: unknown) => input } },
      {},
      { dispatcher },
    );
    expect(await caller.dispatch('echo', { doc: BYTES })).toEqual({ doc: BYTES });
    expect(seen.map((body) => body.includes(BYTES))).toEqual([true, true]);
  });

  it('keeps any bytes, however like a boundary', () => {
    const piece = fc.constantFrom('\r', '\n', '\r\n', '-', 'x--B\r\n', '\r\n--Bx', 'x\n--B\n', 'ÿ');
    const bodies = fc.array(fc.array(piece).map((pieces) => Buffer.from(pieces.join(''), 'latin1')));
    const survives = (given: Buffer[]) => {
      const parts = given.map((body, index) => ({ id: `p${index}`, contentType: 'a/b', body }));
      expect(readMultipart(writeMultipart(parts, 'B'), 'B')).toEqual(parts);
    };
    fc.assert(fc.property(bodies, survives), { seed: 1 });
  });
});

describe('character sets', () => {
  const latin1 = (body: string) => Buffer.from(envelope(body), 'latin1');

  it('reads a reply in the charset of its content type', async () => {
    const { url } = await canned(latin1(PAID.replace('Ada', 'Zoë')), 'text/xml; charset=ISO-8859-1');
    expect(await (await clientOf(url)).pay(PAYMENT)).toEqual({ payee: 'Zoë' });
  });

  it('reads a request in it, and refuses bytes that are not in it', async () => {
    const { url } = await serveBank({ freeze: (account: string) => account });
    const call = (charset: string) =>
      post(url, latin1('<b:Account>Zoë</b:Account>'), {
        'content-type': `text/xml; charset="${charset}"`,
        soapaction: 'urn:bank/freeze',
      });
    expect((await call('iso-8859-1')).text).toContain('>Zoë<');
    expect((await call('utf-8')).text).toContain('soap:Client');
  });
});

it("passes over blank lines before a reply's XML declaration", async () => {
  const { url } = await canned(`\r\n<?xml version="1.0"?>${envelope(PAID)}`);
  expect(await (await clientOf(url)).pay(PAYMENT)).toEqual({ payee: 'Ada' });
});

it('writes a later message as it wrote the first, and refuses as well', async () => {
  const { url, requests } = await canned(envelope(PAID));
  const client = await clientOf(url);
  for (const _ of [1, 2, 3]) await client.pay(PAYMENT, { soapHeaders: { session: { number: 1 } } });
  expect(new Set(requests.map(({ body }) => String(body))).size).toBe(1);
  expect(await failureOf(client.pay({ id: 1n, amount: 'x' }))).toMatchObject({ path: 'amount', delivery: 'not_sent' });
});

it('takes an undeclared xsi for the usual one, and no other prefix', async () => {
  const replyWith = async (prefix: string) =>
    (await callerOf((await canned(envelope(`<mResponse><v ${prefix}:nil="true"/></mResponse>`))).url)).dispatch('m');
  expect(await replyWith('xsi')).toBeNull();
  expect((await failureOf(replyWith('i'))).message).toContain('the prefix "i" is not declared');
});

describe('what is not a SOAP message', () => {
  it.each([
    ['a DOCTYPE', `<!DOCTYPE a>${envelope(PAY)}`, 'soap:Client'],
    ['another version', envelope(PAY).replace(/xmlns:s="[^"]+"/, 'xmlns:s="urn:other"'), 'soap:VersionMismatch'],
    ['no Body', envelope('').replace('<s:Body></s:Body>', ''), 'soap:Client'],
    ['a second element', envelope(PAY + PAY), 'soap:Client'],
    ['an envelope that is cut off', envelope(PAY).slice(0, -3), 'soap:Client'],
    ['nothing', '', 'soap:Client'],
  ])('is a fault, and runs nothing: %s', async (_, request, code) => {
    let runs = 0;
    const { url } = await serveBank({ pay: () => ({ payee: String(runs++) }) });
    expect(await post(url, request)).toMatchObject({ status: 500, text: expect.stringContaining(`>${code}<`) });
    expect(runs).toBe(0);
  });

  it.each([
    ['<html><title>down</title></html>', 'text/html', 502, /HTTP 502, text\/html.*<title>down/],
    ['{"ok":true}', 'text/xml', 200, /not SOAP.*HTTP 200/],
    ['', 'text/xml', 200, /the reply is empty/],
  ])('as a reply leaves the outcome unknown: %s', async (body, type, status, message) => {
    const error = await failureOf((await clientOf((await canned(body, type, status)).url)).pay(PAYMENT));
    expect(error).toMatchObject({ delivery: 'unknown', message: expect.stringMatching(message) });
  });
});
