import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { type RosettaError, soapClient, start } from '../../src/index.js';

export const BANK = fileURLToPath(new URL('bank/bank.wsdl', import.meta.url));
export const NAMESPACES = {
  '1.1': 'http://schemas.xmlsoap.org/soap/envelope/',
  '1.2': 'http://www.w3.org/2003/05/soap-envelope',
};
export const VERSIONS = ['1.1', '1.2'] as const;

export const PAY = '<b:Pay><b:id>1</b:id><b:amount>2.50</b:amount></b:Pay>';
export const PAID = '<b:Paid><b:payee>Ada</b:payee></b:Paid>';
export const PAYMENT = { id: 1n, amount: '2.50' };

export const envelope = (body: string, header = '', version: '1.1' | '1.2' = '1.1') =>
  `<s:Envelope xmlns:s="${NAMESPACES[version]}" xmlns:b="urn:bank">${header && `<s:Header>${header}</s:Header>`}<s:Body>${body}</s:Body></s:Envelope>`;

/** One soap service, until the test ends. */
export async function serve(
  operations: object,
  broker: object = {},
  { connector, ...rest }: Record<string, object> = {},
) {
  const app = await start({
    log: { level: 'silent' },
    operations: { group: operations as never },
    services: {
      bank: {
        connector: { transport: 'soap', url: 'http://127.0.0.1:0/bank', ...connector },
        broker: { operationGroup: 'group', ...broker },
        ...rest,
      },
    },
  });
  onTestFinished(() => app.stop());
  return { app, url: app.url('bank'), caller: app.dispatcher<Record<string, object>>('bank') };
}

export const serveBank = (operations: object, broker: object = {}) => serve(operations, { contract: BANK, ...broker });

/** A dispatcher that knows nothing of the service but what it is given. */
export async function callerOf(url: string, dispatcher: object = {}, options: object = {}, connector: object = {}) {
  const service = { connector: { transport: 'soap', url, ...connector }, dispatcher: { ...dispatcher }, options };
  const app = await start({ log: { level: 'silent' }, services: { remote: service } });
  onTestFinished(() => app.stop());
  return app.dispatcher<Record<string, object>>('remote');
}

export async function clientOf(url: string | undefined, options: object = {}, wsdl = BANK) {
  const client = await soapClient(wsdl, { url, ...options });
  onTestFinished(() => client.$close());
  return client;
}

export async function post(url: string, body: string | Uint8Array, headers: Record<string, string> = {}) {
  const response = await fetch(url, { method: 'POST', body, headers: { 'content-type': 'text/xml', ...headers } });
  return { status: response.status, type: response.headers.get('content-type'), text: await response.text() };
}

/** A server that always gives the same answer, and keeps the requests. */
export async function canned(body: string | Uint8Array, contentType = 'text/xml', status = 200) {
  const requests: { headers: Record<string, unknown>; body: Buffer }[] = [];
  const server = createServer(async (request, response) => {
    requests.push({ headers: request.headers, body: Buffer.concat(await request.toArray()) });
    response.writeHead(status, { 'content-type': contentType }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, requests };
}

export const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => Promise.reject(new Error('the call succeeded')),
    (error: RosettaError) => error,
  );
