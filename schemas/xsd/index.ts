import { RosettaError } from '../../rosetta/error.js';
import type { Model } from '../../rosetta/model/types.js';
import { assembleModel } from './binding/assemble.js';
import { buildComponents } from './components/build.js';
import { readDocuments, type SchemaInput } from './sources/documents.js';
import type { LocatorOptions } from './sources/locator.js';

export type { SchemaInput } from './sources/documents.js';
export type { SchemaResolver } from './sources/locator.js';

export interface XsdOptions extends LocatorOptions {
  /** The global element whose value is the payload, as `local` or `{namespace}local`. */
  root?: string;
}

/** Compiles XSD 1.0 schemas, and all that they include and import, into one model. */
export async function loadXsd(inputs: readonly SchemaInput[], options: XsdOptions = {}): Promise<Model> {
  if (inputs.length === 0) throw new RosettaError('schema', 'expected at least one schema file, found none');
  const documents = await readDocuments(inputs, options);
  return assembleModel(buildComponents(documents), options.root);
}
