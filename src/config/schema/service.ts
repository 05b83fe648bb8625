import type { SettingsSchema, Transport } from '../../../transports/contract.js';
import { BROKER_SETTINGS, CODEC_OPTIONS, DISPATCHER_SETTINGS } from './common.js';
import { type JsonSchema, name, type Properties, record } from './vocabulary.js';

export type ServiceSchemas = Readonly<Record<'connector' | 'broker' | 'dispatcher', JsonSchema>>;

export const OPTIONS = record(CODEC_OPTIONS);

export const SERVICE_KEYS = {
  connector: { type: 'object' },
  format: name('A built-in or registered format.'),
  options: { type: 'object' },
  broker: { type: ['object', 'array'] },
  dispatcher: { type: 'object' },
};

export const SERVICE = record(SERVICE_KEYS, ['connector']);

const CONNECTOR_SETTINGS = { transport: { description: 'A built-in name, or the path or package of a module.' } };

function compose(settings: Transport['settings']): ServiceSchemas {
  const withOwn = (common: Properties, required: string[], own: SettingsSchema | undefined): JsonSchema => ({
    ...record({ ...common, ...own?.properties }, [...new Set([...required, ...(own?.required ?? [])])]),
    additionalProperties: settings === undefined,
  });
  return {
    connector: withOwn(CONNECTOR_SETTINGS, ['transport'], settings?.connector),
    broker: withOwn(BROKER_SETTINGS, ['operationGroup'], settings?.broker),
    dispatcher: withOwn(DISPATCHER_SETTINGS, [], settings?.dispatcher),
  };
}

const OPEN = compose(undefined);
const composed = new WeakMap<object, ServiceSchemas>();

/** The common settings with a transport's own. For one that declares none, any others are let through. */
export function serviceSchemas(transport: Transport | undefined): ServiceSchemas {
  const settings = transport?.settings;
  if (!settings) return OPEN;
  const schemas = composed.get(settings) ?? compose(settings);
  composed.set(settings, schemas);
  return schemas;
}
