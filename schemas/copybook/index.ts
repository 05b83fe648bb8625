import { parse } from 'node:path';
import type { Model } from '../../rosetta/model/types.js';
import { readTokens } from './copy.js';
import { chooseRecords, dataDivisionOf } from './divisions.js';
import { layoutFrom } from './layout.js';
import { modelFrom } from './to-model.js';
import { recordOf } from './tree.js';

interface CopybookOptions {
  /** The level 01 that is the payload, or an FD. */
  root?: string;
  /** Where COPY looks, after the folder of the file that has it. */
  includePaths?: readonly string[];
}

/** Compiles a record of these copybooks or programs, which are read as one text. */
export async function loadCopybook(files: readonly string[], options: CopybookOptions = {}): Promise<Model> {
  const tokens = await Promise.all(files.map((file) => readTokens(file, options.includePaths ?? [])));
  const { records, localization } = dataDivisionOf(tokens.flat());
  const record = recordOf(chooseRecords(records, options.root, files[0]), parse(files[0]).name);
  return modelFrom(layoutFrom(record, localization));
}
