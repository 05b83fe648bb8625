import { isPlainObject, type PlainObject } from '../../../rosetta/objects.js';
import type { Entry } from '../entry.js';
import { importReference, isModuleReference } from '../modules.js';
import { checked } from '../schema/check.js';
import { MODULE_REFERENCE } from '../schema/common.js';
import { kindOf } from '../schema/explain.js';
import type { JsonSchema } from '../schema/vocabulary.js';

/** The settings that are right, with those that the schema marks as code imported. */
export async function readSettings(entry: Entry, schema: JsonSchema): Promise<PlainObject> {
  return entry.value === undefined ? {} : withCode(checked(entry, schema), entry, schema);
}

async function withCode(settings: PlainObject, entry: Entry, schema: JsonSchema): Promise<PlainObject> {
  const result = { ...settings };
  for (const [name, inner] of Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>)) {
    const value = settings[name];
    if (value === undefined) continue;
    if (inner.function) result[name] = await readCode(entry.at(name));
    else if (inner.properties && isPlainObject(value)) result[name] = await withCode(value, entry.at(name), inner);
  }
  return result;
}

/** A function, or an object with methods. */
function isCode(value: unknown): boolean {
  if (isPlainObject(value)) return Object.values(value).some((member) => typeof member === 'function');
  return typeof value === 'function' || (typeof value === 'object' && value !== null && !Array.isArray(value));
}

async function readCode(entry: Entry): Promise<unknown> {
  if (isCode(entry.value)) return entry.value;
  if (!isModuleReference(entry)) return entry.reject(`expected a function or { module }, found ${kindOf(entry)}`);
  checked(entry, MODULE_REFERENCE);
  const code = await importReference(entry, [entry.name, 'default']);
  return code === undefined || isCode(code) ? code : entry.reject('the export is not a function');
}
