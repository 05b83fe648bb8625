import { describe, type Fault, formatPath, invalid, isMismatch } from '../fault.js';
import type { UnionType } from '../model/types.js';
import { codesOf } from '../simple/compile.js';
import { collapse } from '../simple/whitespace.js';
import { shapeTest } from './shapes.js';
import type { StepCompiler, Walk } from './walk.js';

export interface Match {
  readonly index: number;
  readonly output: unknown;
}

/** Finds the member of a union that takes an input, and what it makes of it. */
export class MemberSearch {
  private readonly shapes;
  private codes?: (ReadonlySet<string> | undefined)[];

  constructor(
    private readonly type: UnionType,
    private readonly compiler: StepCompiler,
  ) {
    this.shapes = type.members.map((member) => shapeTest(compiler.model, member));
  }

  /** The members that could take it, in order. */
  candidates(input: unknown, walk: Walk): number[] {
    const strict = this.fitting(input, false);
    return strict.length === 0 && walk.unknown ? this.fitting(input, true) : strict;
  }

  /** Code lists are often unions of hundreds of enumerations, and a refusal from each would be slow. */
  worthTrying(candidates: readonly number[], input: unknown): readonly number[] {
    if (typeof input !== 'string') return candidates;
    this.codes ??= this.type.members.map((member) => codesOf(this.compiler.model, member));
    const { codes } = this;
    const code = collapse(input);
    return candidates.filter((index) => codes[index]?.has(code) ?? true);
  }

  match(input: unknown, walk: Walk): Match {
    const candidates = this.candidates(input, walk);
    if (candidates.length === 1) return { index: candidates[0], output: this.run(candidates[0], input, walk) };
    const outcome = this.remembered(input, walk, () => this.search(candidates, input, walk));
    if (typeof outcome === 'string') throw invalid(outcome);
    return outcome;
  }

  /** The member's output, or the fault with which it refuses the input. */
  attempt(index: number, input: unknown, walk: Walk, exact: boolean): Match | Fault {
    const { depth, exact: wasExact, allErrors } = walk;
    walk.exact = exact;
    walk.allErrors = false;
    try {
      return { index, output: this.run(index, input, walk) };
    } catch (error) {
      if (!isMismatch(error)) throw error;
      return error;
    } finally {
      walk.depth = depth;
      walk.exact = wasExact;
      walk.allErrors = allErrors;
    }
  }

  run(index: number, input: unknown, walk: Walk): unknown {
    return this.compiler.step(this.type.members[index])(input, walk);
  }

  private fitting(input: unknown, mayHaveUnknown: boolean): number[] {
    const indexes: number[] = [];
    for (let index = 0; index < this.shapes.length; index++)
      if (this.shapes[index](input, mayHaveUnknown)) indexes.push(index);
    return indexes;
  }

  // A member that takes the value as it is goes before one that would take it as a stand-in.
  private search(candidates: readonly number[], input: unknown, walk: Walk): Match | string {
    const passes = this.compiler.direction.way === 'check' && !walk.exact ? [true, false] : [walk.exact];
    const tried = this.worthTrying(candidates, input);
    for (const exact of passes) {
      for (const index of tried) {
        const outcome = this.attempt(index, input, walk, exact);
        if ('index' in outcome) return outcome;
      }
    }
    return this.explain(candidates, input, walk);
  }

  private explain(candidates: readonly number[], input: unknown, walk: Walk): string {
    const tried = candidates.length > 0 ? candidates : [...this.type.members.keys()];
    if (tried.length === 0) return `no value is allowed here, found ${describe(input)}`;
    const reasons = tried.slice(0, EXPLAINED_MEMBERS).map((index) => {
      const outcome = this.attempt(index, input, walk, walk.exact);
      if ('index' in outcome) return 'it has the wrong shape';
      const reason = outcome.reason.slice(0, EXPLANATION_LENGTH);
      return outcome.segments.length > 0 ? `${formatPath(outcome.path)}: ${reason}` : reason;
    });
    return `fits no member of the union (${reasons.join('; ')}${tried.length > reasons.length ? '; and so on' : ''})`;
  }

  private remembered(input: unknown, walk: Walk, search: () => Match | string): Match | string {
    if (typeof input !== 'object' || input === null) return search();
    walk.trials ??= new Map();
    const key = walk.exact ? this : this.shapes;
    const outcomes = walk.trials.get(key) ?? new Map<unknown, unknown>();
    walk.trials.set(key, outcomes);
    if (!outcomes.has(input)) outcomes.set(input, search());
    return outcomes.get(input) as Match | string;
  }
}

const EXPLAINED_MEMBERS = 4;
const EXPLANATION_LENGTH = 200;
