import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import { Fault } from '../../rosetta/fault.js';
import { decodeText } from '../../rosetta/text/decode.js';
import { builtInText } from './built-in.js';
import { errorIn, type ProtoFile, parseProto } from './parse.js';

export interface ProtoFiles {
  /** Those that the user named. */
  readonly given: readonly ProtoFile[];
  readonly all: readonly ProtoFile[];
}

/** Reads files and all that they import, each once. */
export async function readProtoFiles(paths: readonly string[], includePaths: readonly string[]): Promise<ProtoFiles> {
  const files = new Map<string, ProtoFile>();

  async function add(path: string, builtIn?: string): Promise<ProtoFile> {
    const identity = builtIn === undefined ? await realpath(path).catch(() => path) : path;
    const file = files.get(identity) ?? parseProto(path, builtIn ?? (await readText(path)));
    files.set(identity, file);
    return file;
  }

  const given = new Set<ProtoFile>();
  for (const path of paths) given.add(await add(path));
  // The loop also reaches the files that are added on the way.
  for (const file of files.values()) {
    const folders = [...includePaths, ...[file, ...given].flatMap(({ path }) => foldersAround(path))];
    for (const name of [...file.imports, ...file.weakImports]) {
      const found = await findIn(folders, name);
      const builtIn = found === undefined ? await builtInText(name) : undefined;
      if (found !== undefined || builtIn !== undefined) await add(found ?? name, builtIn);
      else if (file.imports.includes(name)) {
        const advice = 'name the folder that its path starts from in includePaths, or with --include';
        throw errorIn(file, [/\bimport\b/, name], `cannot find the import "${name}"; ${advice}`);
      }
    }
  }
  return { given: [...given], all: [...files.values()] };
}

/** An import's path mostly starts at the top of the tree that the importing file is in. */
function foldersAround(path: string): string[] {
  const folders = [dirname(path)];
  for (let folder = resolve(folders[0]); folder !== dirname(folder); folder = dirname(folder)) {
    folders.push(dirname(folder));
  }
  return folders;
}

async function findIn(folders: readonly string[], name: string): Promise<string | undefined> {
  for (const folder of new Set(folders)) {
    const path = join(folder, name);
    if ((await stat(path).catch(() => undefined))?.isFile()) return path;
  }
  return undefined;
}

async function readText(file: string): Promise<string> {
  try {
    return decodeText(await readFile(file));
  } catch (error) {
    if (error instanceof Fault) throw new RosettaError('schema', error.reason, { file, ...error.position });
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file' : message;
    throw new RosettaError('schema', `cannot read it: ${reason}`, { file, cause: error });
  }
}
