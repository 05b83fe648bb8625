import { type Command, InvalidArgumentError, Option } from 'commander';
import { FRAMINGS, type Framing } from '../../rosetta/engines/record/framing.js';
import type { BranchRule, RecordOptions } from '../../rosetta/engines/record/options.js';
import type { LossyMapping } from '../../rosetta/options.js';

export interface RecordFlags extends RecordOptions {
  framing?: Framing;
  lossy?: LossyMapping[];
}

/** `BRANCH`, `BRANCH:CONDITION` or `BRANCH:FIELD=VALUE,VALUE`. A second field for one branch must hold too. */
function collectRules(text: string, earlier: Record<string, BranchRule> = {}): Record<string, BranchRule> {
  const match = /^([^:=]+)(?::([^=]+)(?:=(.*))?)?$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give BRANCH, BRANCH:CONDITION or BRANCH:FIELD=VALUE.');
  const [, branch, name, values] = match;
  const before = Object.hasOwn(earlier, branch) ? earlier[branch] : {};
  if (typeof before !== 'object' || (Object.hasOwn(earlier, branch) && (values === undefined || name in before))) {
    throw new InvalidArgumentError(`${branch} has a rule already.`);
  }
  return { ...earlier, [branch]: values === undefined ? (name ?? true) : { ...before, [name]: values.split(',') } };
}

export function addRecordFlags(command: Command): Command {
  const choice = (flags: string, description: string, choices: readonly string[]): Option =>
    new Option(flags, description).choices(choices);
  return command
    .option('--lossy <names>', 'changes to accept: padding, precision, milliseconds', (text) => text.split(','))
    .addOption(choice('--framing <name>', 'records: how a file separates them', FRAMINGS))
    .option('--code-page <ccsid>', 'records: such as 1140 or ascii (default: 37)')
    .option('--redefines <branch:field=value>', 'records: when a branch is in use; may be repeated', collectRules)
    .addOption(choice('--record-length <name>', 'records: how they are padded', ['declared', 'longest', 'shortest']))
    .addOption(choice('--padding <name>', 'records: what fills the rest of a text', ['spaces', 'low-values']))
    .addOption(choice('--byte-order <name>', 'records: of binary fields', ['big', 'little', 'mixed']))
    .addOption(choice('--float-format <name>', 'records: of COMP-1 and COMP-2', ['hex', 'ieee']))
    .addOption(choice('--positive-sign <nibble>', 'records: the sign to write', ['C', 'F']))
    .option('--overpunch', 'records: write ASCII signs as letters');
}

export function recordOptions(flags: RecordFlags): RecordOptions {
  const { codePage, redefines, recordLength, padding, byteOrder, floatFormat, positiveSign, overpunch } = flags;
  return { codePage, redefines, recordLength, padding, byteOrder, floatFormat, positiveSign, overpunch };
}
