import { listAlternatives } from '../../rosetta/content/particles.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Model } from '../../rosetta/model/types.js';
import { isPlainObject } from '../../rosetta/objects.js';
import { type AnySchema, isSchema, modelOf } from '../model-of.js';
import { importModule, type ModuleExports } from './import-module.js';

/** The model of a schema that a module exports: the one named `root`, else the default export, else the only one. */
export async function loadModule(files: readonly string[], { root }: { root?: string } = {}): Promise<Model> {
  const [file] = files;
  if (files.length > 1) throw new RosettaError('schema', `expected one module, found ${files.length} files`, { file });
  const schemas = schemasIn(await importModule(file, 'schema'));
  const names = [...schemas.keys()];
  const name = root ?? (schemas.has('default') || new Set(schemas.values()).size > 1 ? 'default' : names[0]);
  const schema = schemas.get(name);
  if (!schema) throw new RosettaError('schema', explainChoices(names, root), { file });
  try {
    return modelOf(schema);
  } catch (cause) {
    if (!(cause instanceof RosettaError)) throw cause;
    throw new RosettaError(cause.code, cause.reason, { file, path: cause.path, cause });
  }
}

function schemasIn(exports: ModuleExports): Map<string, AnySchema> {
  // `module.exports = Order` gives the schema itself once compiled, and `module.exports = { Order }` a default export.
  if (isSchema(exports)) return new Map([['default', exports]]);
  const commonJs = isPlainObject(exports.default) && !isSchema(exports.default) ? exports.default : {};
  const entries = [...Object.entries(exports), ...Object.entries(commonJs)];
  return new Map(entries.filter((entry): entry is [string, AnySchema] => isSchema(entry[1])));
}

function explainChoices(names: readonly string[], root: string | undefined): string {
  if (names.length === 0) return 'the module exports no schema';
  const choices = listAlternatives(names);
  if (root === undefined) return `the module exports several schemas; set root to ${choices}`;
  return `the module exports no schema named "${root}"; expected ${choices}`;
}
