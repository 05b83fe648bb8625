import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { RosettaError } from '../../rosetta/error.js';
import type { Schema } from '../../rosetta/model/schema.js';
import { type LoadOptions, loadSchema } from '../../schemas/load.js';
import { type AnySchema, isSchema, modelOf } from '../../schemas/model-of.js';
import type { Signatures } from '../../transports/contract.js';
import type { Entry } from './entry.js';
import { checked } from './schema/check.js';
import { SCHEMA_FILE } from './schema/common.js';
import { kindOf } from './schema/explain.js';

// A loaded schema holds functions, so only the very same one counts as unchanged in a reload.
const lastLoaded = new Map<string, Schema>();

export const signaturesOf = (schema: AnySchema): Signatures | undefined =>
  (schema as { signatures?: Signatures }).signatures;

/** A schema that is given as it is, by its file, or as `{ file, ...options }`. */
export async function readSchema(entry: Entry): Promise<AnySchema | undefined> {
  const { value } = entry;
  try {
    if (typeof value === 'string' || value instanceof URL) return await load(entry, [value], {});
    if (entry.has('file')) {
      const { file, ...options } = checked<LoadOptions & { file: string | string[] }>(entry, SCHEMA_FILE);
      return file === undefined ? undefined : await load(entry, [file].flat(), withPaths(options, entry));
    }
    if (!isSchema(value)) return entry.reject(`expected a schema or the name of its file, found ${kindOf(entry)}`);
    modelOf(value);
    return value;
  } catch (error) {
    if (!(error instanceof RosettaError)) throw error;
    return entry.reject(error.message, error);
  }
}

function withPaths(options: LoadOptions, entry: Entry): LoadOptions {
  const { catalog, includePaths, lock } = options;
  const pathTo = (file: string | URL): string => entry.pathTo(String(file));
  return {
    ...options,
    catalog:
      typeof catalog === 'object'
        ? Object.fromEntries(Object.entries(catalog).map(([uri, file]) => [uri, pathTo(file)]))
        : catalog && pathTo(catalog),
    includePaths: includePaths?.map(pathTo),
    lock: typeof lock === 'string' ? pathTo(lock) : lock && undefined,
  };
}

function locate(location: string | URL, entry: Entry): string | URL {
  const isUrl = location instanceof URL || (location.includes('://') && URL.canParse(location));
  if (!isUrl) return resolve(entry.pathTo(location));
  const url = new URL(location);
  return url.protocol === 'file:' ? fileURLToPath(url) : url;
}

async function load(entry: Entry, files: readonly (string | URL)[], options: LoadOptions): Promise<Schema> {
  const locations = files.map((file) => locate(file, entry));
  for (const location of locations) if (typeof location === 'string') entry.findings.files.add(location);
  const schema = await loadSchema(locations, options);
  const key = JSON.stringify([locations, options]);
  const last = lastLoaded.get(key);
  const contentOf = (loaded: Schema): unknown => [loaded.model, signaturesOf(loaded)];
  if (last && isDeepStrictEqual(contentOf(last), contentOf(schema))) return last;
  lastLoaded.set(key, schema);
  return schema;
}
