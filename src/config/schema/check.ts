import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { isPlainObject, type PlainObject } from '../../../rosetta/objects.js';
import type { Entry } from '../entry.js';
import { coerce } from './coerce.js';
import { reportViolation } from './explain.js';
import { type JsonSchema, PARTS } from './vocabulary.js';

const ajv = new Ajv({
  allErrors: true,
  verbose: true,
  strict: false,
  strictNumbers: true,
  validateSchema: false,
  validateFormats: false,
  meta: false,
  code: { optimize: false },
});

// Each part is checked by its own reader.
const definitions = Object.fromEntries(PARTS.map((name) => [name, true]));
const validators = new WeakMap<JsonSchema, ValidateFunction>();

function violations(entry: Entry, schema: JsonSchema): ErrorObject[] {
  let validate = validators.get(schema);
  if (!validate) {
    const whole = { ...schema, definitions };
    validate = ajv.compile(whole);
    // Ajv would hold on to it, and so to every transport object that it has seen.
    ajv.removeSchema(whole);
    validators.set(schema, validate);
  }
  return validate(entry.value) ? [] : (validate.errors ?? []);
}

const keysOf = ({ instancePath }: ErrorObject): string[] =>
  instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));

const subjectOf = (error: ErrorObject, root: Entry): Entry =>
  keysOf(error).reduce((entry, key) => entry.at(Array.isArray(entry.value) ? Number(key) : key), root);

/**
 * Reports all that is wrong with a mapping, and gives the members that are right, so that reading can go on.
 * Text whose type the file left open gets the type that the schema wants.
 */
export function checked<Shape = PlainObject>(entry: Entry, schema: JsonSchema): Partial<Shape> {
  let errors = violations(entry, schema);
  const coerced = errors.filter((error) => coerce(subjectOf(error, entry), error));
  if (coerced.length > 0) errors = violations(entry, schema);

  const spoiled = new Set<string>();
  for (const error of withoutAlternatives(errors)) {
    const isMistake = reportViolation(subjectOf(error, entry), error);
    if (isMistake) spoiled.add(keysOf(error)[0] ?? error.params.additionalProperty);
  }
  if (!isPlainObject(entry.value)) {
    if (errors.length === 0) entry.reject('expected a plain object');
    return {};
  }
  // To the schema, a Map looks like an empty object.
  for (const member of entry.members()) {
    const isMapping = (schema.properties as Record<string, JsonSchema>)[member.name]?.additionalProperties;
    if (isMapping && member.value instanceof Map) member.reject('expected a plain object');
  }
  const sound = entry.members().filter(({ name }) => !spoiled.has(name));
  return Object.fromEntries(sound.map(({ name, value }) => [name, value])) as Partial<Shape>;
}

/** Of a failed choice, what remains is the errors of the alternatives of the right type, or else the choice's own. */
function withoutAlternatives(errors: readonly ErrorObject[]): ErrorObject[] {
  let kept = errors.filter(({ keyword }) => keyword !== 'if');
  for (const choice of errors.filter(({ keyword }) => keyword === 'anyOf' || keyword === 'oneOf')) {
    const inner = kept.filter(({ schemaPath }) => schemaPath.startsWith(`${choice.schemaPath}/`));
    const mismatches = inner.filter(
      ({ keyword, instancePath }) => instancePath === choice.instancePath && /^(type|const|enum)$/.test(keyword),
    );
    const dropped = mismatches.length < inner.length ? [choice, ...mismatches] : mismatches;
    kept = kept.filter((error) => !dropped.includes(error));
  }
  return kept;
}
