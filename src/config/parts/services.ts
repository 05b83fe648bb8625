import { RosettaError } from '../../../rosetta/error.js';
import { BUILT_IN_FORMATS, engineFor } from '../../../rosetta/formats.js';
import type { PlainObject } from '../../../rosetta/objects.js';
import type { Signatures, Transport } from '../../../transports/contract.js';
import type { BrokerPlan, DispatcherPlan, ServicePlan } from '../../services/plan.js';
import type { Entry } from '../entry.js';
import { type Link, sortLinked } from '../loops.js';
import { checked } from '../schema/check.js';
import { OPTIONS, SERVICE, serviceSchemas } from '../schema/service.js';
import type { JsonSchema } from '../schema/vocabulary.js';
import { readSchema, signaturesOf } from '../schema-files.js';
import { canExecute } from './operation-source.js';
import type { OperationGroups } from './operations.js';
import { readSettings } from './settings.js';
import { readTransport } from './transport.js';
import { trySettings } from './trial.js';

/** After a mistake a plan has gaps, and serves only to find further mistakes. */
export async function readServices(
  section: Entry,
  operations: OperationGroups,
  triesSettings: boolean,
): Promise<ServicePlan[]> {
  const entries = section.members();
  const services: ServicePlan[] = [];
  for (const entry of entries) {
    const mistakesBefore = section.findings.mistakeCount;
    const service = await readService(entry, operations);
    if (triesSettings && section.findings.mistakeCount === mistakesBefore) await trySettings(entry, service);
    services.push(service);
  }
  checkFailover(entries);
  return services;
}

async function readService(entry: Entry, operations: OperationGroups): Promise<ServicePlan> {
  const sound = checked(entry, SERVICE);
  const part = (key: string): Entry[] => (key in sound ? entry.at(key).items() : []);
  const settingsOf = async (key: string, schema: JsonSchema): Promise<PlainObject> =>
    key in sound ? readSettings(entry.at(key), schema) : {};

  const transport = await readTransport(entry.at('connector').at('transport'));
  const schemas = serviceSchemas(transport);
  const { transport: named, ...connector } = await settingsOf('connector', schemas.connector);
  const brokers: BrokerPlan[] = [];
  for (const broker of part('broker')) brokers.push(await readBroker(broker, schemas.broker, operations));
  const dispatcher = await settingsOf('dispatcher', schemas.dispatcher);
  const options = await settingsOf('options', OPTIONS);
  if ('format' in sound) checkFormat(entry.at('format'));
  if (named === 'direct' && !entry.has('broker') && entry.place) {
    entry.warn('a direct service without a broker can answer no call');
  }
  return {
    name: entry.name,
    transportName: typeof named === 'string' ? named : 'custom',
    transport: transport as Transport,
    connector,
    format: (sound.format as string | undefined) ?? transport?.format ?? 'json',
    options,
    brokers,
    dispatcher: await completeDispatcher(dispatcher, entry.at('dispatcher'), operations),
  };
}

async function readBroker(entry: Entry, schema: JsonSchema, operations: OperationGroups): Promise<BrokerPlan> {
  const settings = await readSettings(entry, schema);
  const groupName = entry.at('operationGroup');
  const isKnown = 'operationGroup' in settings && groupName.isOneOf(operations.keys(), 'operation group');
  const group = isKnown ? operations.get(groupName.value as string) : undefined;
  if (group && 'defaultOperation' in settings) entry.at('defaultOperation').isOneOf(group.keys(), 'operation');
  for (const [name, { source }] of group ?? []) {
    if (source && !canExecute(source)) groupName.reject(`a broker cannot serve "${name}", which has no execute`);
  }
  if ('contract' in settings) settings.contract = await readDescription(entry.at('contract'));
  return settings as BrokerPlan;
}

const LOOKS_LIKE_A_FILE = /[./\\]/;

async function completeDispatcher(
  settings: PlainObject,
  entry: Entry,
  operations: OperationGroups,
): Promise<DispatcherPlan> {
  const { contract, circuitBreaker } = settings;
  const isGroup = typeof contract === 'string' && (operations.has(contract) || !LOOKS_LIKE_A_FILE.test(contract));
  if (isGroup) entry.at('contract').isOneOf(operations.keys(), 'operation group');
  else if (contract !== undefined) settings.contract = await readDescription(entry.at('contract'));
  if (circuitBreaker === true) settings.circuitBreaker = {};
  return settings;
}

async function readDescription(entry: Entry): Promise<Signatures | undefined> {
  const schema = await readSchema(entry);
  if (!schema) return undefined;
  return signaturesOf(schema) ?? entry.reject('expected a service description, found a schema without operations');
}

function checkFailover(services: readonly Entry[]): void {
  const names = services.map(({ name }) => name);
  const linksOf = (service: Entry): Link[] => {
    const list = service.at('dispatcher').at('failoverList');
    return (Array.isArray(list.value) ? list.items() : [])
      .filter((entry) => entry.isOneOf(names, 'service'))
      .map((entry) => ({ to: entry.value as string, entry }));
  };
  sortLinked(new Map(services.map((service) => [service.name, linksOf(service)])), 'failover goes in a loop');
}

function checkFormat(entry: Entry): void {
  try {
    engineFor(entry.value as string);
  } catch (error) {
    if (!(error instanceof RosettaError)) throw error;
    entry.isOneOf(BUILT_IN_FORMATS, 'format');
  }
}
