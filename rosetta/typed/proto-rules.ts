import { invalid, within } from '../fault.js';
import { resolve } from '../model/resolve.js';
import type { Field, Model, RecordType } from '../model/types.js';
import type { PlainObject } from '../objects.js';
import { compileSimple } from '../simple/compile.js';

/** Checks that a record has at most one property of each oneof, whichever format it is in. */
export function oneofCheck({ oneofs }: RecordType): ((value: PlainObject) => void) | undefined {
  if (!oneofs?.length) return undefined;
  return (value) => {
    for (const { name, fields } of oneofs) {
      const [first, second] = fields.filter((field) => Object.hasOwn(value, field));
      if (second === undefined) continue;
      throw within(invalid(`expected at most one field of the oneof ${name}, found ${first} too`), second);
    }
  };
}

/** What a field with `defaultWhenAbsent` is when it is left out. */
export function defaultOf(model: Model, { type, defaultWhenAbsent = '' }: Field): unknown {
  return resolve(model, type).kind === 'null' ? null : compileSimple(model, type).parse(defaultWhenAbsent);
}
