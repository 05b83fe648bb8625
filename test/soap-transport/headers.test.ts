import { describe, expect, it } from 'vitest';
import { type Context, soapExchange } from '../../src/index.js';
import { canned, clientOf, envelope, failureOf, PAID, PAY, PAYMENT, post, serveBank, VERSIONS } from './support.js';

const pay = () => ({ payee: 'Ada' });
const TENANT = '<t:Tenant xmlns:t="urn:t">north</t:Tenant>';
const demanded = (attributes = '') => `<b:Audit s:mustUnderstand="1" ${attributes}/>`;

describe.each(VERSIONS)('header blocks in SOAP %s', (soapVersion) => {
  it('go both ways, typed where the WSDL declares them', async () => {
    const seen: unknown[] = [];
    const execute = (_: unknown, context: Context) => {
      const exchange = soapExchange(context);
      seen.push(exchange?.version, exchange?.headers);
      Object.assign(exchange?.replyHeaders ?? {}, { session: { number: 2n ** 60n } });
      return pay();
    };
    const { url } = await serveBank({ pay: execute });
    const client = await clientOf(url, { soapVersion, soapHeaders: { $other: [TENANT] } });
    const soapHeaders = { session: { number: 7n }, $mustUnderstand: ['session'] };
    await client.pay(PAYMENT, { soapHeaders, onReplyHeaders: (headers) => seen.push(headers) });
    const tenant = { name: 'Tenant', namespace: 'urn:t', prefix: 't', children: ['north'] };
    expect(seen).toMatchObject([
      soapVersion,
      { session: { number: 7n }, $other: [tenant] },
      { session: { number: 2n ** 60n } },
    ]);
  });

  it('are refused if they must be understood and are not', async () => {
    const { url } = await serveBank({ pay });
    const { text } = await post(url, envelope(PAY, demanded(), soapVersion));
    expect(text).toContain('>soap:MustUnderstand<');
    expect(text.includes('NotUnderstood')).toBe(soapVersion === '1.2');
    const soapHeaders = { $other: [TENANT], $mustUnderstand: ['Tenant'] };
    const error = await failureOf((await clientOf(url, { soapVersion, soapHeaders })).pay(PAYMENT));
    expect(error).toMatchObject({ code: 'unsupported', delivery: 'handled' });
  });
});

it('lets through a block that the application understands, or that is for someone else', async () => {
  const { url } = await serveBank({ pay }, { understands: ['{urn:bank}Audit'] });
  expect((await post(url, envelope(PAY, demanded()))).status).toBe(200);
  expect((await post(url, envelope(PAY, demanded('s:actor="urn:proxy"').replace('Audit', 'Hop')))).status).toBe(200);
});

it("holds a reply's blocks to the same rule", async () => {
  const { url } = await canned(envelope(PAID, demanded()));
  expect(await failureOf((await clientOf(url)).pay(PAYMENT))).toMatchObject({
    code: 'unsupported',
    delivery: 'handled',
  });
  expect(await (await clientOf(url, { understands: ['Audit'] })).pay(PAYMENT)).toEqual(pay());
});

it('names a block that is invalid or unknown, and sends nothing', async () => {
  const { url, requests } = await canned(envelope(PAID));
  const client = await clientOf(url);
  const errorFor = (soapHeaders: Record<string, unknown>) => failureOf(client.pay(PAYMENT, { soapHeaders }));
  expect(await errorFor({ session: { number: 'x' } })).toMatchObject({
    path: '$header.session.number',
    delivery: 'not_sent',
  });
  expect(await errorFor({ sesion: {} })).toMatchObject({ code: 'invalid', path: '$header.sesion' });
  expect(await errorFor({ $other: ['<a>'] })).toMatchObject({ code: 'malformed' });
  expect(await errorFor({ $other: [5] })).toMatchObject({ code: 'invalid' });
  expect(requests).toEqual([]);
});

it("sends the client's own declared block only with the operations that declare it", async () => {
  const { url, requests } = await canned(envelope(PAID));
  const client = await clientOf(url, { soapHeaders: { session: { number: 7n } } });
  await client.pay(PAYMENT);
  await client.note('hello');
  expect(requests.map(({ body }) => body.includes('Session'))).toEqual([true, false]);
});

describe('WS-Addressing', () => {
  const wsa = (name: string, content: string) =>
    `<a:${name} xmlns:a="http://www.w3.org/2005/08/addressing" s:mustUnderstand="1">${content}</a:${name}>`;

  it('routes by the action, relates the reply, and gives the operation the id', async () => {
    const { url } = await serveBank({ freeze: () => 'frozen', thaw: (_: unknown, { id }: Context) => `thawed ${id}` });
    const { text } = await post(
      url,
      envelope('<b:Account/>', wsa('Action', 'urn:bank/thaw') + wsa('MessageID', 'urn:m:1')),
    );
    expect(text).toMatch(/Action[^>]*>urn:bank:Bank:thawResponse<.*RelatesTo[^>]*>urn:m:1<.*>thawed urn:m:1</);
  });

  it('replies nowhere but on the connection', async () => {
    const elsewhere = await canned('');
    const { url } = await serveBank({ pay });
    const { text } = await post(url, envelope(PAY, wsa('ReplyTo', `<a:Address>${elsewhere.url}</a:Address>`)));
    expect(text).toContain('replies go back on the connection');
    expect(elsewhere.requests).toEqual([]);
  });

  it('is sent without credentials, and refuses the reply to another message', async () => {
    const { url, requests } = await canned(envelope(PAID, wsa('RelatesTo', 'urn:m:other')));
    const client = await clientOf(url.replace('//', '//ada:secret@'), { addressing: true });
    expect((await failureOf(client.pay(PAYMENT))).message).toContain('it relates to the message "urn:m:other"');
    expect(String(requests[0].body)).toMatch(new RegExp(`>urn:bank/pay<.*>urn:uuid:.*>${url}<`));
  });
});
