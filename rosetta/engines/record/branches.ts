import { RosettaError } from '../../error.js';
import { describe, Fault, invalid } from '../../fault.js';
import type { Condition, Item, Leaf, Literal, Member, Overlay } from '../../model/record-notes.js';
import { Decimal } from '../../values/decimal.js';
import type { Dialect } from './dialect.js';
import { leafCodec } from './leaves.js';
import type { BranchRule, RecordOptions } from './options.js';
import type { Places } from './places.js';
import { literalBytes } from './text.js';

/** One field that a rule looks at. */
export interface Test {
  readonly field: Leaf;
  holds(bytes: Buffer, at: number): boolean;
  show(bytes: Buffer, at: number): string;
}

/** What must hold for each branch that has a rule. Throws `config` errors. */
export function compileRules(rules: RecordOptions['redefines'], places: Places, dialect: Dialect): Map<Member, Test[]> {
  const branches = places.all.flatMap((node) => (node.kind === 'overlay' ? node.branches : []));
  const compiled = new Map<Member, Test[]>();
  for (const [name, rule] of Object.entries(rules ?? {})) {
    try {
      const named = branches.filter((branch) => places.isCalled(branch, name));
      if (named.length === 0) {
        const known = [...new Set(branches.map((branch) => branch.name))].join(', ') || 'none';
        throw invalid(`it is no branch of a REDEFINES; the record has ${known}`);
      }
      for (const branch of named) compiled.set(branch, testsOf(rule, branch, places, dialect));
    } catch (error) {
      throw error instanceof Fault ? new RosettaError('config', `the rule for ${name}: ${error.reason}`) : error;
    }
  }
  return compiled;
}

function testsOf(rule: BranchRule, branch: Item, places: Places, dialect: Dialect): Test[] {
  function test(field: Leaf, ranges: Condition['ranges']): Test {
    places.distance(branch, field);
    const { read } = leafCodec(field, dialect);
    const holds = field.kind === 'text' ? textTest(field, ranges, dialect) : numberTest(field, ranges, dialect);
    return { field, holds, show: (bytes, at) => `${field.name} is ${shown(() => read(bytes, at))}` };
  }

  if (rule === true) return [];
  if (typeof rule === 'string') {
    const [field, { ranges }] = places.condition(rule, branch);
    return [test(field, ranges)];
  }
  return Object.entries(rule).map(([name, values]) =>
    test(
      places.field(name, branch),
      [values].flat().map((value) => [String(value), String(value)]),
    ),
  );
}

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

function shown(read: () => unknown): string {
  const value = attempt(read);
  return typeof value === 'string' ? describe(value) : String(value ?? 'unreadable');
}

/** Texts compare by their bytes, as they do in COBOL. */
function textTest(field: Leaf, ranges: Condition['ranges'], dialect: Dialect): Test['holds'] {
  const bytesOf = (literal: Literal): Buffer => {
    const bytes = literalBytes(literal, field, dialect);
    if (bytes.length > field.size) throw invalid(`${field.name} is too short to be ${JSON.stringify(literal)}`);
    return bytes;
  };
  const bounds = ranges.map((range) => range.map(bytesOf));
  return (bytes, at) =>
    bounds.some(
      ([from, to]) => from.compare(bytes, at, at + field.size) <= 0 && to.compare(bytes, at, at + field.size) >= 0,
    );
}

function numberTest(field: Leaf, ranges: Condition['ranges'], dialect: Dialect): Test['holds'] {
  const { read } = leafCodec(field, dialect);
  const numberOf = (literal: Literal): Decimal => {
    const text = typeof literal === 'string' ? literal : 'all' in literal ? literal.all : '';
    const number = Decimal.fromNumberText(text);
    if (!number) throw invalid(`${field.name} is a number, which ${JSON.stringify(literal)} is not`);
    return number;
  };
  const bounds = ranges.map((range) => range.map(numberOf));
  return (bytes, at) => {
    // The field may lie in a branch that is not in use, where it need not be a number.
    const value = Decimal.fromNumberText(String(attempt(() => read(bytes, at))));
    return value !== undefined && bounds.some(([from, to]) => from.compare(value) <= 0 && to.compare(value) >= 0);
  };
}

/** Gives the place of a field, from that of the node which depends on it. */
export type Finder = (start: number) => number;

/** Picks an overlay's branch. The places are taken when it is met; the bytes may be looked at later. */
export function branchChooser(
  { branches }: Overlay,
  rules: ReadonlyMap<Member, Test[]>,
  finder: (from: Member, field: Leaf) => Finder,
): (start: number) => (bytes: Buffer) => Item {
  const ruled = branches.flatMap((branch) => {
    const tests = rules.get(branch)?.map((test) => ({ test, find: finder(branch, test.field) }));
    return tests ? [{ branch, tests }] : [];
  });
  const fallback = branches.find((branch) => !rules.has(branch));
  return (start) => {
    const places = ruled.map(({ tests }) => tests.map(({ find }) => find(start)));
    return (bytes) => {
      const isThere = ({ field }: Test, at: number): boolean => at + field.size <= bytes.length;
      const chosen = ruled.find(({ tests }, rule) =>
        tests.every(({ test }, index) => isThere(test, places[rule][index]) && test.holds(bytes, places[rule][index])),
      );
      const branch = chosen?.branch ?? fallback;
      if (branch) return branch;
      const [{ test }] = ruled[0].tests;
      const found = isThere(test, places[0][0]) ? test.show(bytes, places[0][0]) : `it ends before ${test.field.name}`;
      throw invalid(`no rule holds for ${branches.map(({ name }) => name).join(' or ')}: ${found}`);
    };
  };
}
