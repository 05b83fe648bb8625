import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';
import type { ErrorObject, FuncKeywordDefinition, ValidateFunction } from 'ajv/dist/2020.js';
import { RosettaError } from '../../error.js';
import { isMismatch } from '../../fault.js';
import type { Model, ScalarType } from '../../model/types.js';
import { compileSimple } from '../../simple/compile.js';
import { formatTest } from '../../simple/formats.js';
import { checkUniqueItems } from '../unique-items.js';
import { DEFINITIONS, Evaluation, type Subschema } from './evaluation.js';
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

const RULES = 'rules';

/** Gives the errors of a JSON value, or nothing if it has none. */
export type Validator = (json: unknown) => readonly ErrorObject[] | undefined;

export function compileValidator(rules: NonNullable<Model['rules']>, allErrors: boolean): Validator {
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

  const $defs: Record<string, Subschema> = { ...rules.$defs };
  const compiled = (reference: string): ValidateFunction => {
    try {
      return ajv.getSchema(RULES + reference) as ValidateFunction;
    } catch (cause) {
      throw new RosettaError('schema', `ajv cannot compile the schema: ${(cause as Error).message}`, { cause });
    }
  };
  let count = 0;
  // A branch is tried as one more definition, so that it shares the compiled ones.
  const evaluation = new Evaluation($defs, (branch) => {
    const name = `branch!${count++}`;
    $defs[name] = branch;
    return compiled(DEFINITIONS + name);
  });
  repair(ajv, library, evaluation);
  ajv.addSchema({ ...rules, $defs }, RULES);
  const validate = compiled('');
  return (json) => {
    try {
      return validate(json) ? undefined : (validate.errors ?? []);
    } finally {
      evaluation.forget();
    }
  };
}
