import { type Command, InvalidArgumentError } from 'commander';
import { RosettaError } from '../../rosetta/error.js';
import type { Schema } from '../../rosetta/model/schema.js';
import type { Model } from '../../rosetta/model/types.js';
import { loadSchema } from '../../schemas/load.js';

export interface SchemaFlags {
  root?: string;
  port?: string;
  catalog?: string;
  map?: Record<string, string>;
  include?: string[];
  lock?: string | false;
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Gathers `KEY=VALUE` flags. The key ends at the last `=` when it may hold one itself, as a URL may. */
export function collectPairs(
  splitAt: 'first' | 'last',
): (pair: string, earlier?: Record<string, string>) => Record<string, string> {
  return (pair, earlier = {}) => {
    const split = splitAt === 'first' ? pair.indexOf('=') : pair.lastIndexOf('=');
    if (split < 0) throw new InvalidArgumentError('It needs an = sign.');
    return { ...earlier, [pair.slice(0, split)]: pair.slice(split + 1) };
  };
}

export function addSchemaFlags(command: Command): Command {
  return command
    .option('--root <name>', 'the element, message, definition or export that is the payload')
    .option('--port <name>', 'the port of a WSDL (default: the first SOAP port of each port type)')
    .option('-I, --include <folder>', 'where .proto imports and COPY members are; may be repeated', collect)
    .option('--lock <file>', 'the lock of Protobuf field numbers (default: the one beside the schema)')
    .option('--no-lock', 'go by the positions of fields, and neither read nor write a lock')
    .option('--catalog <file>', 'an OASIS XML catalog for imports')
    .option('--map <uri=file>', 'the file for an imported namespace or URL; may be repeated', collectPairs('last'));
}

export const loadModel = async (files: readonly string[], flags: SchemaFlags): Promise<Model> =>
  (await loadFlagged(files, flags)).model;

export async function loadFlagged(files: readonly string[], flags: SchemaFlags): Promise<Schema> {
  const { root, port, catalog, map, include, lock } = flags;
  if (catalog !== undefined && map !== undefined) throw new RosettaError('config', 'give --catalog or --map, not both');
  return loadSchema(files, { root, port, catalog: catalog ?? map, includePaths: include, lock });
}
