// The process that holds one link's connections. In the caller's own, the `ibmmq` package would block the event loop
// at every commit, and keep it alive for ever after the first waiting get.
import { Worker } from 'node:worker_threads';
import { Connection } from './connection.js';
import { type Library, loadLibrary } from './library.js';
import { type Answer, CLOSE_TIMEOUT, type Failure, type Request } from './protocol.js';

const connections = new Map<number, Connection>();
let library: Library | undefined;

function perform({ connection: number, verb, parameters }: Request): unknown {
  library ??= loadLibrary();
  const connection = connections.get(number) ?? new Connection(library);
  const result = Reflect.apply(connection[verb], connection, parameters);
  if (verb === 'connect') connections.set(number, connection);
  return result;
}

// If the parent has gone, `disconnect` follows.
const answer = (message: Answer): unknown => process.send?.(message, undefined, undefined, () => {});

process.on('message', async (request: Request) => {
  const { id } = request;
  try {
    answer({ id, result: await perform(request) });
  } catch (error) {
    const { message, verb, mqrc, mqrcstr } = error as Failure;
    answer({ id, failure: { message, verb, mqrc, mqrcstr } });
  }
});

process.on('disconnect', () => {
  // All stop first, or one would take the message that another backs out.
  for (const step of ['stop', 'close', 'disconnect'] as const) {
    for (const connection of connections.values()) connection[step]();
  }
  process.exit();
});

// A terminal or a supervisor signals the whole group, and the parent needs this process while it drains.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});

// A call that hangs would keep this thread from hearing that the parent has died, and its messages from being released.
const WATCHDOG = `setInterval(() => {
  if (process.ppid !== ${process.ppid}) setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${CLOSE_TIMEOUT});
}, 1000);`;
new Worker(WATCHDOG, { eval: true }).unref();
