import { describe, expect, it } from 'vitest';
import { readPlan } from '../../src/config/index.js';
import { operation, start, Type } from '../../src/index.js';
import { ComponentReference } from '../../src/services/plan.js';
import { mistakesOf } from './support.js';

const place = operation({ input: Type.Int32(), output: Type.Int32(), execute: (count) => count * 2 });
const direct = (more = {}) => ({ connector: { transport: 'direct' }, broker: { operationGroup: 'shop' }, ...more });
const shop = (more = {}) => ({ operations: { shop: { place } }, services: { orders: direct() }, ...more });

describe('a configuration object', () => {
  it('gets the defaults', async () => {
    const plan = await readPlan(shop());
    expect(plan).toMatchObject({ logLevel: 'warn', drainTimeout: 30_000, directory: process.cwd(), files: [] });
    expect(plan.groups).toMatchObject([
      {
        name: 'default',
        operations: [{ group: 'shop', name: 'place', source: place, attributes: {} }],
        services: [{ name: 'orders', transportName: 'direct', format: 'json', brokers: [{ operationGroup: 'shop' }] }],
      },
    ]);
  });

  it('is not changed, and gives an equal plan each time', async () => {
    const configuration = shop({
      operations: {
        shop: Object.freeze({
          place,
          safe: Object.freeze({ use: place, idempotent: true }),
          twice: Object.freeze({ use: 'processChain', operationList: 'place, place' }),
        }),
      },
      services: { orders: direct({ dispatcher: Object.freeze({ circuitBreaker: true }) }) },
    });
    expect(await readPlan(configuration)).toStrictEqual(await readPlan(configuration));
  });

  it('overrides what a function, a class, a definition or an instance says, and hands on attributes', async () => {
    class Adder {
      #amount = 1;
      setConfigurationAttributes({ amount, input }) {
        this.#amount = amount + input;
      }
      execute(count) {
        return count + this.#amount;
      }
    }
    const more = { input: Type.Int32({ maximum: 5 }), amount: 2, attributes: { input: 1 } };
    const sources = { fn: (count) => count + 3, cls: Adder, instance: new Adder(), definition: place };
    const operations = Object.fromEntries(Object.entries(sources).map(([name, use]) => [name, { use, ...more }]));
    const app = await start(shop({ operations: { shop: operations } }));
    for (const name of Object.keys(sources)) {
      expect(await app.dispatcher('orders').dispatch(name, 3)).toBe(6);
      await expect(app.dispatcher('orders').dispatch(name, 6)).rejects.toMatchObject({ code: 'invalid' });
    }
    await app.stop();
  });

  it('orders components by their references, and leaves other values alone', async () => {
    const router = { use() {}, get() {} };
    const components = { first: { use: {}, properties: { all: [{ ref: 'router' }, 1] } }, router };
    const [second, first] = (await readPlan({ components })).groups[0].components;
    expect(second.source).toBe(router);
    expect(first.properties).toStrictEqual({ all: [new ComponentReference('router'), 1] });
  });

  it('takes a service description as a contract', async () => {
    const signatures = new Map([['quote', { name: 'quote' }]]);
    const contract = { model: { root: { kind: 'any' } }, signatures };
    const services = { orders: direct({ dispatcher: { contract } }) };
    expect((await readPlan(shop({ services }))).groups[0].services[0].dispatcher.contract).toBe(signatures);
  });

  it('runs groups side by side', async () => {
    const other = shop({ operations: { shop: { place: () => 'other' } } });
    const app = await start({ groups: { a: shop(), b: other } });
    expect(await app.group('a').dispatcher('orders').dispatch('place', 1)).toBe(2);
    expect(await app.group('b').dispatcher('orders').dispatch('place', 1)).toBe('other');
    await app.stop();
  });
});

const withOrders = (more) => shop({ services: { orders: direct(more) } });
const withOperation = (other) => shop({ operations: { shop: { place, other } } });
const failingOver = (...failoverList) => direct({ dispatcher: { failoverList } });

it.each([
  [undefined, 'expected a mapping, found nothing'],
  [{ servces: {} }, 'unknown key "servces"; did you mean "services"?'],
  [{ services: { a: {} } }, 'services.a: "connector" is missing'],
  [{ services: { a: { connector: {} } } }, 'services.a.connector: "transport" is missing'],
  [{ services: { a: 5 } }, 'services.a: expected a mapping, found a number'],
  [{ services: new Map([['a', {}]]) }, 'services: expected a plain object'],
  [withOrders({ connector: { transport: 'dirct' } }), 'unknown transport "dirct"; did you mean "direct"?'],
  [withOrders({ connector: { transport: 'net' } }), 'unknown transport "net"'],
  [withOrders({ connector: { transport: 'direct', url: 'x' } }), 'connector: unknown key "url"'],
  [withOrders({ format: 'msgpak' }), 'format: unknown format "msgpak"; did you mean "msgpack"?'],
  [withOrders({ options: { plian: true } }), 'options: unknown key "plian"; did you mean "plain"?'],
  [withOrders({ broker: [{ operationGroup: 'shpo' }] }), 'broker[0].operationGroup: unknown operation group "shpo"'],
  [withOrders({ broker: { operationGroup: 'shop', defaultOperation: 'x' } }), 'operation "x"; there is only place'],
  [withOrders({ dispatcher: { timeout: '5' } }), 'timeout: expected a number, found text'],
  [withOrders({ dispatcher: { timeout: Number.NaN } }), 'timeout: expected a number'],
  [withOrders({ dispatcher: { timeout: 2 ** 31 } }), 'timeout: expected at most 2147483647'],
  [withOrders({ dispatcher: { failoverOn: ['timout'] } }), 'failoverOn[0]: unknown value; did you mean "timeout"?'],
  [withOrders({ dispatcher: { contract: 'shp' } }), 'contract: unknown operation group "shp"'],
  [withOrders({ dispatcher: { contract: Type.String() } }), 'expected a service description'],
  [withOrders({ dispatcher: { failoverList: ['later'] } }), 'failoverList[0]: unknown service "later"'],
  [shop({ services: { a: failingOver('b'), b: failingOver('c'), c: failingOver('b') } }), 'loop: b -> c -> b'],
  [withOperation({ input: Type.String() }), 'a broker cannot serve "other", which has no execute'],
  [withOperation({ exectue() {} }), 'unknown key "exectue"; did you mean "execute"?'],
  [withOperation({ input: Promise.resolve(), execute() {} }), 'loadSchema must be awaited'],
  [withOperation('place'), 'other: expected an operation, { module } or { use }, found text'],
  [withOperation({ use: 'procesList' }), 'unknown built-in operation "procesList"; did you mean "processList"?'],
  [withOperation({ use: 'processList' }), 'other: "operationList" is missing'],
  [withOperation({ use: 'processList', operationList: 'plce' }), 'unknown operation "plce"'],
  [withOperation({ use: 'processList', operationList: 'place,,place' }), 'it has an empty entry'],
  [withOperation({ use: 'processChain', operationList: ['other'] }), 'runs itself: shop.other -> shop.other'],
  [withOperation({ use: 'serviceList', operationList: 'place' }), 'expected SERVICE:OPERATION'],
  [withOperation({ use: 'serviceChain', operationList: 'orders:x' }), 'unknown operation "x"'],
  [withOperation({ use: 'asyncChain', operationList: 'orders:place,far:x' }), 'unknown service "far"'],
  [withOperation({ use: 'ingest', directory: 'a', stagingArea: 'b', sendTo: 'x:y' }), 'sendTo: unknown service "x"'],
  [shop({ maintenance: { interval: 5, service: 'orders' } }), 'maintenance: "service" needs "operation"'],
  [shop({ maintenance: { interval: 5, service: 'orders', operation: 'x' } }), 'unknown operation "x"'],
  [{ components: { a: { use: {}, properties: { b: { ref: 'a' } } } } }, 'in a cycle: a -> a'],
  [{ components: { a: { use: {}, properties: { b: [{ ref: 'z' }] } } } }, 'b[0].ref: unknown component "z"'],
  [{ hooks: { onStrat() {} } }, 'hooks: expected one or more of the functions onStart'],
  [{ hooks: { onStart() {}, onStpo() {} } }, 'hooks: unknown key "onStpo"; did you mean "onStop"?'],
  [{ logger: console }, 'logger: expected a logger'],
  [shop({ groups: { default: {} } }), 'groups.default: there is already a group of this name'],
])('reports mistake %# once: $1', async (configuration, message) => {
  expect(await mistakesOf(configuration)).toEqual([expect.stringContaining(message)]);
});

it('lets an asynchronous chain name services that only another process knows', async () => {
  const operations = { shop: { go: { use: 'asyncChain', operationList: 'near:a, far:b' } } };
  const plan = await readPlan({ operations, services: { near: { connector: { transport: 'direct' } } } });
  expect(plan.warnings).toEqual([]);
});

it('warns of a step that waits for the turn which its own process holds', async () => {
  const operations = { shop: { place, go: { use: 'serviceChain', operationList: 'orders:place' } } };
  const warningsWith = async (concurrency) =>
    (await readPlan({ operations, services: { orders: direct({ broker: { operationGroup: 'shop', concurrency } }) } }))
      .warnings;
  expect(await warningsWith(1)).toEqual([expect.stringContaining('"orders" serves one call at a time')]);
  expect(await warningsWith(2)).toEqual([]);
});
