import { RosettaError } from './error.js';
import { describe } from './fault.js';
import { isPlainObject } from './objects.js';

export type OptionRule = readonly [expectation: string, test: (value: unknown) => boolean];

export const ofType = (type: string): OptionRule => [`a ${type}`, (value) => typeof value === type];
export const oneOf = (...names: string[]): OptionRule => [
  names.join(' or '),
  (value) => names.includes(value as string),
];
export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
export const isStringMap = (value: unknown): boolean =>
  isObject(value) && Object.values(value).every((entry) => typeof entry === 'string');

export const COUNT: OptionRule = ['a number that is not negative', (value) => typeof value === 'number' && value >= 0];

/** With its members, since one of them may be what is wrong. */
function shown(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(describe).join(', ')}]`;
  if (!isPlainObject(value)) return describe(value);
  const members = Object.entries(value).map(([key, member]) => `${key}: ${describe(member)}`);
  return `{${members.join(', ')}}`;
}

// A misspelt `plain` that went unnoticed would send tags to a peer that cannot read them.
export function checked<Options extends object>(
  options: Options,
  rules: Record<string, OptionRule>,
  noun: string,
): Options {
  if (!isObject(options))
    throw new RosettaError('config', `expected an object of ${noun}s, found ${describe(options)}`);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(rules, name)) {
      throw new RosettaError('config', `unknown ${noun} "${name}"; there are ${Object.keys(rules).join(', ')}`);
    }
    const [expectation, test] = rules[name];
    if (!test(value)) throw new RosettaError('config', `${noun} ${name} must be ${expectation}, not ${shown(value)}`);
  }
  return Object.fromEntries(given) as Options;
}
