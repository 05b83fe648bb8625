import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { callerOf, listening, shopAt } from '../http/helpers.js';
import { failureOf, run } from '../services/helpers.js';
import { folderWith } from '../support/project.js';

const folder = folderWith();

/** A self-signed certificate, which is thus its own authority. */
function identity(name: string) {
  const [cert, key] = ['cert', 'key'].map((kind) => join(folder, `${name}-${kind}.pem`));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'.split(' ');
  const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', [...request, ...subject, '-out', cert, '-keyout', key], { stdio: 'pipe' });
  return { cert, key };
}

const [server, renewed, ada, stranger] = ['server', 'renewed', 'ada', 'stranger'].map(identity);
const pem = (file) => readFileSync(file, 'utf8');
const SECURE = 'https://127.0.0.1:0';
const inspect = async (url, tls) => (await callerOf(url, { tls })).dispatch('inspect');

test('TLS works from files and from PEM, and a server that is not trusted gets nothing', async () => {
  const settings = { broker: { tls: server }, dispatcher: { tls: { ca: pem(server.cert) } } };
  const app = await run(shopAt(SECURE, settings));
  expect(await app.dispatcher('shop').dispatch('echo', 'x'.repeat(1e6))).toHaveLength(1e6);
  for (const tls of [{}, { ca: stranger.cert }, { ca: server.cert, servername: 'other.test' }]) {
    expect(await failureOf(inspect(app.url('shop'), tls))).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
  }
});

test('a client certificate is required, and shown to authenticate', async () => {
  const broker = { tls: { ...server, ca: ada.cert }, authenticate: ({ certificate }) => certificate.subject };
  const url = (await run(shopAt(SECURE, { broker }))).url('shop');
  expect((await inspect(url, { ...ada, ca: server.cert })).principal).toBe('CN=ada');
  for (const own of [{}, stranger]) {
    expect(await failureOf(inspect(url, { ...own, ca: server.cert }))).toMatchObject({
      code: 'denied',
      delivery: 'not_sent',
    });
  }
});

test('a foreign server that wants a certificate in the handshake is not_sent', async () => {
  const options = { cert: pem(server.cert), key: pem(server.key), ca: pem(ada.cert), requestCert: true };
  const { url } = await listening(createServer(options));
  expect(await failureOf(inspect(url.replace('http', 'https'), { ca: server.cert }))).toMatchObject({
    delivery: 'not_sent',
  });
});

test('services on one port need the same TLS settings', async () => {
  const url = (await run(shopAt(SECURE, { broker: { tls: server } }))).url('shop');
  await run(shopAt(`${url}/same`, { broker: { tls: { cert: pem(server.cert), key: pem(server.key) } } }));
  await expect(run(shopAt(`${url}/other`, { broker: { tls: renewed } }))).rejects.toThrow('different tls settings');
  await expect(run(shopAt(`${url.replace('https', 'http')}/plain`))).rejects.toThrow('different tls settings');
  await expect(run(shopAt(SECURE, { broker: { tls: { ...server, key: ada.key } } }))).rejects.toThrow('cannot be used');
});

test('a reload changes the certificates, for open connections too', async () => {
  const app = await run(shopAt(SECURE, { broker: { tls: server } }));
  const url = app.url('shop');
  const ca = pem(server.cert) + pem(renewed.cert);
  const [known, anonymous] = [await callerOf(url, { tls: { ...ada, ca } }), await callerOf(url, { tls: { ca } })];
  for (const caller of [known, anonymous]) await caller.dispatch('nothing');
  await app.reload(shopAt(SECURE, { broker: { tls: { ...renewed, ca: ada.cert } } }));
  expect(await known.dispatch('echo', 1)).toBe(1);
  expect(await failureOf(anonymous.dispatch('echo', 1))).toMatchObject({ code: 'denied' });
  expect(await failureOf(inspect(url, { ...ada, ca: server.cert }))).toMatchObject({ delivery: 'not_sent' });
});
