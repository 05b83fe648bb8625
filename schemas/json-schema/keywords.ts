import { isPlainObject } from '../../rosetta/objects.js';

export const JSON_TYPES = ['string', 'integer', 'number', 'boolean', 'array', 'object', 'null'] as const;
export type JsonType = (typeof JSON_TYPES)[number];

export type Subschema = boolean | Keywords;
export type Subschemas = Readonly<Record<string, Subschema>>;

/** A schema in the words of 2020-12. */
export interface Keywords {
  readonly $ref?: string;
  readonly $comment?: string;
  readonly description?: string;
  readonly type?: JsonType | readonly JsonType[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly format?: string;
  readonly contentEncoding?: string;
  readonly prefixItems?: readonly Subschema[];
  readonly items?: Subschema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;
  readonly contains?: Subschema;
  readonly minContains?: number;
  readonly maxContains?: number;
  readonly unevaluatedItems?: Subschema;
  readonly properties?: Subschemas;
  readonly patternProperties?: Subschemas;
  readonly additionalProperties?: Subschema;
  readonly unevaluatedProperties?: Subschema;
  readonly propertyNames?: Subschema;
  readonly required?: readonly string[];
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly dependentRequired?: Readonly<Record<string, readonly string[]>>;
  readonly dependentSchemas?: Subschemas;
  readonly allOf?: readonly Subschema[];
  readonly anyOf?: readonly Subschema[];
  readonly oneOf?: readonly Subschema[];
  readonly not?: Subschema;
  readonly if?: Subschema;
  readonly then?: Subschema;
  readonly else?: Subschema;
}

export type Keyword = keyof Keywords;

/** What the value of a keyword must be. */
export interface Form {
  readonly description: string;
  test(value: unknown): boolean;
  /** Where it holds subschemas. */
  readonly holds?: 'one' | 'many';
}

const form = (description: string, test: Form['test'], holds?: Form['holds']): Form => ({ description, test, holds });
const isText = (value: unknown): boolean => typeof value === 'string';
const isNames = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isType = (value: unknown): boolean => JSON_TYPES.includes(value as JsonType);

export const isSubschema = (value: unknown): boolean => typeof value === 'boolean' || isPlainObject(value);

const TEXT = form('a string', isText);
const NUMBER = form('a number', Number.isFinite);
const COUNT = form('a whole number that is not negative', (value) => Number.isInteger(value) && Number(value) >= 0);
const SCHEMA = form('a schema', isSubschema, 'one');
const SCHEMA_LIST = form('a list of schemas', (value) => Array.isArray(value) && value.length > 0, 'many');
const SCHEMA_MAP = form('an object of schemas', isPlainObject, 'many');

export const FORMS: Readonly<Record<Keyword, Form>> = {
  $ref: TEXT,
  $comment: TEXT,
  description: TEXT,
  type: form(`one of ${JSON_TYPES.join(', ')}, or a list of them`, (value) =>
    Array.isArray(value) ? value.length > 0 && value.every(isType) : isType(value),
  ),
  const: form('a JSON value', isJson),
  enum: form('a list of JSON values', (value) => Array.isArray(value) && isJson(value)),
  minimum: NUMBER,
  maximum: NUMBER,
  exclusiveMinimum: NUMBER,
  exclusiveMaximum: NUMBER,
  multipleOf: form('a positive number', (value) => Number.isFinite(value) && Number(value) > 0),
  minLength: COUNT,
  maxLength: COUNT,
  pattern: TEXT,
  format: TEXT,
  contentEncoding: TEXT,
  prefixItems: SCHEMA_LIST,
  items: SCHEMA,
  minItems: COUNT,
  maxItems: COUNT,
  uniqueItems: form('true or false', (value) => typeof value === 'boolean'),
  contains: SCHEMA,
  minContains: COUNT,
  maxContains: COUNT,
  unevaluatedItems: SCHEMA,
  properties: SCHEMA_MAP,
  patternProperties: SCHEMA_MAP,
  additionalProperties: SCHEMA,
  unevaluatedProperties: SCHEMA,
  propertyNames: SCHEMA,
  required: form('a list of names', isNames),
  minProperties: COUNT,
  maxProperties: COUNT,
  dependentRequired: form('lists of names', (value) => isPlainObject(value) && Object.values(value).every(isNames)),
  dependentSchemas: SCHEMA_MAP,
  allOf: SCHEMA_LIST,
  anyOf: SCHEMA_LIST,
  oneOf: SCHEMA_LIST,
  not: SCHEMA,
  if: SCHEMA,
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword, and never a function
  then: SCHEMA,
  else: SCHEMA,
};

/** YAML's aliases, and objects in memory, can make a schema endless. */
export const MAX_NESTING = 400;

function isJson(value: unknown, depth = 0): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) {
    return value === null || isText(value) || typeof value === 'boolean' || Number.isFinite(value);
  }
  return depth < MAX_NESTING && Object.values(value).every((item) => isJson(item, depth + 1));
}

export function without(schema: Keywords, ...names: Keyword[]): Keywords {
  return Object.fromEntries(Object.entries(schema).filter(([name]) => !names.includes(name as Keyword)));
}

/** The keywords that say something about a value. */
export const assertionsOf = (schema: Keywords): Keyword[] =>
  Object.keys(without(schema, 'description', '$comment')) as Keyword[];

/** What each of these schemas says for a keyword, where it says anything. */
export function valuesOf<Name extends Keyword>(
  parts: readonly Keywords[],
  name: Name,
): Exclude<Keywords[Name], undefined>[] {
  return parts.map((part) => part[name]).filter((value) => value !== undefined) as Exclude<Keywords[Name], undefined>[];
}

export { DEFINITIONS } from '../../rosetta/typed/json-rules/evaluation.js';

/** Hands out names that need no escape in a `$ref`, and that OpenAPI allows for a component. */
export class DefinitionNames {
  private readonly taken = new Set<string>();

  claim(wanted: string): string {
    const stem = wanted.replace(/[^\w.-]+/g, '_').replace(/^[_.]+|_+$/g, '') || 'Type';
    let name = stem;
    // ajv would find `constructor` and its like on the prototype.
    for (let count = 2; this.taken.has(name) || name in {}; count++) name = `${stem}_${count}`;
    this.taken.add(name);
    return name;
  }
}
