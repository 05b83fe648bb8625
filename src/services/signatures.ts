import type { Signature, Signatures } from '../../transports/contract.js';
import { instantiate, type OperationInstance } from './instance.js';
import type { BrokerPlan, GroupPlan, ServicePlan } from './plan.js';

const byName = (signatures: readonly Signature[]): Signatures => new Map(signatures.map((each) => [each.name, each]));

const inGroup = (instances: readonly OperationInstance[], group: string): Signature[] =>
  instances.filter(({ plan }) => plan.group === group).map(({ signature }) => signature);

/** What a broker offers. A service description's schemas go before the operations' own. */
export function brokerSignatures(instances: readonly OperationInstance[], broker: BrokerPlan): Signatures {
  return byName(
    inGroup(instances, broker.operationGroup).map((own) => ({ ...own, ...broker.contract?.get(own.name) })),
  );
}

/** What a service's dispatcher knows: its contract, or else what its own brokers offer. */
export function dispatcherSignatures(instances: readonly OperationInstance[], service: ServicePlan): Signatures {
  const { contract } = service.dispatcher;
  if (contract === undefined)
    return byName(service.brokers.flatMap((broker) => [...brokerSignatures(instances, broker).values()]));
  return typeof contract === 'string' ? byName(inGroup(instances, contract)) : contract;
}

/** The operation groups whose instances a service depends on. */
export function groupsUsedBy({ brokers, dispatcher: { contract } }: ServicePlan): Set<string> {
  return new Set([
    ...brokers.map((broker) => broker.operationGroup),
    ...(typeof contract === 'string' ? [contract] : []),
  ]);
}

/** For describing a service without starting it: what its brokers offer, or else what its dispatcher knows. */
export function signaturesOf(group: GroupPlan, service: ServicePlan): Signatures {
  const used = groupsUsedBy(service);
  const instances = group.operations.filter((operation) => used.has(operation.group)).map(instantiate);
  return dispatcherSignatures(instances, service.brokers.length > 0 ? { ...service, dispatcher: {} } : service);
}
