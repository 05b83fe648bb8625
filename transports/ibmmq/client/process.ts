import { type ChildProcess, fork } from 'node:child_process';
import { withDelivery } from '../../errors.js';
import { unlessLate } from '../../queue/timing.js';
import { MqError } from '../reasons.js';
import { type Answer, CLOSE_TIMEOUT, type ConnectionSettings, type Failure, type Verbs } from './protocol.js';
import { clientScript } from './script.js';

/** Calls a verb on one connection. What the verb itself reports is an MqError. */
export type Mqi = <Verb extends keyof Verbs>(
  verb: Verb,
  ...parameters: Parameters<Verbs[Verb]>
) => Promise<Awaited<ReturnType<Verbs[Verb]>>>;

/** Our end of the process in main.ts. */
export class ClientProcess {
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private readonly spare: Mqi[] = [];
  private count = 0;
  private loss: MqError | undefined;

  constructor(
    private readonly settings: ConnectionSettings,
    private readonly onLost: (error: unknown) => void,
  ) {
    this.child = fork(clientScript(), {
      // The package would add trace properties of its own, even to messages that must be bare.
      env: { ...process.env, MQIJS_NOOTEL: '1' },
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (answer: Answer) => this.waiting.get(answer.id)?.(answer));
    this.ended = new Promise((resolve) => {
      this.child.on('error', resolve);
      this.child.on('exit', (status, signal) => resolve(`the MQ client's process ended with ${signal ?? status}`));
    }).then(onLost);
  }

  async connect(): Promise<Mqi> {
    const spare = this.spare.pop();
    if (spare) return spare;
    const connection = this.count++;
    const mqi: Mqi = (verb, ...parameters) =>
      new Promise((resolve, reject) => {
        if (this.loss) throw withDelivery(this.loss, 'not_sent');
        const id = this.count++;
        this.waiting.set(id, ({ result, failure }) => {
          this.waiting.delete(id);
          if (failure) reject(this.errorOf(failure, parameters[0]));
          else resolve(result as never);
        });
        // If it cannot be sent, the process has ended, and that is reported.
        this.child.send({ id, connection, verb, parameters }, () => {});
      });
    await mqi('connect', this.settings);
    return mqi;
  }

  /** Keeps a connection for the next who asks, as none can be disconnected before the end. */
  async release(mqi: Mqi): Promise<void> {
    await mqi('close');
    this.spare.push(mqi);
  }

  /** It backs out and disconnects. If it hangs and is killed, the queue manager backs out for it. */
  async close(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await unlessLate(this.ended, Date.now() + CLOSE_TIMEOUT);
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private errorOf(failure: Failure, subject: unknown): MqError {
    const queue = typeof subject === 'string' ? subject : (subject as { queue?: string } | undefined)?.queue;
    const error = new MqError(failure, queue);
    if (!error.endsLink) return error;
    this.loss = error;
    // Later, so that the call which failed is first told what is known of it.
    setImmediate(this.onLost, error);
    return error;
  }
}
