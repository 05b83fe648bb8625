import { Fault } from '../dist/rosetta/fault.js';
import * as rosettatype from '../dist/src/index.js';

/** Undefined if the run gives a value or a RosettaError. `kind` is the same for problems with one cause. */
export async function problemWith(run, bytes) {
  try {
    await run(bytes);
    return undefined;
  } catch (error) {
    if (error instanceof rosettatype.RosettaError) return undefined;
    const detail = error instanceof Fault ? `Fault: ${error.reason}` : String(error?.stack ?? error);
    return { kind: `${error?.name} ${/\n +at (.*(?:dist|fuzz).*)/.exec(detail)?.[1]}`, detail: detail.slice(0, 1500) };
  }
}

const BUILT_IN = [
  Object,
  Array,
  Function,
  String,
  Number,
  Error,
  TypeError,
  Map,
  Set,
  Date,
  RegExp,
  Uint8Array,
  Buffer,
];
const WATCHED = [...BUILT_IN, ...Object.values(rosettatype)]
  .filter((value) => typeof value === 'function' && value.prototype)
  .flatMap((type) => [type, type.prototype]);

const snapshot = () =>
  WATCHED.flatMap((object) => [
    Object.getPrototypeOf(object),
    ...Reflect.ownKeys(object).flatMap((key) => [key, Object.getOwnPropertyDescriptor(object, key).value]),
  ]);

/** Gives a function that reports any change from now on. */
export function watchPrototypes() {
  const original = snapshot();
  return () => {
    const now = snapshot();
    const index = now.findIndex((each, at) => !Object.is(each, original[at]));
    return index < 0 ? undefined : { kind: 'prototype', detail: `a prototype was changed at ${String(now[index])}` };
  };
}
