import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { Signatures } from '../../transports/contract.js';
import { instantiate } from '../services/instance.js';
import type { GroupPlan, Plan, ServicePlan } from '../services/plan.js';
import { dispatcherSignatures, groupsUsedBy } from '../services/signatures.js';
import { suggest } from './suggest.js';

export interface CallTarget {
  readonly group: GroupPlan;
  readonly service: ServicePlan;
}

export function findService({ groups }: Plan, name: string, groupName: string | undefined): CallTarget {
  const unknown = (noun: string, given: string, known: readonly { name: string }[]): RosettaError => {
    const names = known.map((each) => each.name);
    return new RosettaError('config', `unknown ${noun} ${quote(given)}; ${suggest(given, names)}`);
  };
  const searched = groups.filter((group) => groupName === undefined || group.name === groupName);
  if (searched.length === 0) throw unknown('group', String(groupName), groups);
  const all = searched.flatMap((group) => group.services.map((service) => ({ group, service })));
  const found = all.filter(({ service }) => service.name === name);
  if (found.length === 1) return found[0];
  if (found.length === 0) {
    throw unknown(
      'service',
      name,
      searched.flatMap((group) => group.services),
    );
  }
  const names = found.map(({ group }) => group.name).join(', ');
  throw new RosettaError('config', `${quote(name)} is in the groups ${names}; name one with --group`);
}

/** What a caller of the service knows of its operations. */
export function callerSignatures({ group, service }: CallTarget): Signatures {
  const used = groupsUsedBy(service);
  return dispatcherSignatures(group.operations.filter((plan) => used.has(plan.group)).map(instantiate), service);
}

/** A plan for one call, which takes no port, queue or scheduled work from a process that is serving the same file. */
export function callerPlan(plan: Plan, group: GroupPlan, startsBrokers: boolean): Plan {
  const withoutBrokers = (service: ServicePlan): ServicePlan => {
    if (service.transportName === 'direct' || service.brokers.length === 0) return service;
    const contract = callerSignatures({ group, service });
    return { ...service, brokers: [], dispatcher: { ...service.dispatcher, contract } };
  };
  const groups = startsBrokers ? plan.groups : [{ ...group, services: group.services.map(withoutBrokers) }];
  return {
    ...plan,
    groups: groups.map((each) => ({ ...each, maintenance: undefined })),
    healthUrl: undefined,
    logLevel: plan.logLevel === 'info' ? 'warn' : plan.logLevel,
  };
}
