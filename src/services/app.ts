import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { Broker, Logger } from '../../transports/contract.js';
import type { Configuration } from '../config/types.js';
import type { App, Group, Health } from './app-types.js';
import { dispatcherOf, unknownName } from './components.js';
import type { Generation } from './generation.js';
import type { Components } from './operation.js';
import type { Plan } from './plan.js';
import { Runtime } from './runtime.js';

type Source = Configuration | string | URL;

/** Gives the plan for a reload. Without a source, it is that of the one that the app was started with. */
export type Replan = (source: Source | undefined) => Promise<Plan>;

interface HealthServer {
  readonly url: string;
  close(): Promise<void>;
}

/** Starts a plan. If that fails, whatever it opened has been released. */
export async function runPlan(plan: Plan, replan: Replan = async () => plan): Promise<App> {
  const runtime = new Runtime(plan);
  let isRunning = false;
  let reloadedFrom: Source | undefined;
  let healthServer: HealthServer | undefined;
  let changes: Promise<unknown> = Promise.resolve();
  let stopped: Promise<void> | undefined;

  const health = (): Health => healthOf(runtime, isRunning);

  function inTurn(change: () => Promise<void>): Promise<void> {
    const done = changes.then(change);
    changes = done.catch(() => {});
    return done;
  }

  async function apply(next: Plan): Promise<void> {
    const keepsServer = isRunning && next.healthUrl === runtime.plan.healthUrl;
    const server = keepsServer ? healthServer : await openHealthServer(next.healthUrl, health);
    try {
      await runtime.apply(next);
    } catch (error) {
      if (!keepsServer) await server?.close();
      throw error;
    }
    if (!keepsServer) await healthServer?.close();
    healthServer = server;
  }

  await apply(plan);
  isRunning = true;
  const isOpen = (): boolean => isRunning;
  const everywhere = groupView((service) => groupWith(runtime, service), isOpen);

  return {
    dispatcher: everywhere.dispatcher,
    url: everywhere.url,
    handler: everywhere.handler,
    get components(): Components {
      return everywhere.components;
    },
    group(name) {
      const find = (): Generation =>
        runtime.groups.get(name) ?? fail(unknownName('group', name, runtime.groups.keys()));
      find();
      return groupView(find, isOpen) as never;
    },
    reload: (source) =>
      inTurn(async () => {
        if (!isRunning) throw new RosettaError('config', 'the app has stopped');
        await apply(await replan(source ?? reloadedFrom));
        reloadedFrom = source ?? reloadedFrom;
        runtime.host.logger.info({}, 'reloaded');
      }),
    health,
    get healthUrl(): string | undefined {
      return healthServer?.url;
    },
    get files(): readonly string[] {
      return runtime.plan.files;
    },
    get logger(): Logger {
      return runtime.host.logger;
    },
    stop() {
      stopped ??= inTurn(async () => {
        isRunning = false;
        await runtime.stop();
        await healthServer?.close();
        runtime.host.logger.info({}, 'stopped');
      });
      return stopped;
    },
  };
}

function fail(error: RosettaError): never {
  throw error;
}

async function openHealthServer(url: string | undefined, health: () => Health): Promise<HealthServer | undefined> {
  return url === undefined ? undefined : (await import('../../transports/http/health.js')).serveHealth(url, health);
}

function healthOf({ groups }: Runtime, isRunning: boolean): Health {
  const running = [...groups].flatMap(([group, { services }]) =>
    [...services.values()].map((service) => ({ group, service })),
  );
  return {
    // A peer that we only send to being down is no reason to take this process out of service.
    ready: isRunning && running.every(({ service }) => service.isReady || service.brokers.length === 0),
    services: running.map(({ group, service: { plan, isReady, outlet } }) => ({
      group,
      name: plan.name,
      transport: plan.transportName,
      ready: isReady,
      circuitOpen: outlet.breaker.isOpen,
    })),
  };
}

/** The group that has a service, or without one the only group. */
function groupWith({ groups }: Runtime, service: string | undefined): Generation {
  const all = [...groups.values()];
  const found = all.filter(({ services }) => service === undefined || services.has(service));
  if (found.length === 1) return found[0];
  if (found.length === 0)
    throw unknownName(
      'service',
      service ?? '',
      all.flatMap(({ services }) => [...services.keys()]),
    );
  const names = found.map(({ plan }) => plan.name).join(', ');
  throw new RosettaError('config', `it could be in any of the groups ${names}; name one with app.group(name)`);
}

function groupView(find: (service: string | undefined) => Generation, isOpen: () => boolean): Group {
  function ofBroker<Key extends 'url' | 'handler'>(service: string, key: Key): NonNullable<Broker[Key]> {
    const { services } = find(service);
    const { brokers } = services.get(service) ?? fail(unknownName('service', service, services.keys()));
    const value = brokers.find((broker) => broker[key] !== undefined)?.[key];
    return value ?? fail(new RosettaError('config', `the service ${quote(service)} has no broker with a ${key}`));
  }
  return {
    dispatcher: <Operations>(service: string) => dispatcherOf<Operations>(find(service), service, isOpen),
    url: (service) => ofBroker(service, 'url'),
    handler(service) {
      let handle = ofBroker(service, 'handler');
      return (request, response) => {
        try {
          handle = ofBroker(service, 'handler');
        } catch {
          // A reload has taken the broker away. The old one has stopped, and says so to its callers.
        }
        handle(request, response);
      };
    },
    get components(): Components {
      return find(undefined).components;
    },
  };
}
