// SOAP against node-soap, and XML-RPC calls against xmlrpc. Each side calls its own server, on kept connections.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { codec, encode, loadSchema, soapClient, start, xmlrpcClient } from 'rosettatype';
import soap from 'soap';
import xmlrpc from 'xmlrpc';
import { compareCalls } from './calls.mjs';
import { order, payment, SIZES } from './payloads.mjs';

const HOST = '127.0.0.1';
const WSDL = fileURLToPath(new URL('payment.wsdl', import.meta.url));
const NAMESPACE = 'urn:example:payment';
const [MESSAGE] = SIZES;

const wire = codec('soap', await loadSchema(new URL('../examples/payment/payment.xsd', import.meta.url)));

/** The same envelope as each side's own values, which is what each would be given to send on. */
async function paymentOf(transfers) {
  const bytes = Buffer.from(wire.encode(payment(transfers)));
  const { wsdl } = await soap.createClientAsync(WSDL);
  return { bytes, wsdl, value: wire.decode(bytes), peerValue: wsdl.xmlToObject(bytes.toString()).Body.Payment };
}

export async function soapContests({ transfers }) {
  const { bytes, wsdl, value, peerValue } = await paymentOf(transfers);
  const { input } = wsdl.definitions.bindings.Bank.methods.echo;
  // What its client does for a request.
  function peerEncode() {
    const body = wsdl.objectToDocumentXML(input.$name, peerValue, input.targetNSAlias, NAMESPACE, input.$type);
    const namespaces = `xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" ${wsdl.xmlnsInEnvelope}`;
    return Buffer.from(`<soap:Envelope ${namespaces}><soap:Body>${body}</soap:Body></soap:Envelope>`);
  }
  assert.equal(wsdl.xmlToObject(peerEncode().toString()).Body.Payment.Transfer.length, transfers);
  const shared = { against: 'node-soap', bytes: bytes.length };
  return [
    { ...shared, work: 'SOAP encode', ours: () => wire.encode(value), peer: peerEncode },
    { ...shared, work: 'SOAP decode', ours: () => wire.decode(bytes), peer: () => wsdl.xmlToObject(bytes.toString()) },
  ];
}

const serving = (transport, broker) =>
  start({
    operations: { all: { echo: (value) => value } },
    services: {
      bank: { connector: { transport, url: `http://${HOST}:0/bank` }, broker: { operationGroup: 'all', ...broker } },
    },
  });

const closing = (server) => () => server.close().closeAllConnections();

export async function compareSoapCalls(row, size) {
  const { bytes, value, peerValue } = await paymentOf(MESSAGE.transfers);
  const app = await serving('soap', { contract: WSDL });
  const client = await soapClient(WSDL, { url: app.url('bank') });
  const ours = { call: () => client.echo(value.Payment), stop: () => client.$close().then(() => app.stop()) };
  assert.deepEqual(await ours.call(), value.Payment);

  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const services = { Bank: { Bank: { echo: (given) => given } } };
  await new Promise((callback) =>
    soap.listen(server, { path: '/bank', services, xml: readFileSync(WSDL, 'utf8'), uri: WSDL, callback }),
  );
  const peerClient = await soap.createClientAsync(WSDL, { endpoint: `http://${HOST}:${server.address().port}/bank` });
  const peer = { call: () => peerClient.echoAsync(peerValue, { forever: true, proxy: false }), stop: closing(server) };
  assert.equal((await peer.call())[0].Transfer.length, MESSAGE.transfers);

  await compareCalls(row, { work: 'SOAP calls', against: 'node-soap', size: size(bytes.length) }, ours, peer);
}

export async function compareXmlRpcCalls(row, size) {
  const value = order(Math.ceil(MESSAGE.lines / 5));
  const app = await serving('xmlrpc');
  const client = await xmlrpcClient(app.url('bank'));
  const ours = { call: () => client.call('bank.echo', value), stop: () => client.close().then(() => app.stop()) };

  const server = xmlrpc.createServer({ host: HOST, port: 0 });
  server.on('bank.echo', (_, [given], done) => done(null, given));
  await once(server.httpServer, 'listening');
  const peerClient = xmlrpc.createClient({ host: HOST, port: server.httpServer.address().port, path: '/bank' });
  const methodCall = promisify(peerClient.methodCall.bind(peerClient));
  const peer = { call: () => methodCall('bank.echo', [value]), stop: closing(server.httpServer) };
  for (const { call } of [ours, peer]) assert.deepEqual(await call(), value);

  const labels = { work: 'XML-RPC calls', against: 'xmlrpc', size: size(encode('xmlrpc', value).length) };
  await compareCalls(row, labels, ours, peer);
}
