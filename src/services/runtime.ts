import { randomUUID } from 'node:crypto';
import { Activity } from '../../transports/activity.js';
import { during, Generation, type Host } from './generation.js';
import { errorFields, Log } from './logging.js';
import { MaintenanceLoop } from './maintenance.js';
import type { Plan } from './plan.js';
import type { RunningService } from './running-service.js';

// A cycle that has timed out may still be running, and the next would overlap it.
const MAINTENANCE_TIMEOUT = 2 ** 31 - 1;

/** Takes an app's groups from one plan to the next, and in the end to none. Its methods must not overlap. */
export class Runtime {
  readonly host: Host;
  groups: ReadonlyMap<string, Generation> = new Map();
  private readonly log: Log;
  private loops: MaintenanceLoop[] = [];
  /** By group. A cycle may outlast a reload, and the next loop must not overlap it. */
  private readonly cycles = new Map<string, Activity>();

  constructor(public plan: Plan) {
    this.log = new Log(plan.logLevel, plan.logger);
    this.host = { id: randomUUID(), logger: this.log.logger, calls: new Activity() };
  }

  /** The new plan runs in full before any of the old one stops. If it cannot, the old one is as it was. */
  async apply(plan: Plan): Promise<void> {
    for (const warning of plan.warnings) this.host.logger.warn({}, warning);
    const before = this.groups;
    const after = new Map(plan.groups.map((group) => [group.name, new Generation(group, plan.directory, this.host)]));
    const hooked: Generation[] = [];
    try {
      for (const [name, generation] of after) await generation.build(before.get(name));
      for (const [name, generation] of after) await generation.startBrokers(before.get(name));
      for (const generation of [...after.values()].filter(({ plan: { name } }) => !before.has(name))) {
        await during('onStart', () => generation.plan.hooks?.onStart?.(generation.components));
        hooked.push(generation);
      }
    } catch (error) {
      await this.runStopHooks(hooked);
      await this.dismantle(after, before, false);
      throw error;
    }
    for (const [name, generation] of after) before.get(name)?.handOver(generation);
    this.groups = after;
    this.plan = plan;
    this.log.setLevel(plan.logLevel);
    await this.stopMaintenance(this.deadline());
    await this.runStopHooks([...before.values()].filter(({ plan: { name } }) => !after.has(name)));
    await this.dismantle(before, after, true);
    this.loops = [...after.values()].flatMap((generation) => this.maintenanceOf(generation));
  }

  async stop(): Promise<void> {
    const deadline = this.deadline();
    const generations = [...this.groups.values()];
    const services = generations.flatMap((generation) => generation.servicesNotIn(undefined)).reverse();
    await this.stopMaintenance(deadline);
    // Calls that have been made may need this process's own brokers to answer them.
    await this.host.calls.idle(Math.min(deadline, Date.now() + this.plan.drainTimeout / 2));
    await Promise.all(services.map((service) => service.stopBrokers(deadline, false)));
    await this.drain(services, deadline);
    // The time is up, and an operation must not begin while it is being released.
    for (const service of services) service.dismissWaiting();
    await this.runStopHooks(generations);
    // The hooks may still send, so the connectors close last.
    for (const generation of generations.toReversed()) await generation.release(undefined);
    await this.drain(services, deadline);
    for (const service of services) await service.close();
  }

  private deadline(): number {
    return Date.now() + this.plan.drainTimeout;
  }

  // An operation that ends may have sent to another, so one pass is not enough.
  private async drain(services: readonly RunningService[], deadline: number): Promise<void> {
    const activities = [this.host.calls, ...services.map((service) => service.jobs)];
    while (Date.now() < deadline && !activities.every((activity) => activity.isIdle)) {
      await Promise.all(activities.map((activity) => activity.idle(deadline)));
    }
  }

  private async stopMaintenance(deadline: number): Promise<void> {
    await Promise.all(this.loops.splice(0).map((loop) => loop.stop(deadline)));
  }

  private async runStopHooks(generations: readonly Generation[]): Promise<void> {
    for (const { plan, components, logger } of generations.toReversed()) {
      try {
        await plan.hooks?.onStop?.(components);
      } catch (error) {
        logger.error(errorFields(error), 'onStop failed');
      }
    }
  }

  private async dismantle(leaving: Runtime['groups'], staying: Runtime['groups'], isReplaced: boolean): Promise<void> {
    const deadline = this.deadline();
    const services = [...leaving].flatMap(([name, generation]) => generation.servicesNotIn(staying.get(name)));
    await Promise.all(services.reverse().map((service) => service.retire(deadline, isReplaced)));
    for (const [name, generation] of [...leaving].reverse()) await generation.release(staying.get(name));
  }

  private maintenanceOf({ plan: { name, maintenance, hooks }, components, logger }: Generation): MaintenanceLoop[] {
    if (!maintenance) return [];
    const { interval, service, operation } = maintenance;
    const cycle = async (): Promise<void> => {
      await hooks?.onMaintenance?.(components);
      if (service === undefined || operation === undefined) return;
      await components.dispatcher(service).dispatch(operation, undefined, { timeout: MAINTENANCE_TIMEOUT });
    };
    const cycles = this.cycles.get(name) ?? new Activity();
    this.cycles.set(name, cycles);
    return [new MaintenanceLoop(interval, cycle, cycles, logger)];
  }
}
