import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HOST, isListening } from '../../support/ports.js';

const running = new Set<Daemon>();
export const killDaemons = () => Promise.all([...running].map((daemon) => daemon.kill()));
process.on('exit', killDaemons);

/** A process of ours, in a group of its own so that its children end with it. */
export class Daemon {
  private child: ChildProcess;

  constructor(
    private readonly folder: string,
    private readonly ports: number[],
    private readonly command: string[],
    readonly env = {},
  ) {}

  async start() {
    const logFile = join(this.folder, `${this.ports[0]}.log`);
    const log = openSync(logFile, 'a');
    const [program, ...args] = this.command;
    this.child = spawn(program, args, {
      cwd: this.folder,
      env: { ...process.env, ...this.env },
      detached: true,
      stdio: ['ignore', log, log],
    });
    await once(this.child, 'spawn');
    running.add(this);
    for (const port of this.ports) {
      while (!(await isListening(port))) {
        if (this.child.exitCode !== null)
          throw new Error(`${program} ended:\n${readFileSync(logFile, 'utf8').slice(-3000)}`);
        await sleep(50);
      }
    }
    return this;
  }

  async kill() {
    if (!running.delete(this) || this.child.exitCode !== null) return;
    process.kill(-this.child.pid, 'SIGKILL');
    await once(this.child, 'exit');
    while (await isListening(this.ports[0])) await sleep(20);
  }
}

export const USER = 'tester';
export const PASSWORD = 'p@ss/word-1';

export function broker(scheme: string, port: number, daemon: Daemon, more = {}) {
  const urlAt = (at: number) => `${scheme}://${USER}:${encodeURIComponent(PASSWORD)}@${HOST}:${at}`;
  const restart = () => daemon.kill().then(() => daemon.start());
  return { port, url: urlAt(port), urlAt, env: daemon.env, kill: () => daemon.kill(), restart, ...more };
}
