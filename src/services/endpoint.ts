import { randomUUID } from 'node:crypto';
import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { Activity } from '../../transports/activity.js';
import type { Endpoint, Job, Payload, Request, Service, Signature, Signatures } from '../../transports/contract.js';
import { failedCall, withDelivery } from '../../transports/errors.js';
import { NO_PAYLOAD, PayloadCodec } from '../../transports/payload-codec.js';
import { CHAIN_HEADER, type ChainStep, parseSteps, sendAlong } from './chain.js';
import { CallContext } from './context.js';
import { copyOf } from './copy.js';
import { aboutResult, asCallerError, execute, inputFor } from './execute.js';
import type { OperationInstance } from './instance.js';
import { errorFields } from './logging.js';
import type { Components } from './operation.js';
import type { BrokerPlan } from './plan.js';
import { Semaphore } from './semaphore.js';
import { brokerSignatures } from './signatures.js';
import type { Telemetry } from './telemetry.js';

/** What a broker's operations run in. */
export interface Surroundings {
  readonly service: Service;
  readonly telemetry: Telemetry;
  readonly components: Components;
  readonly jobs: Activity;
  hasService(name: string): boolean;
}

interface Target {
  readonly instance: OperationInstance;
  readonly signature: Signature;
  codecs?: { readonly input: PayloadCodec; readonly output: PayloadCodec };
}

const MAX_WAITING_SENDS = 10_000;

/** Routes one broker's requests to the operations of its group. */
export class OperationEndpoint implements Endpoint {
  readonly signatures: Signatures;
  private readonly targets = new Map<string, Target>();
  private readonly running = new Set<CallContext>();
  private readonly semaphore: Semaphore | undefined;

  constructor(
    private readonly plan: BrokerPlan,
    instances: readonly OperationInstance[],
    private readonly around: Surroundings,
  ) {
    this.signatures = brokerSignatures(instances, plan);
    this.semaphore = plan.concurrency === undefined ? undefined : new Semaphore(plan.concurrency);
    for (const instance of instances.filter((each) => each.plan.group === plan.operationGroup)) {
      this.targets.set(instance.plan.name, {
        instance,
        signature: this.signatures.get(instance.plan.name) as Signature,
      });
    }
  }

  prepare(request: Request, payload: Payload): Job<Payload> {
    try {
      const target = this.route(request);
      const { format, options } = this.around.service;
      target.codecs ??= {
        input: new PayloadCodec(target.signature.input, format, options),
        output: new PayloadCodec(target.signature.output, format, options),
      };
      const { input, output } = target.codecs;
      const wire = input.wireOf(payload);
      return this.job(target, request, input.decode(payload, wire), (result) =>
        request.isOneWay ? NO_PAYLOAD : aboutResult(() => output.encode(result, wire)),
      );
    } catch (error) {
      throw this.refusal(request, error);
    }
  }

  prepareValue(request: Request, value: unknown): Job<unknown> {
    try {
      return this.job(this.route(request), request, value, (result) => result);
    } catch (error) {
      throw this.refusal(request, error);
    }
  }

  /** Calls that wait for their turn will not get it. */
  dismissWaiting(): void {
    const calls = this.semaphore?.waitingCount;
    if (calls) this.around.service.logger.warn({ calls }, 'stopping with calls that have not begun');
    this.semaphore?.dismissAll(
      failedCall('unavailable', 'not_sent', 'the service stopped before the call could begin'),
    );
  }

  abortAll(reason: string): void {
    this.dismissWaiting();
    for (const context of this.running) context.abort(reason);
  }

  private route({ operation }: Request): Target {
    const name = operation ?? this.plan.defaultOperation;
    if (name === undefined)
      throw new RosettaError('not_found', 'the message names no operation, and the broker has no defaultOperation');
    const target = this.targets.get(name);
    if (!target?.instance.definition.execute)
      throw new RosettaError('not_found', `there is no operation ${quote(name)}`);
    return target;
  }

  private refusal({ id, operation }: Request, error: unknown): RosettaError {
    this.around.service.logger.warn(
      { id, operation: operation?.slice(0, 100), ...errorFields(error) },
      'request refused',
    );
    if (!(error instanceof RosettaError)) return asCallerError(error);
    return withDelivery(error, error.delivery ?? 'handled');
  }

  /** Any other call has a caller or a queue that holds it, and so is limited by them. */
  private checkRoom({ isOneWay, onAbandon }: Request): void {
    if (isOneWay && !onAbandon && (this.semaphore?.waitingCount ?? 0) >= MAX_WAITING_SENDS) {
      throw failedCall('unavailable', 'not_sent', `the broker is busy: ${MAX_WAITING_SENDS} calls wait for their turn`);
    }
  }

  private stepsToFollow({ id, headers }: Request): ChainStep[] {
    const header = headers[CHAIN_HEADER];
    if (header === undefined) return [];
    if (!this.plan.followChains) {
      this.around.service.logger.warn({ id }, 'a chain ends here, as this broker does not have followChains');
      return [];
    }
    const steps = parseSteps(header);
    if (steps.length === 0 || this.around.hasService(steps[0][0])) return steps;
    throw new RosettaError(
      'denied',
      `the chain goes on to the service ${quote(steps[0][0])}, which is not configured here`,
    );
  }

  private job<Result>(
    target: Target,
    request: Request,
    value: unknown,
    finish: (result: unknown) => Result,
  ): Job<Result> {
    const { instance, signature } = target;
    const { service, telemetry, components, jobs } = this.around;
    this.checkRoom(request);
    const steps = this.stepsToFollow(request);
    const input = inputFor(instance, signature, value);
    const id = request.id ?? randomUUID();

    const serve = async (): Promise<Result> => {
      const deadline = this.deadlineOf(request);
      const context = new CallContext(id, request, deadline, instance, components, service.logger);
      this.running.add(context);
      try {
        const result = await execute(instance, signature, input, context);
        const reply = finish(result);
        if (steps.length > 0 && result !== undefined)
          await sendAlong(steps, this.asReceived(result, signature), context);
        service.logger.debug({ id, operation: signature.name, attempt: request.attempt }, 'served');
        return reply;
      } catch (error) {
        service.logger.error(
          { id, operation: signature.name, attempt: request.attempt, ...errorFields(error) },
          'operation failed',
        );
        throw asCallerError(error);
      } finally {
        context.end();
        this.running.delete(context);
      }
    };
    const traced = (): Promise<Result> =>
      telemetry.incoming(signature.name, id, request.isOneWay === true, request.headers, serve);
    const { semaphore } = this;
    if (!semaphore) return () => jobs.track(traced);
    const unlessTooLate = async (): Promise<Result> => {
      if (request.isOneWay || (request.deadline ?? Infinity) > Date.now()) return traced();
      throw failedCall('timeout', 'not_sent', 'the deadline passed while the broker was busy');
    };
    const onWait = (leave: (error: Error) => void): void =>
      request.onAbandon?.(() => leave(failedCall('timeout', 'not_sent', 'the caller went while the broker was busy')));
    return () => jobs.track(() => semaphore.run(unlessTooLate, onWait));
  }

  /** A result as a caller would get it. The next step of a chain may have no schema to make a Decimal of its text. */
  private asReceived(result: unknown, { output }: Signature): unknown {
    return output ? aboutResult(() => copyOf(result, output, this.around.service.options)) : result;
  }

  private deadlineOf({ deadline }: Request): number | undefined {
    const { timeout } = this.plan;
    return timeout === undefined ? deadline : Math.min(deadline ?? Infinity, Date.now() + timeout);
  }
}
