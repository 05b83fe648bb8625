import { onTestFinished, vi } from 'vitest';
import { type Configuration, type Context, type Logger, type RosettaError, start } from '../../src/index.js';

export const until = <Result>(check: () => Result | Promise<Result>) =>
  vi.waitFor(check, { timeout: 30_000, interval: 5 });

export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  onTestFinished(open);
  return { open, opened };
}

export const failureOf = (call: Promise<unknown>): Promise<RosettaError> =>
  call.then(
    (result) => Promise.reject(new Error(`expected a failure, found ${JSON.stringify(result)}`)),
    (error) => error,
  );

export const fails = (message: string) => () => {
  throw new Error(message);
};

export interface Setup {
  connector?: object;
  /** Without it, the service only sends. */
  broker?: object;
  // biome-ignore lint/suspicious/noExplicitAny: each test has its own input
  execute?(input: any, context: Context): unknown;
}

/** An app with the service `jobs`, whose operation `work` records its runs. It stops with the test. */
export async function startJobs(base: object, { connector, broker, execute = (input) => input }: Setup = {}) {
  const runs: { input: unknown; id: string; attempt: number; headers: object }[] = [];
  const log: string[] = [];
  const write = (fields: object, message: string) => void log.push(`${message} ${JSON.stringify(fields)}`);
  const logger: Logger = { debug: write, info: write, warn: write, error: write, child: () => logger };
  const work = (input: unknown, context: Context) => {
    const { id, attempt, headers } = context;
    runs.push({ input, id, attempt, headers });
    return execute(input, context);
  };
  const operations = { all: { work: { execute: work } } };
  const configured = (changes: object = {}) =>
    ({
      logger,
      operations,
      services: {
        jobs: {
          connector: { reconnectDelay: 2, maxReconnectDelay: 20, ...base, ...connector, ...changes },
          ...(broker && { broker: { operationGroup: 'all', retryDelay: 2, ...broker } }),
        },
      },
    }) as Configuration;
  const app = await start(configured());
  onTestFinished(() => app.stop());
  return {
    app,
    jobs: app.dispatcher('jobs'),
    runs,
    log,
    reconfigure: (changes: object) => app.reload(configured(changes)),
  };
}
