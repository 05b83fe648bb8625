import { quote } from '../../../rosetta/fault.js';
import { isPlainObject, type PlainObject } from '../../../rosetta/objects.js';
import type { Attributes, Hooks, OperationSource } from '../../services/operation.js';
import type { GroupPlan, MaintenancePlan, OperationPlan } from '../../services/plan.js';
import type { Entry } from '../entry.js';
import { objectOrModule } from '../modules.js';
import { suggest } from '../suggest.js';
import { checkBuiltIns } from './built-ins.js';
import { checkCall } from './calls.js';
import { readComponents } from './components.js';
import { type OperationGroups, readOperationGroups } from './operations.js';
import { readServices } from './services.js';

const HOOKS: readonly string[] = ['onStart', 'onMaintenance', 'onStop'] satisfies (keyof Hooks)[];

/** Reads a group whose own keys have been checked. */
export async function readGroup(name: string, entry: Entry, triesSettings: boolean): Promise<GroupPlan> {
  // Users' modules come before the services, as they may register the formats that those name.
  const operations = await readOperationGroups(entry.at('operations'));
  const components = await readComponents(entry.at('components'));
  const hooks = await readHooks(entry.at('hooks'));
  const services = await readServices(entry.at('services'), operations, triesSettings);
  checkBuiltIns({ operations, services });
  const maintenance = entry.at('maintenance');
  checkCall(maintenance.at('service'), maintenance.at('operation'), { operations, services });
  return {
    name,
    operations: plansOf(operations),
    services,
    components,
    ...(entry.has('maintenance') && { maintenance: { ...(maintenance.value as MaintenancePlan) } }),
    ...(hooks && { hooks }),
  };
}

const plansOf = (groups: OperationGroups): OperationPlan[] =>
  [...groups].flatMap(([group, operations]) =>
    [...(operations ?? [])].map(([name, { source, attributes }]) => ({
      group,
      name,
      source: source as OperationSource,
      attributes: (attributes?.value ?? {}) as Attributes,
    })),
  );

async function readHooks(entry: Entry): Promise<Hooks | undefined> {
  const hooks = (await objectOrModule(entry)) as PlainObject | null | undefined;
  if (hooks === undefined) return undefined;
  const given = HOOKS.map((name) => hooks?.[name]).filter((hook) => hook !== undefined);
  const isEmpty = isPlainObject(entry.value) && entry.members().length === 0;
  if ((given.length === 0 && !isEmpty) || given.some((hook) => typeof hook !== 'function')) {
    return entry.reject(`expected one or more of the functions ${HOOKS.join(', ')}`);
  }
  // The object may hold state of its own, but a name like these is a misspelt hook.
  for (const member of entry.members().filter(({ name }) => /^on[A-Z]/.test(name) && !HOOKS.includes(name))) {
    member.rejectKey(`unknown key ${quote(member.name)}; ${suggest(member.name, HOOKS)}`);
  }
  return hooks as Hooks;
}
