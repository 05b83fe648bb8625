import { isDeepStrictEqual } from 'node:util';
import { isPlainObject, type PlainObject, setOwn } from '../../rosetta/objects.js';
import { isClass } from './instance.js';
import type { Lifecycle } from './operation.js';
import { type ComponentPlan, ComponentReference } from './plan.js';

export interface UserComponent {
  readonly plan: ComponentPlan;
  readonly value: unknown;
}

type Known = ReadonlyMap<string, UserComponent>;

/** Builds the components, keeping each old one whose plan and whose references are as they were. */
export async function buildComponents(plans: readonly ComponentPlan[], previous: Known = new Map()): Promise<Known> {
  const built = new Map<string, UserComponent>();
  for (const plan of plans) {
    const old = previous.get(plan.name);
    let hasNewReference = false;
    const properties = resolved(plan.properties, (name) => {
      hasNewReference ||= built.get(name) !== previous.get(name);
      return built.get(name)?.value;
    }) as PlainObject;
    const isSame = old && old.plan.source === plan.source && isDeepStrictEqual(old.plan.properties, plan.properties);
    built.set(plan.name, isSame && !hasNewReference ? old : { plan, value: await build(plan.source, properties) });
  }
  return built;
}

async function build(source: unknown, properties: PlainObject): Promise<unknown> {
  const component = (isClass(source) ? new source() : source) as PlainObject;
  for (const [name, value] of Object.entries(properties)) {
    const setter = component[`set${name.charAt(0).toUpperCase()}${name.slice(1)}`];
    if (typeof setter === 'function') await setter.call(component, value);
    else setOwn(component, name, value);
  }
  return component;
}

function resolved(value: unknown, lookUp: (name: string) => unknown): unknown {
  if (value instanceof ComponentReference) return lookUp(value.name);
  if (Array.isArray(value)) return value.map((item) => resolved(item, lookUp));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, resolved(item, lookUp)]));
}

/** The objects that have lifecycle hooks: components themselves, and those inside components that are collections. */
export function participantsIn(
  values: Iterable<unknown>,
  found = new Set<Lifecycle>(),
  seen = new Set<unknown>(),
): Set<Lifecycle> {
  for (const value of values) {
    if (typeof value !== 'object' || value === null || seen.has(value)) continue;
    seen.add(value);
    if ('setComponents' in value || 'releaseComponents' in value) found.add(value as Lifecycle);
    else if (Array.isArray(value) || value instanceof Set || value instanceof Map)
      participantsIn(value.values(), found, seen);
    else if (isPlainObject(value)) participantsIn(Object.values(value), found, seen);
  }
  return found;
}
