import type { AnySchemaObject, ErrorObject } from 'ajv';
import { quote } from '../../../rosetta/fault.js';
import type { PlainObject } from '../../../rosetta/objects.js';
import type { Entry } from '../entry.js';
import { suggest } from '../suggest.js';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  object: 'a mapping',
  array: 'a list',
  string: 'text',
  number: 'a number',
  bigint: 'a very large number',
  integer: 'a whole number',
  boolean: 'true or false',
  function: 'a function',
  null: 'nothing',
  undefined: 'nothing',
};

/** Only the kind of a value is ever told: text in the wrong place may still be a password. */
export function kindOf({ value, origin, shown }: Entry): string {
  if (typeof value === 'string' && origin?.variables?.length) return `text ${shown}`;
  if (typeof value === 'boolean') return String(value);
  if (value instanceof Promise) return 'a promise, which must be awaited';
  return TYPE_NAMES[value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value] ?? typeof value;
}

/** Reports a violation of the schema in the user's terms. False when it was only worth a warning. */
export function reportViolation(subject: Entry, error: ErrorObject): boolean {
  if (error.keyword === 'additionalProperties') {
    return reportUnknownKey(subject, error.params.additionalProperty, error.parentSchema?.properties ?? {});
  }
  const { allowedValues } = error.params;
  if (allowedValues && typeof subject.value === 'string') {
    subject.reject(`unknown value; ${suggest(subject.value, allowedValues.map(String))}`);
  } else subject.reject(reasonFor(subject, error));
  return true;
}

function reportUnknownKey(mapping: Entry, name: string, properties: object): boolean {
  const member = mapping.at(name);
  const advice = suggest(name, Object.keys(properties));
  if (member.origin?.isAttribute) {
    member.warn(`this attribute has no meaning here, and is ignored${advice.endsWith('?') ? `; ${advice}` : ''}`);
    delete (mapping.value as PlainObject)[name];
    return false;
  }
  // Without the space after its colon, a key takes in its value.
  const [key, value] = name.split(/[:=]/);
  member.rejectKey(value === undefined ? `unknown key ${quote(key)}; ${advice}` : `expected ": " after ${quote(key)}`);
  return true;
}

const typesOf = (schema: AnySchemaObject): string[] =>
  schema.enum?.map(String) ?? [schema.type ?? String(schema.const)].flat().map((type) => TYPE_NAMES[type] ?? type);

function reasonFor(subject: Entry, { keyword, params, parentSchema = {}, message = '' }: ErrorObject): string {
  const expected = (what: string[]): string => `expected ${what.join(' or ')}, found ${kindOf(subject)}`;
  switch (keyword) {
    case 'type':
    case 'enum':
    case 'const':
      return expected(typesOf(parentSchema));
    case 'anyOf':
    case 'oneOf':
      return expected(parentSchema[keyword].flatMap(typesOf));
    case 'required':
      return `"${params.missingProperty}" is missing`;
    case 'dependencies':
      return `"${params.property}" needs "${params.missingProperty}"`;
    case 'minimum':
      return `expected at least ${params.limit}`;
    case 'maximum':
      return `expected at most ${params.limit}`;
    case 'pattern':
      return `expected text that matches ${params.pattern}`;
    default:
      return params.limit === 1 && keyword.startsWith('min') ? 'it is empty' : message;
  }
}
