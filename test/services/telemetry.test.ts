import { context, metrics, propagation, SpanKind, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { expect, it } from 'vitest';
import { folderWith } from '../support/project.js';
import { direct, failureOf, run } from './helpers.js';

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

const [spans, reader] = [new InMemorySpanExporter(), new Reader()];
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
propagation.setGlobalPropagator(new W3CTraceContextPropagator());
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(spans)] }));
metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));

it('carries one trace through http, spool and direct, and measures each side', async () => {
  const relay = ([next, ...rest], { components }) =>
    next ? components.dispatcher(next).dispatch('relay', rest) : Promise.reject(new Error('end'));
  const broker = { operationGroup: 'group' };
  const app = await run({
    operations: { group: { relay } },
    services: {
      web: { connector: { transport: 'http', url: 'http://127.0.0.1:0/web' }, broker },
      queue: { connector: { transport: 'spool', directory: folderWith() }, broker },
      local: direct('group'),
    },
  });
  await failureOf(app.dispatcher('web').dispatch('relay', ['queue', 'local']));

  const chain = spans.getFinishedSpans().toReversed();
  expect(chain.map((span) => [span.name, span.kind])).toEqual(
    ['web', 'queue', 'local'].flatMap((name) =>
      [SpanKind.CLIENT, SpanKind.SERVER].map((kind) => [`${name}/relay`, kind]),
    ),
  );
  expect(chain.slice(1).map((span) => span.parentSpanContext.spanId)).toEqual(
    chain.slice(0, -1).map((span) => span.spanContext().spanId),
  );

  const [{ metrics: measured }] = (await reader.collect()).resourceMetrics.scopeMetrics;
  expect(
    measured.map(({ descriptor, dataPoints }) => [
      descriptor.name,
      dataPoints.length,
      dataPoints[0].attributes['error.type'],
    ]),
  ).toEqual([
    ['rosettatype.dispatcher.duration', 3, 'fault'],
    ['rosettatype.broker.duration', 3, 'fault'],
  ]);
});
