import { randomBytes } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { BUILT_IN_CAPABILITIES } from '../../../src/testing/transport-suite/built-in.js';
import { BUILT_IN_TRANSPORTS } from '../../../transports/registry.js';
import { failureOf, gate, recordingLogger, run } from '../../services/helpers.js';
import { freePorts } from '../../support/ports.js';
import { runSuite } from '../../transports/run-suite.js';
import { chaos } from './chaos.js';
import { proxyTo } from './proxy.js';
import { PASSWORD } from './servers.js';

export const freshName = () => `q${randomBytes(6).toString('hex')}`;
export const PATIENT = { timeout: 30_000 };

export const serviceOn = (connector, group?, broker = {}, more = {}) =>
  run({
    operations: { group: group ?? {} },
    services: { service: { connector, ...(group && { broker: { operationGroup: 'group', ...broker } }), ...more } },
  });

export async function deadLettersOf(connector, broker = {}, each = async (_letter) => {}) {
  const { default: transport } = await BUILT_IN_TRANSPORTS[connector.transport]();
  const service = { name: 'service', format: 'json', options: {}, directory: '.', logger: recordingLogger() };
  const letters = [];
  for await (const letter of transport.deadLetters(connector, [broker].flat(), service)) {
    letters.push(letter);
    await each(letter);
  }
  return letters;
}

interface Broker {
  transport: keyof typeof BUILT_IN_CAPABILITIES;
  server;
  settings?: object;
  /** Bytes that a client sends when it subscribes. */
  subscribing: string | Buffer;
  inject(queue: string, body: Uint8Array, contentType: string): Promise<unknown>;
  refusedPayload?: number;
}

/** What every broker must pass. */
export function commonTests({ transport, server, settings, subscribing, inject, refusedPayload }: Broker) {
  const connectorTo = (url: string, place: object = { queue: freshName() }) => ({
    transport,
    url,
    maxReconnectDelay: 300,
    ...settings,
    ...place,
  });
  const settingsFor = (place: object) => ({
    connector: connectorTo(server.url, place),
    broker: { maxAttempts: 3, retryDelay: 5 },
  });

  describe('the transport suite', () => {
    runSuite({
      capabilities: BUILT_IN_CAPABILITIES[transport],
      settings: () => settingsFor({ queue: freshName() }),
      topicSettings: () => settingsFor({ topic: freshName() }),
      unreachableSettings: async () => ({ connector: connectorTo(server.urlAt((await freePorts(1))[0])) }),
      restartBroker: () => server.restart(),
      inject: ({ connector }, body, contentType) => inject(connector.queue, body, contentType),
      deadLetters: async ({ connector }) => (await deadLettersOf(connector)).map((letter) => letter.body),
      refusedPayload,
      patience: 60_000,
    });
  });

  async function behindProxy(group, broker?, more = {}) {
    const proxy = await proxyTo(server.port);
    const connector = { ...connectorTo(server.urlAt(proxy.port)), ...more };
    const app = await serviceOn(connector, group, broker);
    onTestFinished(proxy.close);
    return { proxy, app, connector, service: app.dispatcher('service') };
  }

  describe('when the link is cut', () => {
    it('also during resubscription, one consumer comes back, and it is not ready before', async () => {
      const { open, opened } = gate();
      const started = [];
      const hold = (n) => started.push(n) && opened;
      const { proxy, app, service } = await behindProxy({ hold }, { concurrency: 1 }, { reconnectDelay: 300 });
      const sprung = proxy.cutAt(subscribing);
      proxy.cut();
      await sprung;
      expect(app.health().ready).toBe(false);
      await expect.poll(() => app.health().ready, PATIENT).toBe(true);
      for (const n of [1, 2]) await service.send('hold', n);
      await expect.poll(() => started, PATIENT).toEqual([1]);
      open();
      await expect.poll(() => started, PATIENT).toEqual([1, 2]);
    });

    it('with a call pending, its outcome is unknown, and the next call is answered', async () => {
      const { open, opened } = gate();
      const arrived = gate();
      const { proxy, app, service, connector } = await behindProxy(undefined);
      await serviceOn(
        { ...connector, url: server.url },
        { slow: () => (arrived.open() ?? opened).then(() => 'late'), quick: () => 'fresh' },
      );
      const failure = failureOf(service.dispatch('slow'));
      await arrived.opened;
      proxy.cut();
      expect(await failure).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
      open();
      await expect.poll(() => app.health().services[0].ready, PATIENT).toBe(true);
      expect(await service.dispatch('quick')).toBe('fresh');
    });

    it('before the confirm, the outcome is unknown', async () => {
      const { proxy, service } = await behindProxy(undefined);
      await service.send('any', 'first');
      proxy.cutAt('the second');
      expect(await failureOf(service.send('any', 'the second'))).toMatchObject({
        code: 'unavailable',
        delivery: 'unknown',
      });
    });

    it('without a word, heartbeats notice and the consumer comes back', async () => {
      const { proxy, service, app } = await behindProxy(
        { echo: (value) => value },
        {},
        { heartbeat: 1000, reconnectDelay: 300 },
      );
      proxy.silence();
      await expect.poll(() => app.health().ready, { ...PATIENT, interval: 10 }).toBe(false);
      await expect.poll(() => app.health().ready, PATIENT).toBe(true);
      expect(await service.dispatch('echo', 1)).toBe(1);
    });
  });

  it('refuses a wrong password as denied, and never shows a password', async () => {
    const logger = recordingLogger();
    const connector = { ...connectorTo(server.url), password: 'not-the-password' };
    const services = { service: { connector, broker: { operationGroup: 'group' } } };
    const error = await failureOf(run({ logger, operations: { group: { a: () => 1 } }, services }));
    expect(error.code).toBe('denied');
    const shown = JSON.stringify([error.message, logger.lines]);
    for (const secret of ['not-the-password', PASSWORD, encodeURIComponent(PASSWORD)])
      expect(shown).not.toContain(secret);
  });

  it("replays a topic's dead letter to its own subscription alone", async () => {
    const connector = connectorTo(server.url, { topic: freshName() });
    const seen = [];
    const take = (name, failures) => () => {
      seen.push(name);
      if (seen.filter((other) => other === name).length <= failures) throw new Error('not yet');
    };
    const failing = { subscription: 'failing', maxAttempts: 1 };
    const app = await serviceOn(connector, { take: take('failing', 1) }, failing);
    await serviceOn(
      connector,
      { take: take('sound', 0), last: () => seen.push('last') },
      { subscription: 'sound', concurrency: 1 },
    );
    await app.dispatcher('service').send('take', 1, { id: 'once' });
    await expect
      .poll(() => deadLettersOf(connector, failing), PATIENT)
      .toMatchObject([{ id: 'once', code: 'fault', reason: 'not yet' }]);
    await deadLettersOf(connector, failing, (letter) => letter.replay());
    await app.dispatcher('service').send('last');
    await expect.poll(() => seen.toSorted(), PATIENT).toEqual(['failing', 'failing', 'last', 'sound']);
  });

  it('retries a request whose caller was told that it is queued, and has stopped since', async () => {
    const connector = connectorTo(server.url);
    const caller = await serviceOn(connector);
    const { open, opened } = gate();
    const attempts = [];
    const work = (_, { attempt }) => attempts.push(attempt) === 1 && opened.then(() => Promise.reject(new Error('no')));
    await serviceOn(connector, { work }, { retryDelay: 5 });
    const controller = new AbortController();
    const failure = failureOf(caller.dispatcher('service').dispatch('work', 1, { signal: controller.signal }));
    await expect.poll(() => attempts, PATIENT).toEqual([1]);
    controller.abort();
    await failure;
    await caller.stop();
    open();
    await expect.poll(() => attempts, PATIENT).toEqual([1, 2]);
  });

  it('lists the dead letters of two brokers that share a dead-letter queue', async () => {
    const connector = connectorTo(server.url, { deadLetterQueue: freshName() });
    const brokers = [{ queue: freshName() }, { queue: freshName() }];
    for (const broker of brokers) {
      await (await serviceOn({ ...connector, ...broker }, { any() {} })).dispatcher('service').send('unknown');
    }
    await expect
      .poll(() => deadLettersOf(connector, brokers), PATIENT)
      .toMatchObject(brokers.map(({ queue }) => ({ source: queue })));
  });

  it(
    'loses nothing of 10,000 messages while things are killed and cut',
    () => chaos(transport, server, subscribing, settings),
    600_000,
  );
}

/** The certificate is checked: a call gets through with it trusted, and not without. */
export async function checkTls(connector, ca: string) {
  const trusting = await serviceOn({ ...connector, tls: { ca } }, { echo: (value) => value });
  expect(await trusting.dispatcher('service').dispatch('echo', 1)).toBe(1);
  const error = await failureOf((await serviceOn(connector)).dispatcher('service').dispatch('echo', 1));
  expect(error).toMatchObject({ delivery: 'not_sent', message: expect.stringMatching(/self.signed/) });
}
