import type { Expression } from './expression.js';
import { canEnd, keyOf, Stepper, type Way } from './remainder.js';

/** Where a match stands after some text. */
export interface State {
  readonly key: string;
  readonly accepts: boolean;
  readonly ways: readonly Way[];
  readonly afterAscii: (State | undefined)[];
  readonly afterOther: Map<number, State>;
}

/** Past this many remembered steps it starts afresh, which bounds its memory. */
const MAX_TRANSITIONS = 10_000;

/** Matches a whole text in linear time. It is deterministic, and builds its states as texts reach them. */
export class Automaton {
  readonly #stepper: Stepper;
  readonly #readsCodePoints: boolean;
  readonly #states = new Map<string, State>();
  #transitions = 0;
  #start: State;

  constructor(expression: Expression, flags: string) {
    this.#stepper = new Stepper(flags);
    this.#readsCodePoints = /[uv]/.test(flags);
    this.#start = this.#stateOf([this.#stepper.remainder(expression, 0, undefined)]);
  }

  get start(): State {
    return this.#start;
  }

  test(text: string): boolean {
    return this.advance(this.#start, text)?.accepts ?? false;
  }

  /** Undefined once no text that follows could make a match. */
  advance(from: State, text: string): State | undefined {
    let state = from;
    for (let index = 0; index < text.length; index++) {
      let code = text.charCodeAt(index);
      if (code < 0x80) state = state.afterAscii[code] ?? this.#learn(state, code);
      else {
        if (this.#readsCodePoints) code = text.codePointAt(index) as number;
        if (code > 0xffff) index++;
        state = state.afterOther.get(code) ?? this.#learn(state, code);
      }
      if (state.ways.length === 0) return undefined;
    }
    return state;
  }

  #learn(from: State, code: number): State {
    if (++this.#transitions > MAX_TRANSITIONS) {
      this.#transitions = 0;
      // The state that a match began at would keep every later one alive.
      for (const { afterAscii, afterOther } of this.#states.values()) {
        afterAscii.fill(undefined);
        afterOther.clear();
      }
      this.#states.clear();
      this.#start = this.#stateOf(this.#start.ways);
    }
    const state = this.#stateOf(this.#stepper.step(from.ways, String.fromCodePoint(code)));
    if (code < 0x80) from.afterAscii[code] = state;
    else from.afterOther.set(code, state);
    return state;
  }

  #stateOf(ways: readonly Way[]): State {
    const key = keyOf(ways);
    let state = this.#states.get(key);
    if (!state) {
      state = { key, accepts: ways.some(canEnd), ways, afterAscii: new Array(0x80), afterOther: new Map() };
      this.#states.set(key, state);
    }
    return state;
  }
}
