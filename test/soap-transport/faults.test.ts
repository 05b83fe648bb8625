import { describe, expect, it } from 'vitest';
import { Decimal, RosettaError } from '../../src/index.js';
import {
  canned,
  clientOf,
  envelope,
  failureOf,
  NAMESPACES,
  PAY,
  PAYMENT,
  post,
  serveBank,
  VERSIONS,
} from './support.js';

const declining = (cause: object) => ({ pay: () => Promise.reject(new RosettaError('fault', 'no funds', { cause })) });
const NO_FUNDS = { NoFunds: { missing: new Decimal('0.10') } };
const SHORTFALL = '<b:Shortfall><b:missing>0.10</b:missing></b:Shortfall>';

describe.each(VERSIONS)('SOAP %s', (soapVersion) => {
  it('carries a declared fault as its element, and back as the cause', async () => {
    const cause = { ...NO_FUNDS, $code: '{urn:bank}Declined', attempt: 3n };
    const { url } = await serveBank(declining(cause));
    const error = await failureOf((await clientOf(url, { soapVersion })).pay(PAYMENT));
    expect(error).toMatchObject({ code: 'fault', reason: 'no funds', delivery: 'handled' });
    expect(error.cause).toEqual(cause);
    const { status, text } = await post(url, envelope(PAY, '', soapVersion));
    expect(status).toBe(500);
    expect(text).toContain(NAMESPACES[soapVersion]);
    expect(text).toMatch(/[dD]etail><Shortfall xmlns="urn:bank"><missing>0.10</);
    expect(text).toMatch(/xmlns:(\w+)="urn:bank">\1:Declined</);
  });

  it('blames the sender for invalid input, and names the field', async () => {
    const { url } = await serveBank(declining({}));
    const { status, text } = await post(url, envelope(PAY.replace('>1<', '>12abc<'), '', soapVersion));
    expect(status).toBe(soapVersion === '1.1' ? 500 : 400);
    expect(text).toMatch(/soap:(Client|Sender)<.*>id: expected/);
  });
});

it('does not blame the sender for an invalid result', async () => {
  const { url } = await serveBank({ pay: () => ({ payee: 5 }) });
  expect((await post(url, envelope(PAY))).text).toMatch(/soap:Server<.*payee: in the operation's result/);
});

it('says so when a declared fault breaks its schema', async () => {
  const { url } = await serveBank(declining({ NoFunds: { missing: 'much' } }));
  const error = await failureOf((await clientOf(url)).pay(PAYMENT));
  expect(error.message).toMatch(/^no funds \(its cause could not be sent: NoFunds.missing: /);
  expect(error.cause).toBeUndefined();
});

describe("another server's fault", () => {
  const oldFault = (code: string, detail = '') =>
    envelope(`<s:Fault><faultcode>${code}</faultcode><faultstring>no funds</faultstring>${detail}</s:Fault>`);
  const errorFor = async (reply: string, status = 500) =>
    failureOf((await clientOf((await canned(reply, 'text/xml', status)).url)).pay(PAYMENT));

  it('has its typed detail and its code in the cause, whatever the status', async () => {
    for (const status of [500, 200]) {
      const error = await errorFor(oldFault('s:Client', `<detail>${SHORTFALL}</detail>`), status);
      expect(error).toMatchObject({ code: 'fault', message: 'no funds', delivery: 'handled' });
      expect(error.cause).toEqual({ ...NO_FUNDS, $code: 'Client' });
    }
  });

  it('keeps its subcodes in 1.2', async () => {
    const code = '<s:Code><s:Value>s:Sender</s:Value><s:Subcode><s:Value>b:Declined</s:Value></s:Subcode></s:Code>';
    const fault = `<s:Fault>${code}<s:Reason><s:Text xml:lang="en">no</s:Text></s:Reason><s:Detail>${SHORTFALL}</s:Detail></s:Fault>`;
    const error = await errorFor(envelope(fault, '', '1.2'), 400);
    expect(error.cause).toEqual({ ...NO_FUNDS, $code: 'Sender', $subcodes: ['{urn:bank}Declined'] });
  });

  it('keeps a detail that is undeclared, or does not fit', async () => {
    const error = await errorFor(oldFault('E42', `<detail>see log${SHORTFALL.replace('0.10', 'x')}<trace/></detail>`));
    expect(error.cause).toMatchObject({ $code: 'E42', $other: ['see log', { name: 'Shortfall' }, { name: 'trace' }] });
  });

  it('is reported to a sender too', async () => {
    const { url } = await canned(oldFault('s:MustUnderstand'), 'text/xml', 500);
    expect(await failureOf((await clientOf(url)).note('hello'))).toMatchObject({ code: 'unsupported' });
  });
});
