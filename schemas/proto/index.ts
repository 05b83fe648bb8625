import type { Model } from '../../rosetta/model/types.js';
import { Definitions } from './definitions.js';
import { readProtoFiles } from './files.js';
import { ModelBuilder } from './to-model.js';

export interface ProtoOptions {
  /** The message that is the payload, by its full name or the end of it. */
  root?: string;
  /** .proto: folders in which imports are looked for first, as with protoc's `-I`. */
  includePaths?: readonly string[];
}

/** Compiles a message of these .proto files, and all that it needs from their imports, into a model. */
export async function loadProto(paths: readonly string[], options: ProtoOptions = {}): Promise<Model> {
  const definitions = new Definitions(await readProtoFiles(paths, options.includePaths ?? []));
  return new ModelBuilder(definitions).modelOf(definitions.root(options.root));
}
