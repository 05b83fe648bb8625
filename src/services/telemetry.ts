import {
  type Attributes,
  type Context,
  context,
  createNoopMeter,
  type Histogram,
  metrics,
  ProxyTracerProvider,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
} from '@opentelemetry/api';
import { RosettaError } from '../../rosetta/error.js';
import type { Headers } from '../../transports/contract.js';

const SCOPE = 'rosettatype';
const SECONDS = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

function hasSdk(): boolean {
  const provider = trace.getTracerProvider();
  const hasTracer = !(provider instanceof ProxyTracerProvider) || provider.getDelegateTracer(SCOPE) !== undefined;
  return hasTracer || metrics.getMeter(SCOPE) !== createNoopMeter() || propagation.fields().length > 0;
}

/** Spans and metrics for one service. Without an OpenTelemetry SDK they cost nothing. */
export class Telemetry {
  private readonly isOn = hasSdk();
  private readonly tracer = trace.getTracer(SCOPE);
  private readonly durations: Record<'dispatcher' | 'broker', Histogram>;

  constructor(
    private readonly service: string,
    private readonly transport: string,
  ) {
    const histogram = (side: string): Histogram =>
      metrics
        .getMeter(SCOPE)
        .createHistogram(`rosettatype.${side}.duration`, { unit: 's', advice: { explicitBucketBoundaries: SECONDS } });
    this.durations = { dispatcher: histogram('dispatcher'), broker: histogram('broker') };
  }

  /** Runs one try of a call. `work` is given the headers with the trace context added. */
  outgoing<Result>(
    operation: string,
    id: string,
    isOneWay: boolean,
    headers: Headers,
    work: (headers: Headers) => Promise<Result>,
  ): Promise<Result> {
    if (!this.isOn) return work(headers);
    return this.measure(
      'dispatcher',
      isOneWay ? SpanKind.PRODUCER : SpanKind.CLIENT,
      operation,
      id,
      context.active(),
      (traced) => {
        const carried = { ...headers };
        propagation.inject(traced, carried);
        return work(carried);
      },
    );
  }

  incoming<Result>(
    operation: string,
    id: string,
    isOneWay: boolean,
    headers: Headers,
    work: () => Promise<Result>,
  ): Promise<Result> {
    if (!this.isOn) return work();
    const parent = propagation.extract(ROOT_CONTEXT, headers);
    return this.measure('broker', isOneWay ? SpanKind.CONSUMER : SpanKind.SERVER, operation, id, parent, work);
  }

  private async measure<Result>(
    side: 'dispatcher' | 'broker',
    kind: SpanKind,
    operation: string,
    id: string,
    parent: Context,
    work: (traced: Context) => Promise<Result>,
  ): Promise<Result> {
    const labels: Attributes = {
      'rpc.service': this.service,
      'rpc.method': operation,
      'rosettatype.transport': this.transport,
    };
    const span = this.tracer.startSpan(`${this.service}/${operation}`, { kind, attributes: labels }, parent);
    span.setAttribute('messaging.message.id', id);
    const traced = trace.setSpan(parent, span);
    const start = performance.now();
    try {
      return await context.with(traced, work, undefined, traced);
    } catch (error) {
      // The message is left out, as it may quote the payload.
      labels['error.type'] = error instanceof RosettaError ? error.code : 'fault';
      if (error instanceof RosettaError && error.delivery) labels['rosettatype.delivery'] = error.delivery;
      span.setAttributes(labels).setStatus({ code: SpanStatusCode.ERROR });
      throw error;
    } finally {
      span.end();
      this.durations[side].record((performance.now() - start) / 1000, labels);
    }
  }
}
