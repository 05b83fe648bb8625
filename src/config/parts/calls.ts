import type { ServicePlan } from '../../services/plan.js';
import type { Entry } from '../entry.js';
import type { OperationGroups } from './operations.js';

/** What can be referred to within one initialization group. */
export interface Scope {
  readonly operations: OperationGroups;
  readonly services: readonly ServicePlan[];
}

/** Checks that a service exists and, where the configuration tells what its operations are, that it has this one. */
export function checkCall(service: Entry, operation: Entry, { operations, services }: Scope): void {
  const names = services.map(({ name }) => name);
  if (!service.isOneOf(names, 'service')) return;
  const { brokers, dispatcher } = services[names.indexOf(service.value as string)];
  const sources = dispatcher.contract ? [dispatcher.contract] : brokers.map(({ operationGroup }) => operationGroup);
  const groups = sources.map((source) => (typeof source === 'string' ? operations.get(source) : source));
  if (groups.length === 0 || groups.includes(undefined)) return;
  const offered = groups.flatMap((group) => [...(group?.keys() ?? [])]);
  operation.isOneOf(offered, 'operation');
}
