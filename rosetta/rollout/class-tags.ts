import { invalid, malformed, quote, unsupported, within } from '../fault.js';
import { fieldsOf, isEnumerable, readFields } from './own-properties.js';
import { classNamed, type Registration } from './registry.js';
import { type Kind, messageOf, type Pair, type PayloadReader, type TagReader } from './tag.js';

/** What an error holds without enumerating it. The stack is left out: it tells a peer about our files. */
const HIDDEN_ERROR_FIELDS = ['name', 'message', 'cause', 'errors'];

function tagFor({ prototype, encode }: Registration): 'custom' | 'error' | 'instance' {
  if (encode) return 'custom';
  return prototype === Error.prototype || prototype instanceof Error ? 'error' : 'instance';
}

function refuseHiddenFields(instance: object, allowed: readonly string[]): void {
  const hidden = Object.getOwnPropertyNames(instance).find(
    (key) => !isEnumerable(instance, key) && !allowed.includes(key),
  );
  if (hidden === undefined) return;
  throw within(unsupported('is not enumerable and would be lost; register the class with encode and decode'), hidden);
}

function errorFields(error: object): Pair[][] {
  const hidden = HIDDEN_ERROR_FIELDS.filter((key) => Object.hasOwn(error, key) && !isEnumerable(error, key));
  return [hidden.map((key) => [key, Reflect.get(error, key)]), fieldsOf(error).filter(([key]) => key !== 'stack')];
}

function stateOf(instance: object, { name, encode }: Registration): unknown {
  try {
    return encode?.(instance);
  } catch (error) {
    throw unsupported(`the encode function of ${name} threw: ${messageOf(error)}`).because(error);
  }
}

export function classKind(registration: Registration): Kind<object> {
  const tag = tagFor(registration);
  return {
    tag,
    write(instance, to, depth) {
      const name = to.value(registration.name, depth + 1);
      if (tag === 'custom') return to.list([name, to.sealed(stateOf(instance, registration), depth + 1)], depth);
      if (tag === 'instance') refuseHiddenFields(instance, []);
      const groups = tag === 'error' ? errorFields(instance) : [fieldsOf(instance)];
      return to.list([name, ...groups.map((fields) => to.pairs(fields, depth + 1))], depth);
    },
  };
}

function registered(tag: string, wire: unknown, from: PayloadReader, depth: number): Registration {
  const name = from.text(wire, depth);
  const registration = classNamed(name);
  if (!registration) throw unsupported(`the class ${quote(name)} is not registered; see registerClass`);
  // Otherwise a sender could get round the checks in a decode function.
  if (tagFor(registration) !== tag) {
    throw malformed(`expected the tag "${tagFor(registration)}" for the class ${quote(name)}, found "${tag}"`);
  }
  return registration;
}

const readInstance: TagReader = (payload, from, depth, announce) => {
  const [name, fields] = from.list(payload, 2);
  const { prototype } = registered('instance', name, from, depth);
  return readFields(announce(Object.create(prototype)), fields, from, depth);
};

const readError: TagReader = (payload, from, depth, announce) => {
  const [wireName, hidden, fields] = from.list(payload, 3);
  const { name, prototype } = registered('error', wireName, from, depth);
  const error: Error = announce(Object.setPrototypeOf(new Error(), prototype));
  readFields(error, hidden, from, depth, false);
  readFields(error, fields, from, depth);
  // The frames of the decoder would only mislead.
  const message: unknown = Object.getOwnPropertyDescriptor(error, 'message')?.value;
  error.stack = typeof message === 'string' && message !== '' ? `${name}: ${message}` : name;
  return error;
};

const readCustom: TagReader = (payload, from, depth) => {
  const [wireName, wireState] = from.list(payload, 2);
  const { name, decode } = registered('custom', wireName, from, depth);
  const state = from.value(wireState, depth);
  try {
    return decode?.(state);
  } catch (error) {
    throw invalid(`the decode function of ${name} threw: ${messageOf(error)}`).because(error);
  }
};

export const CLASS_READERS: Record<string, TagReader> = {
  instance: readInstance,
  error: readError,
  custom: readCustom,
};
