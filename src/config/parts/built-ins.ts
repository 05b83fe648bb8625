import { getOwn, type PlainObject } from '../../../rosetta/objects.js';
import type { ServicePlan } from '../../services/plan.js';
import { Entry } from '../entry.js';
import { type Link, sortLinked } from '../loops.js';
import { BUILT_IN_ATTRIBUTES } from '../schema/built-ins.js';
import { checked } from '../schema/check.js';
import { splitList } from '../schema/coerce.js';
import type { OperationGroups } from './operations.js';
import { operationsOf } from './services.js';

/** Checks the attributes of the built-in operations, and what the processes among them refer to. */
export function checkBuiltIns(operations: OperationGroups, services: readonly ServicePlan[]): void {
  const links = new Map<string, Link[]>();
  for (const [groupName, group] of operations) {
    for (const [name, { builtIn, attributes }] of group ?? []) {
      const rules = builtIn === undefined ? undefined : getOwn(BUILT_IN_ATTRIBUTES, builtIn);
      if (!rules || !attributes) continue;
      const sound = checked(attributes, rules.schema);
      if (!('operationList' in sound)) continue;
      const steps = stepsOf(attributes.at('operationList'));
      if (rules.steps === 'services') for (const step of steps) checkServiceStep(step, operations, services);
      if (rules.steps === 'operations') {
        (attributes.value as PlainObject).operationGroup ??= groupName;
        links.set(`${groupName}.${name}`, linkSteps(steps, attributes.at('operationGroup'), operations));
      }
    }
  }
  sortLinked(links, 'a process runs itself');
}

/** A piece of an entry's text, which is reported where the whole stands. */
const pieceOf = (entry: Entry, value: string): Entry =>
  new Entry({ value, origin: entry.origin }, entry.findings, entry.parent, entry.key);

function stepsOf(list: Entry): Entry[] {
  const steps =
    typeof list.value === 'string' ? splitList(list.value).map((step) => pieceOf(list, step)) : list.items();
  if (steps.length === 0) list.reject('it is empty');
  return steps;
}

function linkSteps(steps: readonly Entry[], groupName: Entry, operations: OperationGroups): Link[] {
  const group = groupName.isOneOf(operations.keys(), 'operation group') && operations.get(groupName.value as string);
  if (!group) return [];
  return steps
    .filter((step) => step.isOneOf(group.keys(), 'operation'))
    .map((entry) => ({ to: `${groupName.value}.${entry.value}`, entry }));
}

function checkServiceStep(step: Entry, operations: OperationGroups, services: readonly ServicePlan[]): void {
  const [, service, operation] = /^([^:]+):(.+)$/s.exec(step.value as string) ?? [];
  if (service === undefined) step.reject(`expected SERVICE:OPERATION, found ${step.shown}`);
  else checkCall(pieceOf(step, service.trim()), pieceOf(step, operation.trim()), operations, services);
}

/** Checks that a service exists and, where its operations are known, that it has this one. */
export function checkCall(
  service: Entry,
  operation: Entry,
  operations: OperationGroups,
  services: readonly ServicePlan[],
): void {
  service.isOneOf(
    services.map(({ name }) => name),
    'service',
  );
  const plan = services.find(({ name }) => name === service.value);
  const offered = plan && operationsOf(plan, operations);
  if (offered) operation.isOneOf(offered, 'operation');
}
