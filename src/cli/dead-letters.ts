import type { Command } from 'commander';
import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { DeadLetter } from '../../transports/queue/dead-letters.js';
import type { Plan, ServicePlan } from '../services/plan.js';
import { orReport } from './check.js';
import { type Outcome, reportError } from './report.js';

interface Flags {
  group?: string;
  json?: boolean;
}

export function addDeadLetters(program: Command, outcome: Outcome): void {
  const parent = program
    .command('dead-letters')
    .description('list or replay the messages that a queue could not serve')
    .addHelpText('after', '\nExample:\n  rosettatype dead-letters replay app.yaml orders');

  const subcommand = (name: string, description: string): Command =>
    parent
      .command(name)
      .description(description)
      .argument('<config>', 'the configuration file')
      .argument('<service>', 'a service on a queue')
      .argument('[ids...]', 'only the messages with these ids (default: all)')
      .option('--group <name>', "the service's group, if several have one of that name")
      .option('--json', 'print one JSON object a line, with the headers and the body in base64');

  async function visit(file: string, service: string, ids: string[], flags: Flags, replays: boolean): Promise<void> {
    const plan = await orReport((await import('../config/index.js')).readPlan(file), outcome);
    if (!plan) return;
    const missing = new Set(ids);
    const wanted = new Set(ids);
    let count = 0;
    for await (const letter of await deadLettersOf(plan, service, flags.group)) {
      if (ids.length > 0 && !wanted.has(letter.id ?? '')) continue;
      missing.delete(letter.id ?? '');
      if (replays) await letter.replay();
      process.stdout.write(`${flags.json ? asJson(letter) : asLine(letter)}\n`);
      count++;
    }
    for (const id of missing) reportError(new RosettaError('not_found', `no dead letter has the id ${quote(id)}`));
    if (missing.size > 0) outcome.hasFailed = true;
    if (!flags.json)
      process.stderr.write(`${count} dead letter${count === 1 ? '' : 's'}${replays ? ' replayed' : ''}\n`);
  }

  subcommand('list', 'show dead letters, oldest first').action(
    (file: string, service: string, ids: string[], flags: Flags) => visit(file, service, ids, flags, false),
  );
  subcommand('replay', 'queue dead letters again').action(
    (file: string, service: string, ids: string[], flags: Flags) => visit(file, service, ids, flags, true),
  );
}

async function deadLettersOf(plan: Plan, name: string, group?: string): Promise<AsyncIterable<DeadLetter>> {
  const [{ Log }, { isQueueTransport }] = await Promise.all([
    import('../services/logging.js'),
    import('../../transports/queue/transport.js'),
  ]);
  const { transport, transportName, connector, brokers, format, options } = serviceIn(plan, name, group);
  if (!isQueueTransport(transport)) {
    throw new RosettaError('config', `the service ${quote(name)} is on ${transportName}, which has no dead letters`);
  }
  const { logger } = new Log('warn', undefined);
  const { directory } = plan;
  return transport.deadLetters(connector, brokers, { name, identity: name, format, options, directory, logger });
}

function serviceIn({ groups }: Plan, name: string, group: string | undefined): ServicePlan {
  const services = groups.filter((each) => (group ?? each.name) === each.name).flatMap((each) => each.services);
  const found = services.filter((service) => service.name === name);
  if (found.length === 1) return found[0];
  if (found.length > 1) throw new RosettaError('config', `several groups have a service ${quote(name)}; add --group`);
  const place = group === undefined ? '' : ` in the group ${quote(group)}`;
  const known = services.map((service) => service.name).join(', ') || 'none';
  throw new RosettaError('config', `there is no service ${quote(name)}${place}; found ${known}`);
}

const asJson = ({ body, replay: _, ...fields }: DeadLetter): string =>
  JSON.stringify({ ...fields, body: Buffer.from(body).toString('base64') });

// A foreign message's headers may hold anything, and this goes to a terminal.
const asLine = ({ id, at, operation, attempts, code, reason }: DeadLetter): string =>
  [id, at, operation, attempts, code, reason].map((field) => String(field ?? '-').replace(/\p{Cc}/gu, ' ')).join('\t');
