import { resolve } from 'node:path';
import { RosettaError } from '../../../rosetta/error.js';
import type { Logger } from '../../../transports/contract.js';
import type { ServicePlan } from '../../services/plan.js';
import type { Entry } from '../entry.js';
import type { Origin } from '../source/origin.js';

const ignore = (): void => {};
const SILENT: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore, child: () => SILENT };

/** Has a service's transport find the mistakes that a schema cannot, such as a URL of the wrong kind or a missing key. */
export async function trySettings(entry: Entry, plan: ServicePlan): Promise<void> {
  const { name, transport, connector, format, options } = plan;
  if (holds(entry, ({ isBroken }) => isBroken)) return;
  const service = { name, identity: name, format, options, directory: resolve(entry.pathTo('.')), logger: SILENT };
  const trial = await reporting(entry.at('connector'), () => transport.check?.(connector, service));
  if (!trial) return;
  for (const [index, broker] of entry.at('broker').items().entries()) {
    await reporting(broker, () => trial.broker(plan.brokers[index]));
  }
  await reporting(entry.at(entry.has('dispatcher') ? 'dispatcher' : 'connector'), () =>
    trial.dispatcher(plan.dispatcher),
  );
}

function holds(entry: Entry, test: (origin: Origin) => unknown): boolean {
  const inside = Array.isArray(entry.value) ? entry.items() : entry.members();
  return entry.origin !== undefined && (Boolean(test(entry.origin)) || inside.some((each) => holds(each, test)));
}

async function reporting<Result>(entry: Entry, work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    // Any other failure is not the configuration's, and starting reports it.
    if (!(error instanceof RosettaError) || error.code !== 'config') return undefined;
    // What came from the environment may be a secret.
    const isShown = !holds(entry, ({ variables }) => variables?.length);
    return entry.reject(isShown ? error.reason : error.reason.replace(/, found ".*/s, ''));
  }
}
