import { isDeepStrictEqual } from 'node:util';
import { Activity } from '../../transports/activity.js';
import type { Broker, Connector, Service } from '../../transports/contract.js';
import { OperationEndpoint, type Surroundings } from './endpoint.js';
import type { OperationInstance } from './instance.js';
import { errorFields } from './logging.js';
import { Outlet } from './outlet.js';
import type { ServicePlan } from './plan.js';
import { dispatcherSignatures, groupsUsedBy } from './signatures.js';
import { Telemetry } from './telemetry.js';

type Group = Pick<Surroundings, 'components' | 'hasService'>;

const usedBy = (plan: ServicePlan, instances: readonly OperationInstance[]): OperationInstance[] => {
  const groups = groupsUsedBy(plan);
  return instances.filter((instance) => groups.has(instance.plan.group));
};

/** One service's connector, brokers and dispatcher. */
export class RunningService {
  readonly outlet: Outlet;
  readonly brokers: readonly Broker[];
  readonly jobs = new Activity();
  private readonly endpoints: readonly OperationEndpoint[];
  private readonly started: Broker[] = [];

  static async open(
    plan: ServicePlan,
    service: Service,
    instances: readonly OperationInstance[],
    group: Group,
  ): Promise<RunningService> {
    const connector = await plan.transport.connect(plan.connector, service);
    try {
      return new RunningService(plan, service, connector, usedBy(plan, instances), group);
    } catch (error) {
      await connector.close();
      throw error;
    }
  }

  private constructor(
    readonly plan: ServicePlan,
    private readonly service: Service,
    private readonly connector: Connector,
    private readonly instances: readonly OperationInstance[],
    group: Group,
  ) {
    const telemetry = new Telemetry(plan.name, plan.transportName);
    const around: Surroundings = { ...group, service, telemetry, jobs: this.jobs };
    this.endpoints = plan.brokers.map((broker) => new OperationEndpoint(broker, instances, around));
    this.brokers = plan.brokers.map((broker, index) => connector.broker(broker, this.endpoints[index]));
    const signatures = dispatcherSignatures(instances, plan);
    this.outlet = new Outlet(
      plan.dispatcher,
      signatures,
      service,
      connector.dispatcher(plan.dispatcher, signatures),
      telemetry,
    );
  }

  /** Whether a reload can leave it as it is. */
  fits(plan: ServicePlan, directory: string, instances: readonly OperationInstance[]): boolean {
    const used = usedBy(plan, instances);
    const hasSameOperations =
      used.length === this.instances.length && used.every((each) => this.instances.includes(each));
    return hasSameOperations && directory === this.service.directory && isDeepStrictEqual(plan, this.plan);
  }

  get isReady(): boolean {
    return this.started.length === this.brokers.length && this.connector.isReady();
  }

  async start(): Promise<void> {
    for (const broker of this.brokers) {
      // One that fails half way may still hold something.
      this.started.push(broker);
      await broker.start();
      this.service.logger.info(
        { transport: this.plan.transportName, format: this.plan.format, url: broker.url },
        'serving',
      );
    }
  }

  async stopBrokers(deadline: number, isReplaced: boolean): Promise<void> {
    await Promise.all(
      this.started.splice(0).map((broker) => this.logged('stop', () => broker.stop({ deadline, isReplaced }))),
    );
  }

  dismissWaiting(): void {
    for (const endpoint of this.endpoints) endpoint.dismissWaiting();
  }

  async close(): Promise<void> {
    if (!this.jobs.isIdle) this.service.logger.warn({}, 'stopping with operations still running');
    for (const endpoint of this.endpoints) endpoint.abortAll('the service is stopping');
    await this.logged('close', () => this.connector.close());
  }

  /** Lets the calls that chose this service finish on it, before its brokers go. */
  async retire(deadline: number, isReplaced: boolean): Promise<void> {
    await this.outlet.calls.idle(deadline);
    await this.stopBrokers(deadline, isReplaced);
    await this.jobs.idle(deadline);
    await this.close();
  }

  // One failure must not keep the rest from being released.
  private async logged(verb: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.service.logger.error(errorFields(error), `the transport failed to ${verb}`);
    }
  }
}
