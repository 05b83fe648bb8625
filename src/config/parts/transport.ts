import { getOwn } from '../../../rosetta/objects.js';
import type { Transport } from '../../../transports/contract.js';
import { BUILT_IN_TRANSPORTS } from '../../../transports/registry.js';
import type { Entry } from '../entry.js';
import { exportsOf, findModule } from '../modules.js';
import { kindOf } from '../schema/explain.js';

const isTransport = (value: unknown): value is Transport =>
  typeof (value as Partial<Transport> | undefined)?.connect === 'function';

/** A built-in transport, the default export of a module, or the transport itself. */
export async function readTransport(entry: Entry): Promise<Transport | undefined> {
  const { value } = entry;
  if (value === undefined || isTransport(value)) return value;
  if (typeof value !== 'string') return entry.reject(`expected a transport or its name, found ${kindOf(entry)}`);
  const builtIn = getOwn(BUILT_IN_TRANSPORTS, value);
  if (builtIn) return (await builtIn()).default;
  if (/^[\w-]*$/.test(value) && !(value && (await findModule(entry)))) {
    entry.isOneOf(Object.keys(BUILT_IN_TRANSPORTS), 'transport');
    return undefined;
  }
  const exports = await exportsOf(entry);
  if (!exports) return undefined;
  if (isTransport(exports.default)) return exports.default;
  return entry.reject(`the default export of ${entry.shown} is not a transport: it has no connect method`);
}
