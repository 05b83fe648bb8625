import { generateKeyPairSync } from 'node:crypto';
import { createRequire } from 'node:module';
import soap from 'soap';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Context } from '../../src/index.js';
import { canned, clientOf, envelope, failureOf, PAID, PAY, PAYMENT, post, serveBank } from './support.js';

const pay = (_: unknown, { principal }: Context) => ({ payee: (principal as { username: string }).username });
const ADA = { username: 'ada', password: ' <sé&cret> ' };
const guarded = (policy: object = {}) =>
  serveBank({ pay }, { usernameToken: { users: { ada: ADA.password }, ...policy } });

async function requestWith(options: object) {
  const { url, requests } = await canned(envelope(PAID));
  await (await clientOf(url, options)).pay(PAYMENT);
  return requests[0];
}

describe.each([false, true])('a UsernameToken with digest: %s', (digest) => {
  const usernameToken = { ...ADA, digest };

  it('names the principal', async () => {
    const client = await clientOf((await guarded()).url, { usernameToken: { ...usernameToken, timestamp: true } });
    expect([await client.pay(PAYMENT), await client.pay(PAYMENT)]).toEqual([{ payee: 'ada' }, { payee: 'ada' }]);
    expect((await requestWith({ usernameToken })).body.includes('cret')).toBe(!digest);
  });

  it('gets one answer for a wrong password and an unknown user', async () => {
    const { url } = await guarded();
    for (const wrong of [{ password: 'guess' }, { username: 'eve', password: '' }, { username: 'constructor' }]) {
      const error = await failureOf(
        (await clientOf(url, { usernameToken: { ...usernameToken, ...wrong } })).pay(PAYMENT),
      );
      expect(error).toMatchObject({
        code: 'denied',
        delivery: 'handled',
        message: 'the user name or the password is wrong',
      });
    }
  });

  it('is good only once', async () => {
    const { url } = await guarded();
    const { body } = await requestWith({ usernameToken });
    expect((await post(url, body)).status).toBe(200);
    expect((await post(url, body)).text).toMatch(/:FailedAuthentication<.*used before/);
  });

  it.each([
    [301_000, 'too old'],
    [-120_000, 'in the future'],
  ])('is refused at an age of %i ms', async (age, reason) => {
    const { url } = await guarded();
    const { body } = await requestWith({ usernameToken });
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + age });
    onTestFinished(() => void vi.useRealTimers());
    expect((await post(url, body)).text).toContain(reason);
  });
});

it('asks for a token before it says anything about the operations', async () => {
  const { url } = await guarded();
  for (const body of [PAY, '<b:Unknown/>'])
    expect((await post(url, envelope(body))).text).toContain(':InvalidSecurity<');
});

it('can look passwords up, and insist on a digest', async () => {
  const { url } = await guarded({ users: {}, digest: true, passwordOf: async (name: string) => `${name}'s` });
  const usernameToken = { username: 'bob', password: "bob's" };
  expect(await (await clientOf(url, { usernameToken: { ...usernameToken, digest: true } })).pay(PAYMENT)).toEqual({
    payee: 'bob',
  });
  expect(await failureOf((await clientOf(url, { usernameToken })).pay(PAYMENT))).toMatchObject({ code: 'denied' });
});

it('does not start with a policy that knows nobody', async () => {
  await expect(serveBank({ pay }, { usernameToken: {} })).rejects.toThrow('needs users or passwordOf');
});

describe("the soap package's security objects", () => {
  it.each(['PasswordText', 'PasswordDigest'])('WSSecurity with %s', async (passwordType) => {
    const { url } = await serveBank({ pay }, { usernameToken: { users: { ada: '$&secret' } } });
    const security = new soap.WSSecurity('ada', '$&secret', { passwordType, mustUnderstand: true });
    expect(await (await clientOf(url, { security })).pay(PAYMENT)).toEqual({ payee: 'ada' });
  });

  it('BearerSecurity', async () => {
    expect((await requestWith({ security: new soap.BearerSecurity('abc') })).headers.authorization).toBe('Bearer abc');
  });

  it('WSSecurityCert, whose signature holds for what is sent', async () => {
    const { privateKey, publicKey } = generateKeyPairSync('rsa', {
      modulusLength: 2048,
      privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
      publicKeyEncoding: { type: 'spki', format: 'pem' },
    });
    const xml = String((await requestWith({ security: new soap.WSSecurityCert(privateKey, publicKey, '') })).body);
    const { SignedXml } = createRequire(createRequire(import.meta.url).resolve('soap'))('xml-crypto');
    const holdsFor = (text: string) => {
      const signed = new SignedXml({ publicCert: publicKey });
      signed.loadSignature(/<Signature .*<\/Signature>/s.exec(text)?.[0]);
      return signed.checkSignature(text);
    };
    expect([holdsFor(xml), holdsFor(xml.replace('2.50', '9.50'))]).toEqual([true, false]);
  });

  it('gives its certificates to TLS, and refuses NTLM', async () => {
    const { url } = await canned('');
    const pem = Buffer.from('-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----');
    const security = new soap.ClientSSLSecurity(pem, pem);
    await expect(clientOf(url.replace('http', 'https'), { security })).rejects.toThrow(
      'the tls settings cannot be used',
    );
    await expect(clientOf(url, { security: new soap.NTLMSecurity('ada', 'secret') })).rejects.toThrow('NTLM');
  });
});
