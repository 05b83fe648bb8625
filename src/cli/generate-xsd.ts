import { basename, dirname, join } from 'node:path';
import type { Generated } from '../../schemas/generate/generated.js';
import { generateXsd } from '../../schemas/generate/xsd/index.js';
import { writeOutput } from './files.js';
import type { GenerateFlags } from './generate.js';
import { loadModel } from './schema-flags.js';

/** Writes the documents of other namespaces beside the output, and returns the main one. */
export async function generateXsdFiles(files: string[], flags: GenerateFlags): Promise<Generated> {
  const { output = '-', plain } = flags;
  const fileName = output === '-' ? undefined : basename(output);
  const generated = generateXsd(await loadModel(files, flags), { fileName, plain });
  for (const [name, text] of generated.companions) await writeOutput(join(dirname(output), name), text);
  return generated;
}
