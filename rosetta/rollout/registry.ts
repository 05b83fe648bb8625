import { RosettaError } from '../error.js';
import { describe, quote } from '../fault.js';

export type AnyClass<Instance = object> = abstract new (...parameters: never[]) => Instance;

export interface ClassOptions<Instance, State = unknown> {
  /** The name on the wire. Default: the name of the class, which a minifier may change. */
  name?: string;
  /** Gives any value that can be sent. Default: the instance's own fields. */
  encode?(instance: Instance): State;
  /** Builds the instance, and should check `state`, which came from outside. Default: no constructor is called. */
  decode?(state: State): Instance;
}

export interface Registration extends ClassOptions<object> {
  readonly name: string;
  readonly prototype: object;
}

const ERRORS = [
  Error,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
  AggregateError,
  RosettaError,
];

const byName = new Map<string, Registration>();
const byPrototype = new Map<object, Registration>();

function add(registration: Registration): void {
  byName.set(registration.name, registration);
  byPrototype.set(registration.prototype, registration);
}

for (const Class of ERRORS) {
  // A bundler may rename our own class.
  add({ name: Class === RosettaError ? 'RosettaError' : Class.name, prototype: Class.prototype });
}

export const classNamed = (name: string): Registration | undefined => byName.get(name);
export const classWith = (prototype: object): Registration | undefined => byPrototype.get(prototype);

export const isBuiltIn = (Class: unknown): Class is AnyClass =>
  typeof Class === 'function' && /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(Class));

// A use of a private member, as written or as TypeScript, Babel, SWC and esbuild compile it.
const PRIVATE_MEMBER = /\.#[\p{ID_Start}$_]|_classPrivateField|_class_private_field|__private(?:Get|Set|Add)\b/u;

/** Why copying own fields would lose some of an instance, if it would. */
function hiddenState(Class: AnyClass): string | undefined {
  for (let level = Class.prototype; level !== null; level = Object.getPrototypeOf(level)) {
    const Level: unknown = level.constructor;
    if (typeof Level !== 'function' || level === Object.prototype || ERRORS.some((known) => known === Level)) continue;
    if (isBuiltIn(Level)) return `the contents of a built-in ${Level.name}`;
    if (PRIVATE_MEMBER.test(Function.prototype.toString.call(Level))) return 'private members';
  }
  return undefined;
}

const refusal = (reason: string): RosettaError => new RosettaError('config', `registerClass: ${reason}`);

/** Lets instances of exactly this class travel without a schema. Sender and receiver both register it. */
export function registerClass<Instance extends object, State = unknown>(
  Class: AnyClass<Instance>,
  options: ClassOptions<Instance, State> = {},
): void {
  if (typeof Class !== 'function' || !Class.prototype) throw refusal(`expected a class, found ${describe(Class)}`);
  const { name = Class.name, encode, decode, ...others } = options as ClassOptions<object>;
  const [unknownOption] = Object.keys(others);
  if (unknownOption) throw refusal(`unknown option ${quote(unknownOption)}; there are name, encode, decode`);
  if (typeof name !== 'string' || name === '') throw refusal('the class needs a name');
  if (encode === undefined && decode === undefined) {
    const hidden = hiddenState(Class);
    if (hidden) throw refusal(`${name} has ${hidden}, which its own fields do not show; give encode and decode`);
  } else if (typeof encode !== 'function' || typeof decode !== 'function') {
    throw refusal(`${name} needs both encode and decode as functions, or neither`);
  }
  const { prototype } = Class;
  if ((classNamed(name)?.prototype ?? prototype) !== prototype) throw refusal(`another class is named ${quote(name)}`);
  const earlier = classWith(prototype)?.name ?? name;
  if (earlier !== name) throw refusal(`this class is already registered as ${quote(earlier)}`);
  add({ name, prototype, encode, decode });
}
