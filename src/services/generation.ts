import { isDeepStrictEqual } from 'node:util';
import { RosettaError } from '../../rosetta/error.js';
import type { Activity } from '../../transports/activity.js';
import type { Logger } from '../../transports/contract.js';
import { messageOf } from '../../transports/errors.js';
import { componentsOf } from './components.js';
import { instantiate, type OperationInstance } from './instance.js';
import { errorFields } from './logging.js';
import type { Components, Lifecycle } from './operation.js';
import type { GroupPlan, ServicePlan } from './plan.js';
import { RunningService } from './running-service.js';
import { buildComponents, participantsIn, type UserComponent } from './user-components.js';

/** What all the groups of an app share. */
export interface Host {
  /** Tells this app's services from those of another in the same process. */
  readonly id: string;
  readonly logger: Logger;
  readonly calls: Activity;
}

/**
 * An initialization group as one version of the configuration has it. A reload builds the next beside it, sharing
 * whatever has not changed, so that a failure leaves this one untouched.
 */
export class Generation {
  readonly components: Components;
  readonly logger: Logger;
  readonly services = new Map<string, RunningService>();
  readonly operations: OperationInstance[] = [];
  userComponents: ReadonlyMap<string, UserComponent> = new Map();
  /** Those whose hooks have begun to run, in that order. */
  private readonly participants = new Set<Lifecycle>();
  private successor: Generation | undefined;
  private hasEnded = false;

  constructor(
    readonly plan: GroupPlan,
    readonly directory: string,
    readonly host: Host,
  ) {
    this.logger = plan.name === 'default' ? host.logger : host.logger.child({ group: plan.name });
    this.components = componentsOf(this);
  }

  /** What has been kept through reloads goes on with the newest generation. Undefined once the group has ended. */
  get latest(): Generation | undefined {
    let generation: Generation = this;
    while (generation.successor) generation = generation.successor;
    return generation.hasEnded ? undefined : generation;
  }

  /** Makes everything, but lets no broker receive yet. */
  async build(previous: Generation | undefined): Promise<void> {
    const { plan, directory } = this;
    this.userComponents = await during('a component', () => buildComponents(plan.components, previous?.userComponents));
    // An operation may hold on to a component, so it cannot outlive one.
    const keepsComponents = [...(previous?.userComponents ?? [])].every(
      ([name, old]) => this.userComponents.get(name) === old,
    );
    const reusable = keepsComponents && previous?.directory === directory ? previous.operations : [];
    for (const operation of plan.operations) {
      const kept = reusable.find((old) => old.plan.name === operation.name && isDeepStrictEqual(old.plan, operation));
      await during(`the operation ${operation.group}.${operation.name}`, async () => {
        const instance = kept ?? instantiate(operation);
        this.operations.push(instance);
        if (!kept) await instance.definition.setConfigurationAttributes?.(operation.attributes);
      });
    }
    for (const service of plan.services) {
      const old = previous?.services.get(service.name);
      const kept = old?.fits(service, directory, this.operations) ? old : undefined;
      this.services.set(service.name, kept ?? (await during(`the service ${service.name}`, () => this.open(service))));
    }
    const components = participantsIn([...this.userComponents.values()].map(({ value }) => value));
    for (const participant of new Set([...components, ...this.operations.map(({ definition }) => definition)])) {
      this.participants.add(participant);
      if (!previous?.participants.has(participant))
        await during('setComponents', () => participant.setComponents?.(this.components));
    }
  }

  async startBrokers(previous: Generation | undefined): Promise<void> {
    for (const service of this.servicesNotIn(previous))
      await during(`the service ${service.plan.name}`, () => service.start());
  }

  handOver(successor: Generation): void {
    this.successor = successor;
  }

  servicesNotIn(other: Generation | undefined): RunningService[] {
    return [...this.services]
      .filter(([name, service]) => other?.services.get(name) !== service)
      .map(([, service]) => service);
  }

  /** Releases, in reverse order, what `survivor` does not share. Its services must have been closed. */
  async release(survivor: Generation | undefined): Promise<void> {
    for (const participant of [...this.participants].reverse()) {
      if (survivor?.participants.has(participant)) continue;
      try {
        await participant.releaseComponents?.();
      } catch (error) {
        this.logger.error(errorFields(error), 'releaseComponents failed');
      }
    }
    this.hasEnded = true;
  }

  private open(plan: ServicePlan): Promise<RunningService> {
    const { name, format, options } = plan;
    const identity = JSON.stringify([this.host.id, this.plan.name, name]);
    const service = {
      name,
      identity,
      format,
      options,
      directory: this.directory,
      logger: this.logger.child({ service: name }),
    };
    const hasService = (other: string): boolean => this.latest?.services.has(other) ?? false;
    return RunningService.open(plan, service, this.operations, { components: this.components, hasService });
  }
}

/** Names what was being started when it failed. */
export async function during<Result>(what: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const code = error instanceof RosettaError ? error.code : 'config';
    throw new RosettaError(code, `${what} could not start: ${messageOf(error)}`, { cause: error });
  }
}
