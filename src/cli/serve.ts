import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Command } from 'commander';
import { messageOf } from '../../transports/errors.js';
import { FileVersions } from '../config/watch.js';
import type { App } from '../services/app-types.js';
import { start } from '../services/start.js';
import { CONFIG_ARGUMENT, orReport } from './check.js';
import type { Outcome } from './report.js';

const LOOK_INTERVAL = 200;
const EXIT_GRACE = 5000;
const STOP_SIGNALS = ['SIGTERM', 'SIGINT'] as const;

export function addServe(program: Command, outcome: Outcome): void {
  program
    .command('serve')
    .description('run the services of a configuration')
    .argument(...CONFIG_ARGUMENT)
    .option('--no-watch', 'reload on SIGHUP only, and not when a file changes')
    .addHelpText('after', '\nSIGHUP reloads. SIGTERM and SIGINT drain and exit; a second one ends it at once.')
    .action((file: string, flags: { watch: boolean }) => serve(file, flags.watch, outcome));
}

async function serve(file: string, watches: boolean, outcome: Outcome): Promise<void> {
  // Signals and changes that come while it is starting are acted on once it has started.
  const stopping = stopSignal();
  let isAsked = false;
  process.on('SIGHUP', () => {
    isAsked = true;
  });
  const versions = new FileVersions();
  versions.follow([resolve(file)]);

  const app = await orReport(start(file), outcome);
  if (!app) return;
  versions.follow(app.files);
  app.logger.info({ health: app.healthUrl }, 'serving');
  while (await delay(LOOK_INTERVAL, true, { signal: stopping }).catch(() => false)) {
    if (!(watches && versions.haveChanged()) && !isAsked) continue;
    isAsked = false;
    await reload(app);
    versions.follow(app.files);
  }
  await app.stop();
  exitSoon(app);
}

function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    controller.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return controller.signal;
}

async function reload(app: App): Promise<void> {
  try {
    await app.reload();
  } catch (error) {
    app.logger.error(
      { mistakes: messageOf(error).split('\n') },
      'not reloaded; the old configuration is still running',
    );
  }
}

/** The process ends by itself, unless a user's module has left a timer or a socket open. */
function exitSoon({ logger }: App): void {
  setTimeout(() => {
    logger.warn({ open: process.getActiveResourcesInfo() }, 'exiting, though something was not released');
    process.exit();
  }, EXIT_GRACE).unref();
}
