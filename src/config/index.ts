import { dirname, extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RosettaError } from '../../rosetta/error.js';
import type { Logger } from '../../transports/contract.js';
import type { GroupPlan, Plan } from '../services/plan.js';
import { Entry } from './entry.js';
import { Findings } from './findings.js';
import { objectOrModule } from './modules.js';
import { readGroup } from './parts/group.js';
import { checked } from './schema/check.js';
import { CONFIGURATION, GROUP, GROUP_KEY_NAMES } from './schema/common.js';
import type { Written } from './source/origin.js';
import type { Configuration } from './types.js';

const DEFAULT_GROUP = 'default';
const DEFAULT_DRAIN_TIMEOUT = 30_000;
const LOGGER_METHODS = ['debug', 'info', 'warn', 'error', 'child'] as const;

/**
 * Reads and checks a configuration, and imports its modules, but starts nothing.
 * It throws one `config` error, whose message has a line for each mistake. With `triesSettings` the transports check
 * their settings too, for which their client libraries and keys must be there.
 */
export async function readPlan(source: Configuration | string | URL, { triesSettings = false } = {}): Promise<Plan> {
  const findings = new Findings();
  const file = typeof source === 'string' || source instanceof URL ? pathOf(source) : undefined;
  const written = file === undefined ? { value: source, origin: undefined } : await readFile(file, findings);
  if (!written) findings.throwMistakes();
  const root = new Entry(written as Written, findings);

  const { log, health, drainTimeout = DEFAULT_DRAIN_TIMEOUT, elemenope } = checked<Configuration>(root, CONFIGURATION);
  const groups = await readGroups(root, elemenope !== undefined, triesSettings);
  const directory = elemenope ? directoryWithElemenope(root) : resolve(root.pathTo('.'));
  const logger = await readLogger(root.at('logger'));
  findings.throwMistakes();
  return {
    groups,
    logLevel: log?.level ?? (file === undefined ? 'warn' : 'info'),
    ...(logger && { logger }),
    ...(health && { healthUrl: health.url }),
    drainTimeout,
    directory,
    files: [...findings.files],
    warnings: findings.warnings,
  };
}

function pathOf(location: string | URL): string {
  if (typeof location === 'string') return location.startsWith('file://') ? fileURLToPath(location) : location;
  if (location.protocol === 'file:') return fileURLToPath(location);
  throw new RosettaError('config', `expected a path or a file: URL, found a ${location.protocol} URL`);
}

async function readFile(file: string, findings: Findings): Promise<Written | undefined> {
  const isElemenope = extname(file).toLowerCase() === '.xml';
  if (isElemenope) return { value: { elemenope: { file } }, origin: undefined };
  return (await import('./source/yaml.js')).readYaml(file, findings);
}

async function readGroups(root: Entry, hasElemenope: boolean, triesSettings: boolean): Promise<GroupPlan[]> {
  const named = root.at('groups').members();
  if (hasElemenope) named.push(...(await (await import('./elemenope/index.js')).readElemenope(root.at('elemenope'))));
  const groups: GroupPlan[] = [];
  if (named.length === 0 || GROUP_KEY_NAMES.some((key) => root.has(key))) {
    groups.push(await readGroup(DEFAULT_GROUP, root, triesSettings));
  }
  for (const entry of named) {
    if (groups.some(({ name }) => name === entry.name)) entry.reject('there is already a group of this name');
    checked(entry, GROUP);
    groups.push(await readGroup(entry.name, entry, triesSettings));
  }
  return groups;
}

/** A plan has one folder that relative paths in settings start from, so groups from two folders cannot share it. */
function directoryWithElemenope(root: Entry): string {
  const file = root.at('elemenope').at('file');
  const directory = dirname(resolve(file.pathTo(file.value as string)));
  const hasOwnGroups = [...GROUP_KEY_NAMES, 'groups'].some((key) => root.has(key));
  if (hasOwnGroups && directory !== resolve(root.pathTo('.'))) {
    file.reject('it must be in the same folder as a configuration that has groups of its own');
  }
  return directory;
}

async function readLogger(entry: Entry): Promise<Logger | undefined> {
  const logger = (await objectOrModule(entry)) as Logger | null | undefined;
  if (logger === undefined) return undefined;
  if (logger && LOGGER_METHODS.every((method) => typeof logger[method] === 'function')) return logger;
  return entry.reject(`expected a logger with the methods ${LOGGER_METHODS.join(', ')}`);
}
