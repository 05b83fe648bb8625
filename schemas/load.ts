import { fileURLToPath } from 'node:url';
import { RosettaError } from '../rosetta/error.js';
import { describe } from '../rosetta/fault.js';
import { defineSchema, type Schema } from '../rosetta/model/schema.js';
import type { XsdOptions } from './xsd/index.js';

export type LoadOptions = XsdOptions;

type Location = string | URL;

/** Loads a schema from one file or several. The type arguments are the caller's word, and nothing checks them. */
export async function loadSchema<Value = unknown, Input = Value>(
  source: Location | readonly Location[],
  options: LoadOptions = {},
): Promise<Schema<Value, Input>> {
  const files = [source].flat().map(pathOf);
  if (files.length === 0) throw new RosettaError('schema', 'loadSchema needs at least one file');
  const { loadXsd } = await import('./xsd/index.js');
  return defineSchema(await loadXsd(files, options));
}

function pathOf(location: Location): string {
  if (typeof location === 'string') return location;
  if (location instanceof URL && location.protocol === 'file:') return fileURLToPath(location);
  throw new RosettaError('schema', `expected the path or file: URL of a schema, found ${describe(location)}`);
}
