import { giveUp } from './shortcut.js';

let isAllowed: boolean | undefined;

/** False on a host that forbids `eval`. */
export function canGenerate(): boolean {
  try {
    isAllowed ??= new Function('return true')() as boolean;
  } catch {
    isAllowed = false;
  }
  return isAllowed;
}

/** The only way in which a schema's text enters code. Its other data goes in as constants. */
export const quoted = (name: string): string => JSON.stringify(name);

export const lines = <Item>(items: readonly Item[], line: (item: Item, index: number) => string): string =>
  items.map(line).join('\n');

let serial = 0;

/** One function that is being generated. Its code can call `giveUp` and `hasOwn`. */
export class Source {
  private readonly constants: unknown[] = [];
  private readonly variables: string[] = [];

  /** An expression for the value. */
  constant(value: unknown): string {
    return `constant${this.constants.push(value) - 1}`;
  }

  /** An expression for a value that is made when the code first reaches it. */
  lazy(create: () => unknown): string {
    const name = `lazy${this.variables.length}`;
    this.variables.push(name);
    return `(${name} ??= ${this.constant(create)}())`;
  }

  compile<Compiled>(parameters: string, body: string): Compiled {
    // Equal texts would share one compiled function, which V8 then could not fit to its constants.
    const code = `'use strict';
      const [giveUp, hasOwn, ${this.constants.map((_, index) => `constant${index}`).join()}] = constants;
      ${lines(this.variables, (name) => `let ${name};`)}
      return function generated${serial++}(${parameters}) {${body}};`;
    return new Function('constants', code)([giveUp, Object.prototype.hasOwnProperty, ...this.constants]);
  }
}
