import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';
import type { FuncKeywordDefinition, ValidateFunction } from 'ajv/dist/2020.js';
import { RosettaError } from '../../error.js';
import { isMismatch } from '../../fault.js';
import type { ScalarType } from '../../model/types.js';
import { compileSimple } from '../../simple/compile.js';
import { formatTest } from '../../simple/formats.js';
import { checkUniqueItems } from '../unique-items.js';
import { patternMatcher } from './patterns.js';
import { type AjvLibrary, repair } from './repairs.js';

function passes(check: () => unknown): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (isMismatch(error)) return false;
    throw error;
  }
}

function multipleOf(step: number): (value: number) => boolean {
  const type: ScalarType = { kind: 'scalar', scalar: 'double', facets: { multipleOf: String(step) } };
  const codec = compileSimple({ root: type, types: {} }, type);
  return (value) => passes(() => codec.accept(value));
}

const isAmong = (allowed: unknown[], value: unknown): boolean =>
  allowed.includes(value) || (typeof value === 'object' && allowed.some((other) => isDeepStrictEqual(other, value)));

/**
 * These must mean what they do in the type model. ajv's own hold that 19.99 is no multiple of 0.01, compare every pair
 * of items, and call a property `valueOf` of the data.
 */
const OWN_KEYWORDS: readonly (FuncKeywordDefinition & { keyword: string })[] = [
  { keyword: 'multipleOf', type: 'number', compile: multipleOf },
  { keyword: 'const', validate: (allowed: unknown, value: unknown) => isAmong([allowed], value) },
  { keyword: 'enum', validate: isAmong },
  {
    keyword: 'uniqueItems',
    type: 'array',
    validate: (isAsked: boolean, items: unknown[]) => !isAsked || passes(() => checkUniqueItems(items)),
  },
  {
    keyword: 'format',
    type: 'string',
    validate: (name: string, text: string) => formatTest(name)?.(text) ?? true,
  },
];

/** Patterns run in linear time. ajv tells them apart by their text. */
const regExp = Object.assign(
  (source: string) => {
    const matcher = patternMatcher(source);
    return { test: (text: string): boolean => matcher.test(text), toString: (): string => `/${source}/` };
  },
  { code: 'patternMatcher' },
);

export function compileValidator(schema: object, allErrors: boolean): ValidateFunction {
  const library: AjvLibrary = createRequire(import.meta.url)('ajv/dist/2020.js');
  const ajv = new library.Ajv2020({
    allErrors,
    strict: false,
    meta: false,
    validateSchema: false,
    ownProperties: true,
    verbose: true,
    logger: false,
    code: { regExp },
  });
  for (const definition of OWN_KEYWORDS)
    ajv.removeKeyword(definition.keyword).addKeyword({ ...definition, errors: false });
  repair(ajv, library);
  try {
    return ajv.compile(schema);
  } catch (cause) {
    throw new RosettaError('schema', `ajv cannot compile the schema: ${(cause as Error).message}`, { cause });
  }
}
