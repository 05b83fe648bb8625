import { getOwn, isPlainObject, type PlainObject } from '../../../rosetta/objects.js';
import { BUILT_IN_TRANSPORTS } from '../../../transports/registry.js';
import { splitList } from '../schema/coerce.js';
import { put, type Written } from '../source/origin.js';
import { suggest } from '../suggest.js';
import type { ClassMap } from './class-map.js';
import type { Element } from './element.js';
import { byName, ownClassName } from './naming.js';
import type { Drafts, Role, Translation } from './transports/classes.js';
import { TRANSPORT_CLASSES } from './transports/index.js';

export async function translateServices(elements: readonly Element[], classes: ClassMap): Promise<PlainObject> {
  const services = await byName(elements, (element) => translateService(element, classes));
  const entries = Object.entries(services) as [string, { dispatcher?: PlainObject }][];
  const involved = entries.flatMap(([name, { dispatcher }]) => {
    const others = splitList(String(dispatcher?.failoverList ?? ''));
    return others.length > 0 ? [name, ...others] : [];
  });
  // In elemenope any exception fails over. Here the service that failed decides, also in the middle of another's list.
  for (const [, service] of entries.filter(([name]) => involved.includes(name))) {
    service.dispatcher ??= {};
    service.dispatcher.failoverOn ??= ['any'];
  }
  return services;
}

async function translateService(element: Element, classes: ClassMap): Promise<Written> {
  const service: PlainObject = {};
  const connector: PlainObject = {};
  const serviceName = element.peek('name') ?? '';
  const connectorElement = element.child('connector');
  const transport =
    connectorElement && (await translateConnector(connectorElement, { service, serviceName, connector }, classes));
  if (connectorElement) put(service, 'connector', connectorElement.gives(connector, transport === undefined));

  const translate = (part: Element, role: Role): Written<PlainObject> => {
    const own = {};
    const className = part.take('class');
    // The classes that go with a user's connector are all in its one module.
    if (className && typeof transport === 'string') {
      translationOf(part, className, role, transport)?.(part, { own, connector, service, serviceName });
    }
    if (role === 'broker') part.move('messageGuidedBpmEnabled', own, 'followChains');
    moveTheRest(part, own);
    return part.gives(own);
  };

  const brokers = element.children('broker').map((broker) => translate(broker, 'broker'));
  const brokerList: unknown[] = [];
  for (const [index, broker] of brokers.entries()) put(brokerList, index, broker);
  if (brokers.length > 0) put(service, 'broker', brokers.length === 1 ? brokers[0] : element.gives(brokerList));

  const dispatcher = element.child('dispatcher');
  if (dispatcher) put(service, 'dispatcher', translate(dispatcher, 'dispatcher'));
  moveTheRest(element, service);
  return element.gives(service);
}

/** Gives the transport or its name, or undefined after a mistake. */
async function translateConnector(element: Element, drafts: Omit<Drafts, 'own'>, classes: ClassMap): Promise<unknown> {
  const { connector } = drafts;
  const ours = element.take('transport');
  const named = ours ?? element.require('class');
  let transport: unknown = named?.value;
  if (named && !ours && !Object.hasOwn(BUILT_IN_TRANSPORTS, named.value)) {
    if (classes.has(named.value) || !ownClassName(named.value)) transport = await classes.load(named, element);
    else {
      transport = transportWith(ownClassName(named.value) ?? '', 'connector');
      translationOf(element, named, 'connector', transport)?.(element, { ...drafts, own: connector });
    }
  }
  if (transport !== undefined) put(connector, 'transport', { value: transport, origin: named?.origin });
  moveTheRest(element, connector);
  return transport;
}

const transportWith = (className: string, role: Role): string | undefined =>
  Object.keys(TRANSPORT_CLASSES).find((name) => Object.hasOwn(TRANSPORT_CLASSES[name][role], className));

function translationOf(
  element: Element,
  className: Written<string>,
  role: Role,
  transport: unknown,
): Translation | undefined {
  if (className.value === transport) return undefined;
  const name = ownClassName(className.value) ?? className.value;
  const translation = getOwn(getOwn(TRANSPORT_CLASSES, String(transport))?.[role] ?? {}, name);
  if (translation) return translation;
  const other = transportWith(name, role);
  if (other) return element.reject(`${name} is for ${other}, but the service's connector is ${transport}`, className);
  const known = Object.values(TRANSPORT_CLASSES).flatMap((classes) => Object.keys(classes[role]));
  return element.reject(`unknown ${role} class ${name}; ${suggest(name, known)}`, className);
}

/** Attributes can also be our own settings. A dot leads into a mapping, as in `tls.cert`. */
function moveTheRest(element: Element, settings: PlainObject): void {
  for (const name of element.remaining) {
    const attribute = element.take(name) as Written<string>;
    const keys = name.split('.');
    let target = settings;
    for (const key of keys.slice(0, -1)) {
      if (!isPlainObject(getOwn(target, key))) put(target, key, { value: {}, origin: attribute.origin });
      target = target[key] as PlainObject;
    }
    put(target, keys[keys.length - 1], attribute);
  }
}
