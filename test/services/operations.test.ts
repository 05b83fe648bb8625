import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { Decimal, operation, RosettaError, Type } from '../../src/index.js';
import { direct, failureOf, recordingLogger, run } from './helpers.js';

const Price = Type.Object({ total: Type.Decimal() }, { title: 'Price' });
const callerOf = async (group, broker = {}, more = {}) =>
  (await run({ operations: { group }, services: { shop: direct('group', broker) }, ...more })).dispatcher('shop');

describe('an operation', () => {
  it('may be a function, a definition or a class, with one instance for each use', async () => {
    class Greeter {
      static input = Type.String();
      #greeting: string;
      setConfigurationAttributes({ greeting }) {
        this.#greeting = greeting;
      }
      execute(name) {
        return `${this.#greeting} ${name}`;
      }
    }
    const shop = await callerOf({
      twice: (n) => n * 2,
      hello: { use: Greeter, greeting: 'Hello' },
      moin: { use: Greeter, greeting: 'Moin' },
    });
    expect(
      await Promise.all([shop.dispatch('twice', 2), shop.dispatch('hello', 'A'), shop.dispatch('moin', 'B')]),
    ).toEqual([4, 'Hello A', 'Moin B']);
    expect((await failureOf(shop.dispatch('hello', 5))).code).toBe('invalid');
  });

  it('has a context', async () => {
    const look = (_, { id, attempt, headers, deadline, components, attributes }) => [
      id,
      attempt,
      headers,
      deadline > Date.now(),
      components.get('rates').vat,
      attributes,
    ];
    const shop = await callerOf({ look: { use: look, size: 3 } }, {}, { components: { rates: { vat: 19 } } });
    expect(await shop.dispatch('look', null, { id: 'a1', headers: { Tenant: 'Zoë' } })).toEqual([
      'a1',
      1,
      { tenant: 'Zoë' },
      true,
      19,
      { size: 3 },
    ]);
  });

  it("is aborted at the broker's timeout", async () => {
    const shop = await callerOf(
      { wait: (_, { signal }) => once(signal, 'abort').then(() => signal.reason.code) },
      { timeout: 10 },
    );
    expect(await shop.dispatch('wait')).toBe('timeout');
  });

  it('can refuse with a code, a path and data of its own', async () => {
    const refuse = () => {
      throw new RosettaError('denied', 'over the limit', { path: 'total', cause: { limit: 10n } });
    };
    const error = await failureOf((await callerOf({ refuse })).dispatch('refuse'));
    expect(error).toMatchObject({
      code: 'denied',
      path: 'total',
      reason: 'over the limit',
      delivery: 'handled',
      cause: { limit: 10n },
    });
  });

  it('can take and give XML while its caller uses objects, and the reverse', async () => {
    const shop = await callerOf({
      inXml: operation({
        input: Price,
        output: Price,
        inputAs: 'xml',
        outputAs: 'xml',
        execute: (xml) => xml.replace('19.90', '20.00'),
      }),
      inObjects: operation({ input: Price, output: Price, execute: ({ total }) => ({ total: `${total}0` }) }),
    });
    expect(await shop.dispatch('inXml', { total: '19.90' })).toStrictEqual({ total: new Decimal('20.00') });
    const asXml = { inputAs: 'xml', outputAs: 'xml' };
    expect(await shop.dispatch('inObjects', '<Price><total>1.5</total></Price>', asXml)).toContain(
      '<Price><total>1.50</total></Price>',
    );
    expect(await failureOf(shop.dispatch('inObjects', '<Price><total>x</total></Price>', asXml))).toMatchObject({
      path: 'total',
      line: 1,
      delivery: 'not_sent',
    });
  });
});

it.each([
  { headers: { 'a b': '' } },
  { headers: { 'rt-id': '' } },
  { headers: { a: 'x\r\ny' } },
  { headers: new Map([['a', 'b']]) },
  { headers: new Headers({ a: 'b' }) },
  { headers: null },
  { id: 'a b' },
  { timeout: 0 },
  { timeOut: 5 },
  { signal: new AbortController() },
  { inputAs: 'XML' },
  null,
])('refuses the options %j before sending', async (options) => {
  const error = await failureOf((await callerOf({ echo: (value) => value })).dispatch('echo', 1, options));
  expect(error).toMatchObject({ code: 'config', delivery: 'not_sent' });
});

it.each([
  [{ message: 'out of stock' }, 'out of stock'],
  [Object.create(null), 'an object without a message was thrown'],
])('a thrown %j is a fault that was handled', async (thrown, reason) => {
  const error = await failureOf((await callerOf({ fail: () => Promise.reject(thrown) })).dispatch('fail'));
  expect(error).toMatchObject({ code: 'fault', delivery: 'handled', reason });
});

it.each([['json'], ['xml'], ['xmlrpc'], ['soap'], ['soap', '1.2']])(
  'a service in %s %s with a charset still reads its own UTF-8',
  async (format, soapVersion) => {
    const shop = {
      ...direct('group'),
      format,
      options: { charset: 'ISO-8859-1', ...(soapVersion && { soapVersion }) },
    };
    const app = await run({ operations: { group: { echo: (value) => value } }, services: { shop } });
    expect(await app.dispatcher('shop').dispatch('echo', 'Zoë')).toBe('Zoë');
  },
);

it('keeps payloads and headers out of the log', async () => {
  const logger = recordingLogger();
  const shop = await callerOf(
    {
      wrong: operation({ output: Price, execute: (total) => ({ total }) }),
      throws: (card) => Promise.reject(Object.assign(new Error('declined'), { card })),
    },
    {},
    { logger },
  );
  for (const name of ['wrong', 'throws'])
    await failureOf(shop.dispatch(name, 'SECRET', { headers: { token: 'SECRET' } }));
  expect(logger.lines.filter((line) => line.level === 'error')).toMatchObject([
    { path: 'total' },
    { stack: expect.stringContaining('declined') },
  ]);
  expect(JSON.stringify(logger.lines)).not.toContain('SECRET');
});
