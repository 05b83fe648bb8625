import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import soap from 'soap';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DateTime, Decimal, loadSchema, operation, RosettaError, Type } from '../../src/index.js';
import { clientOf, failureOf, NAMESPACES, serve, VERSIONS } from '../soap-transport/support.js';
import { HOST } from '../support/ports.js';
import { projectRoot } from '../support/project.js';
import { book, launch, onFreePort, orderAt, outputOf, PYTHON } from './web-services.js';

const peer = (name: string) => fileURLToPath(new URL(`soap-peers/${name}`, import.meta.url));
const order = orderAt('2024-01-05T10:00:00.25+02:00');
const booked = { ...order, id: order.id + 1n };
const refusing = (cause?: object) => () => Promise.reject(new RosettaError('fault', 'no funds', { cause }));

/** Operations with TypeBox schemas, with an XSD and with none. `received` gathers the orders. */
async function serveShop(broker = {}) {
  const Payment = await loadSchema(join(projectRoot, 'examples/payment/payment.xsd'));
  const received: unknown[] = [];
  const operations = {
    book: { ...book, execute: (given, context) => received.push(given) && book.execute(given, context) },
    double: operation({
      input: Type.Decimal(),
      output: Type.Decimal(),
      execute: (amount) => (String(amount) === '0.10' ? '0.20' : '0'),
    }),
    pay: { input: Payment, output: Payment, execute: (payment) => payment },
    shout: (text) => text.toUpperCase(),
    refuse: refusing(),
  };
  return { received, wsdl: `${(await serve(operations, broker)).url}?wsdl` };
}

describe.each(VERSIONS)('in SOAP %s, our server is called from its generated WSDL by', (version) => {
  const port = version === '1.1' ? 'bankSoap' : 'bankSoap12';
  const refusal = `{${NAMESPACES[version]}}Envelope no funds\n`;

  it('zeep', async () => {
    const { wsdl, received } = await serveShop();
    expect(await outputOf(PYTHON, [peer('zeep-client.py'), wsdl, port])).toBe(refusal);
    expect(received).toStrictEqual([orderAt('2024-01-05T10:00:00.250000+02:00')]);
  });

  it('zeep with WS-Addressing and a UsernameToken, which takes its reply in MTOM', async () => {
    const { wsdl } = await serveShop({ mtom: true, usernameToken: { users: { ada: 'sécret' }, digest: true } });
    expect(await outputOf(PYTHON, [peer('zeep-client.py'), wsdl, port, 'sécret'])).toBe(refusal);
    await expect(outputOf(PYTHON, [peer('zeep-client.py'), wsdl, port, 'guess'])).rejects.toThrow('password is wrong');
  });

  it("PHP's SoapClient", async () => {
    const { wsdl, received } = await serveShop();
    expect(await outputOf('php', [peer('client.php'), wsdl, version])).toBe('no funds');
    expect(received).toStrictEqual([order]);
  });

  it('node-soap', async () => {
    const { wsdl, received } = await serveShop();
    const client = await soap.createClientAsync(wsdl, { ...EXACT, forceSoap12Headers: version === '1.2' });
    expect((await client.bookAsync(AS_TEXT))[0]).toEqual({ ...AS_TEXT, id: String(booked.id) });
    expect(received).toStrictEqual([order]);
    expect((await client.doubleAsync({ value: '0.10' }))[0]).toEqual({ value: '0.20' });
    expect((await client.shoutAsync({ value: 'zoë' }))[0].value.$value).toBe('ZOË');
    const Amount = { attributes: { currency: 'EUR' }, $value: '1.10' };
    const Transfer = [{ Reference: 'r', Amount, Creditor: { Name: 'Ada', IBAN: 'DE001' } }];
    const Debtor = { Name: 'Zoë', AccountNumber: '007' };
    const Payment = { Id: AS_TEXT.id, Created: AS_TEXT.at, ExecuteOn: '2024-01-05', Debtor, Transfer };
    expect((await client.payAsync({ Payment }))[0]).toEqual({ Payment });
    expect((await failureOf(client.refuseAsync({}))).message).toContain('no funds');
  });
});

// Left to itself, node-soap rounds longs and decimals, loses offsets and drops nil.
const EXACT = {
  handleNilAsNull: true,
  customDeserializer: Object.fromEntries(['long', 'decimal', 'dateTime', 'date'].map((type) => [type, (text) => text])),
};
const AS_TEXT = {
  ...order,
  id: String(order.id),
  total: String(order.total),
  at: String(order.at),
  seal: order.seal.toString('base64'),
};

it("implements an rpc/encoded WSDL for PHP's SoapClient", async () => {
  const operations = {
    twice: (input) => ({ orders: [input.order, input.order] }),
    refuse: refusing({ NoFunds: { missing: '0.10' } }),
  };
  const { url } = await serve(operations, { contract: peer('encoded.wsdl') });
  expect(await outputOf('php', [peer('encoded-client.php'), `${url}?wsdl`])).toBe('no funds: 0.10');
});

describe.each(VERSIONS)('in SOAP %s, we call', (soapVersion) => {
  it('spyne, from the WSDL that it serves', async () => {
    const port = await onFreePort((free) => launch(PYTHON, [peer('spyne-server.py'), String(free), soapVersion]));
    const shop = await clientOf(undefined, {}, `http://${HOST}:${port}/?wsdl`);
    expect(shop.$wsdl.description.ports.map(({ version }) => version)).toEqual([soapVersion]);
    const tags = { string: ['one'] };
    expect(await shop.book({ order: { ...order, tags } })).toStrictEqual({
      bookResult: { ...booked, tags, at: new DateTime('2024-01-05T10:00:00.250000+02:00') },
    });
    expect(await failureOf(shop.refuse())).toMatchObject({ code: 'fault', reason: 'no funds', delivery: 'handled' });
  });

  it("PHP's SoapServer, in rpc/encoded", async () => {
    const port = await onFreePort((free) => launch('php', ['-S', `${HOST}:${free}`, peer('server.php')]));
    const bodies: string[] = [];
    const onMessage = ({ body }) => bodies.push(String(body));
    const shop = await clientOf(`http://${HOST}:${port}/`, { soapVersion, onMessage }, peer('encoded.wsdl'));
    expect(await shop.book({ order })).toStrictEqual({ order: booked });
    expect(await shop.twice({ order })).toStrictEqual({ orders: [order, order] });
    expect(bodies.at(-1)).toMatch(/ref="#?ref1"/);
    expect(await failureOf(shop.refuse())).toMatchObject({
      reason: 'no funds',
      cause: { NoFunds: { missing: new Decimal('0.10') } },
    });
  });

  it('node-soap', async () => {
    const xml = await (await fetch(`${(await serve({ book, refuse: refusing() })).url}?wsdl`)).text();
    const received: unknown[] = [];
    const methods = {
      book: (given) => received.push(given) && { ...given, id: String(BigInt(given.id) + 1n) },
      refuse() {
        throw { Fault: FAULTS[soapVersion] };
      },
    };
    const server = createServer().listen(0, HOST);
    await once(server, 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    const services = { bank: { bankSoap: methods, bankSoap12: methods } };
    const options = { ...EXACT, path: '/bank', services, xml, forceSoap12Headers: soapVersion === '1.2' };
    await new Promise((callback) => soap.listen(server, { ...options, callback }));

    const url = `http://${HOST}:${server.address().port}/bank`;
    const shop = await clientOf(url, { soapVersion }, `${url}?wsdl`);
    expect(await shop.book(order)).toStrictEqual(booked);
    expect(received).toEqual([AS_TEXT]);
    expect(await failureOf(shop.refuse())).toMatchObject({ code: 'fault', reason: 'no funds' });
  });
});

const FAULTS = {
  '1.1': { faultcode: 'soap:Client', faultstring: 'no funds', statusCode: 500 },
  '1.2': { Code: { Value: 'soap:Sender' }, Reason: { Text: 'no funds' }, statusCode: 400 },
};
