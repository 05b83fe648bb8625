import { RosettaError } from '../../error.js';
import { quote } from '../../fault.js';
import type { Pattern } from '../../model/types.js';
import { Automaton } from './automaton.js';
import { backtracksSafely } from './backtracking.js';
import { parseEcmaPattern } from './ecma-parser.js';
import { type Expression, toRegExpSource } from './expression.js';
import { parseXsdPattern, XSD_FLAGS } from './xsd-parser.js';

/** RegExp keeps its ways back on a stack, which a very long text overflows; and it refuses very long patterns. */
const MAX_NATIVE_TEXT = 100_000;
const MAX_NATIVE_SOURCE = 30_000;

/** A compiled pattern. It uses RegExp where that is surely linear, and an automaton elsewhere. */
export class Matcher {
  readonly source: string;
  readonly #flags: string;
  readonly #expression: Expression | undefined;
  readonly #native: RegExp | undefined;
  #automaton: Automaton | undefined;

  constructor({ dialect, source, flags = '' }: Pattern) {
    this.source = source;
    this.#flags = dialect === 'xsd' ? XSD_FLAGS : flags.replace('g', '');
    try {
      const written = dialect === 'ecma' ? new RegExp(source, this.#flags) : undefined;
      this.#expression = written ? parseEcmaPattern(source, this.#flags) : parseXsdPattern(source);
      this.#native = this.#expression ? safeRegExp(this.#expression, this.#flags, written) : written;
    } catch (cause) {
      if (!(cause instanceof SyntaxError)) throw cause;
      throw new RosettaError('schema', `the pattern ${quote(source)} is not valid: ${cause.message}`, { cause });
    }
  }

  /** Absent for a JavaScript pattern that only RegExp can run. */
  get automaton(): Automaton | undefined {
    this.#automaton ??= this.#expression && new Automaton(this.#expression, this.#flags);
    return this.#automaton;
  }

  test(text: string): boolean {
    const native = this.#native;
    if (native === undefined || (text.length > MAX_NATIVE_TEXT && this.#expression)) {
      return (this.automaton as Automaton).test(text);
    }
    // A sticky expression would otherwise go on from its last match.
    native.lastIndex = 0;
    return native.test(text);
  }
}

function safeRegExp(expression: Expression, flags: string, written: RegExp | undefined): RegExp | undefined {
  const source = toRegExpSource(expression);
  if (source.length > MAX_NATIVE_SOURCE || !backtracksSafely(expression, flags)) return undefined;
  return written ?? new RegExp(`^${source}$`, flags);
}
