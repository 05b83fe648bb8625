import { listAlternatives } from '../../rosetta/content/particles.js';
import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import { copyOf } from './copy.js';
import { createDispatcher } from './dispatcher.js';
import type { ServiceDispatcher } from './dispatcher-types.js';
import { aboutResult, execute, inputFor } from './execute.js';
import type { Generation } from './generation.js';
import type { Components, Context } from './operation.js';

export function unknownName(noun: string, name: string, known: Iterable<string>): RosettaError {
  return new RosettaError('config', `there is no ${noun} ${quote(name)}; expected ${listAlternatives(known)}`);
}

export function dispatcherOf<Operations>(
  generation: Generation,
  service: string,
  isOpen: () => boolean,
): ServiceDispatcher<Operations> {
  const { services } = generation.latest ?? generation;
  if (!services.has(service)) throw unknownName('service', service, services.keys());
  return createDispatcher(service, {
    find: (name) => generation.latest?.services.get(name)?.outlet,
    calls: generation.host.calls,
    isOpen,
  });
}

/** A group as its operations and components see it. */
export function componentsOf(generation: Generation): Components {
  const current = (): Generation => generation.latest ?? generation;
  return {
    directory: generation.directory,
    get<Component>(name: string): Component {
      const { userComponents } = current();
      if (!userComponents.has(name)) throw unknownName('component', name, userComponents.keys());
      return userComponents.get(name)?.value as Component;
    },
    dispatcher: (service) => dispatcherOf(generation, service, () => true),
    async execute(group, name, value, context) {
      const instance = current().operations.find(({ plan }) => plan.group === group && plan.name === name);
      if (!instance?.definition.execute)
        throw new RosettaError('not_found', `there is no operation ${quote(name)} in ${quote(group)}`);
      const { signature, plan } = instance;
      const input = inputFor(instance, signature, copyOf(value, signature.input));
      const result = await execute(instance, signature, input, withAttributes(context, plan.attributes));
      return aboutResult(() => copyOf(result, signature.output));
    },
  };
}

function withAttributes(context: Context, attributes: Context['attributes']): Context {
  const { id, attempt, headers, deadline, signal, logger, components, principal } = context;
  return { id, attempt, headers, deadline, signal, logger, components, principal, attributes };
}
