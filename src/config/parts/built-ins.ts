import { getOwn, type PlainObject } from '../../../rosetta/objects.js';
import { Entry } from '../entry.js';
import { type Link, sortLinked } from '../loops.js';
import { BUILT_IN_ATTRIBUTES } from '../schema/built-ins.js';
import { checked } from '../schema/check.js';
import { splitList } from '../schema/coerce.js';
import { checkCall, type Scope } from './calls.js';

/** Checks the attributes of the built-in operations, and the operations and services that those name. */
export function checkBuiltIns(scope: Scope): void {
  const links = new Map<string, Link[]>();
  for (const [groupName, group] of scope.operations) {
    for (const [name, { builtIn, attributes }] of group ?? []) {
      const rules = builtIn === undefined ? undefined : getOwn(BUILT_IN_ATTRIBUTES, builtIn);
      if (!rules || !attributes) continue;
      const sound = checked(attributes, rules.schema);
      if (sound.sendTo) checkAddress(attributes.at('sendTo'), scope);
      if (sound.dispatchTo) checkAwaited(attributes.at('dispatchTo'), groupName, scope);
      const steps = 'operationList' in sound ? stepsOf(attributes.at('operationList')) : [];
      if (rules.steps === 'services') for (const step of steps) checkAwaited(step, groupName, scope);
      if (rules.steps === 'hops') checkHops(steps, scope);
      if (rules.steps === 'operations') {
        (attributes.value as PlainObject).operationGroup ??= groupName;
        links.set(`${groupName}.${name}`, linkSteps(steps, attributes.at('operationGroup'), scope));
      }
    }
  }
  sortLinked(links, 'a process runs itself');
}

/** A piece of an entry's text, which is reported where the whole stands. */
const pieceOf = (entry: Entry, value: string): Entry =>
  new Entry({ value, origin: entry.origin }, entry.findings, entry.parent, entry.key);

function stepsOf(list: Entry): Entry[] {
  const { value } = list;
  if (typeof value !== 'string') return list.items();
  const steps = splitList(value);
  if (steps.length < value.split(',').length) list.reject('it has an empty entry');
  return steps.map((step) => pieceOf(list, step));
}

function linkSteps(steps: readonly Entry[], groupName: Entry, { operations }: Scope): Link[] {
  const group = groupName.isOneOf(operations.keys(), 'operation group') && operations.get(groupName.value as string);
  if (!group) return [];
  return steps
    .filter((step) => step.isOneOf(group.keys(), 'operation'))
    .map((entry) => ({ to: `${groupName.value}.${entry.value}`, entry }));
}

function addressIn(step: Entry): [service: Entry, operation: Entry] | undefined {
  const [, service, operation] = /^([^:]+):(.+)$/s.exec(step.value as string) ?? [];
  if (service === undefined) return step.reject(`expected SERVICE:OPERATION, found ${step.shown}`);
  return [pieceOf(step, service.trim()), pieceOf(step, operation.trim())];
}

function checkAddress(step: Entry, scope: Scope): void {
  const address = addressIn(step);
  if (address) checkCall(...address, scope);
}

/** An operation keeps its turn while it waits for a step, which may need that very turn. */
function checkAwaited(step: Entry, groupName: string, scope: Scope): void {
  checkAddress(step, scope);
  const servers = scope.services.filter(({ brokers }) => brokers.some((each) => each.operationGroup === groupName));
  const [{ name, brokers } = { name: undefined, brokers: [] }, other] = servers;
  if (!other && brokers.length === 1 && brokers[0].concurrency === 1 && addressIn(step)?.[0].value === name) {
    step.warn(`the step will time out, as "${name}" serves one call at a time and is busy with this operation`);
  }
}

/** A hop need only be known where the one before it is served, which may be another process. */
function checkHops(steps: readonly Entry[], scope: Scope): void {
  let isSentFromHere = true;
  for (const step of steps) {
    const address = addressIn(step);
    if (address && isSentFromHere) checkCall(...address, scope);
    const service = scope.services.find(({ name }) => name === address?.[0].value);
    const brokers = service?.brokers ?? [];
    isSentFromHere = brokers.length > 0;
    if (isSentFromHere && step !== steps.at(-1) && !brokers.some((broker) => broker.followChains)) {
      step.warn(`the chain will stop at "${service?.name}", whose broker does not follow chains`);
    }
  }
}
