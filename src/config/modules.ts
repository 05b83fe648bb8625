import { realpath, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RosettaError } from '../../rosetta/error.js';
import { getOwn, isPlainObject } from '../../rosetta/objects.js';
import { importModule, type ModuleExports } from '../../schemas/module/import-module.js';
import type { Entry } from './entry.js';
import { checked } from './schema/check.js';
import { MODULE_REFERENCE } from './schema/common.js';
import type { ModuleReference } from './types.js';

// A reload keeps what is equal, so a module must give the same objects each time.
const imported = new Map<string, ModuleExports>();

/** The real path of the file or package that an entry names, if there is one. */
export async function findModule(entry: Entry): Promise<string | undefined> {
  const specifier = entry.value as string;
  const path = resolve(entry.pathTo(specifier));
  if ((await stat(path).catch(() => undefined))?.isFile()) return realpath(path);
  // Node cannot resolve an import from another folder than the importer's, nor a .js name to its .ts source.
  const { createJiti } = await import('jiti');
  const url = createJiti(resolve(entry.pathTo('configuration'))).esmResolve(specifier, { try: true });
  return url?.startsWith('file:') ? realpath(fileURLToPath(url)).catch(() => undefined) : undefined;
}

/** The exports of the module that an entry names. Those of a CommonJS module count as named exports too. */
export async function exportsOf(entry: Entry): Promise<ModuleExports | undefined> {
  const file = await findModule(entry);
  if (!file) return entry.reject(`cannot find the module ${entry.shown}`);
  try {
    const exports = imported.get(file) ?? (await importModule(file, 'config'));
    imported.set(file, exports);
    // Compiling `module.exports = Class` gives the class itself.
    return typeof exports === 'function' ? { default: exports } : exports;
  } catch (error) {
    if (!(error instanceof RosettaError)) throw error;
    return entry.reject(error.reason.replace(/\s*\n\s*/g, ' '), error.cause);
  }
}

function namedExports(exports: ModuleExports): Map<string, unknown> {
  const inner = isPlainObject(exports.default) ? exports.default : {};
  const all = [...Object.entries(inner), ...Object.entries(exports)];
  return new Map(all.filter(([name]) => name !== 'module.exports' && name !== '__esModule'));
}

/** What `{ module, export }` refers to. Without `export`, it is the first of `defaults` that the module has. */
export async function importReference(entry: Entry, defaults: readonly string[] = ['default']): Promise<unknown> {
  const exports = typeof entry.at('module').value === 'string' ? await exportsOf(entry.at('module')) : undefined;
  if (!exports) return undefined;
  const available = namedExports(exports);
  const wanted = entry.at('export');
  if (wanted.value !== undefined) {
    if (!wanted.isOneOf(available.keys(), 'export')) return undefined;
    return available.get(wanted.value as string) ?? wanted.reject('this export has no value');
  }
  const found = defaults.map((name) => getOwn(exports, name)).find((value) => value !== undefined);
  const choices = available.size > 0 ? `set "export" to one of ${[...available.keys()].join(', ')}` : 'it has none';
  return found ?? entry.at('module').reject(`the module has no export named ${defaults.join(' or ')}; ${choices}`);
}

export const isModuleReference = (entry: Entry): boolean => typeof entry.at('module').value === 'string';

/** An object whose members are code, given as it is or as `{ module, export }`, which may mean the whole module. */
export async function objectOrModule(entry: Entry): Promise<unknown> {
  if (!isModuleReference(entry)) return entry.value;
  checked<ModuleReference>(entry, MODULE_REFERENCE);
  if (entry.has('export')) return importReference(entry);
  const exports = await exportsOf(entry.at('module'));
  return typeof exports?.default === 'object' ? exports.default : exports;
}
