import { stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type ErrorCode, RosettaError } from '../../rosetta/error.js';
import { describe } from '../../rosetta/fault.js';

export type ModuleExports = Readonly<Record<string, unknown>>;

const OWN_ENTRY_POINTS = ['rosettatype', 'rosettatype/queue', 'rosettatype/testing'];

// TypeScript that this Node cannot strip, or an import that only a compiler would resolve.
const BEYOND_NODE = /^(ERR_UNKNOWN_FILE_EXTENSION|ERR_UNSUPPORTED_\w+|(ERR_)?MODULE_NOT_FOUND|ERR_IMPORT_\w+)$/;

/** Runs a user's JavaScript or TypeScript module. Whatever goes wrong is a RosettaError with the given code. */
export async function importModule(file: string, code: ErrorCode): Promise<ModuleExports> {
  const path = resolve(file);
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile()) throw new RosettaError(code, 'there is no such file', { file });
  try {
    return await import(pathToFileURL(path).href).catch((error) => {
      if (error instanceof SyntaxError || BEYOND_NODE.test(error?.code)) return importCompiled(path);
      throw error;
    });
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.trim().split('\nRequire stack')[0] : describe(cause);
    throw new RosettaError(code, `the module cannot be loaded: ${reason}`, { file, cause });
  }
}

async function importCompiled(path: string): Promise<ModuleExports> {
  const { createJiti } = await import('jiti');
  const jiti = createJiti(import.meta.url, {
    alias: ownEntryPoints(),
    nativeModules: ['rosettatype'],
    fsCache: false,
    interopDefault: false,
  });
  return jiti.import<ModuleExports>(path);
}

/** The module must get this very copy of the package, or its Decimal would not be ours. */
function ownEntryPoints(): Record<string, string> {
  const require = createRequire(import.meta.url);
  return Object.fromEntries(
    OWN_ENTRY_POINTS.flatMap((name) => {
      try {
        return [[name, require.resolve(name)]];
      } catch {
        // A bundled copy has no entry points; the module then finds the package as any other.
        return [];
      }
    }),
  );
}
