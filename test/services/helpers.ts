import { afterEach } from 'vitest';
import { RosettaError, start } from '../../src/index.js';

export const PATIENTLY = { timeout: 30_000 };

const apps = [];
afterEach(async () => {
  for (const app of apps.splice(0)) await app.stop();
});

/** Starts an app that logs nothing, until the test ends. */
export async function run(configuration) {
  const app = await start({ log: { level: 'silent' }, ...configuration });
  apps.push(app);
  return app;
}

export const direct = (operationGroup: string, broker = {}, dispatcher = {}) => ({
  connector: { transport: 'direct' },
  broker: { operationGroup, ...broker },
  dispatcher,
});

export const failureOf = (call: Promise<unknown>): Promise<RosettaError> =>
  call.then(
    () => Promise.reject(new Error('the call succeeded')),
    (error) => error,
  );

/** A user's transport whose calls fail as it is told, and which notes what happens to it. */
export function failing(code, delivery, events: string[] = []) {
  const fail = async (call) => {
    call.payload();
    events.push(`call ${call.id}`);
    throw new RosettaError(code, 'it broke', { delivery });
  };
  return {
    connect: () => ({
      dispatcher: () => ({ dispatch: fail, send: fail }),
      broker: () => ({ start: () => Promise.reject(new Error('no port')), stop: async () => {} }),
      isReady: () => false,
      close: async () => void events.push('close'),
    }),
  };
}

/** A promise that the test resolves. */
export function gate() {
  let open: () => void;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** A logger that keeps its lines. */
export function recordingLogger(lines: object[] = [], bound = {}) {
  const method = (level) => (fields, message) => lines.push({ level, ...bound, ...fields, message });
  const levels = Object.fromEntries(['debug', 'info', 'warn', 'error'].map((level) => [level, method(level)]));
  return { ...levels, lines, child: (fields) => recordingLogger(lines, { ...bound, ...fields }) };
}
