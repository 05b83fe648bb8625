import { readFile } from 'node:fs/promises';
import { extname, resolve } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import { BUILT_IN_FORMATS, type Format } from '../../rosetta/formats.js';
import { settingsFrom } from '../../rosetta/options.js';
import { importModule } from '../../schemas/module/import-module.js';
import { xmlFlavour } from '../../transports/xml-flavour.js';
import { inferFormat } from '../cli/infer-format.js';
import type { Fixture } from './fixture.js';

const MODULE_EXTENSIONS = ['mjs', 'js', 'mts', 'ts'];

/** A payload, or the value that a module exports. */
export type SampleFile = { readonly format: Format; readonly bytes: Buffer } | { readonly value: unknown };

export async function readSample(fixture: Fixture, file: string, formats: readonly Format[]): Promise<SampleFile> {
  const path = resolve(fixture.folder, file);
  const extension = extname(file).slice(1);
  if (MODULE_EXTENSIONS.includes(extension)) return { value: await defaultExportOf(path) };
  const bytes = await readFile(path);
  if (extension !== 'xml' && formats.includes(extension)) return { format: extension, bytes };
  let format: Format;
  try {
    format = inferFormat(file, bytes);
  } catch (cause) {
    const extensions = [...new Set([...BUILT_IN_FORMATS, ...formats, ...MODULE_EXTENSIONS])].join(', ');
    throw new RosettaError('config', `cannot tell its format; give it one of the extensions ${extensions}`, { cause });
  }
  return { format: format === 'xml' ? xmlFlavour(bytes, settingsFrom(fixture.options), fixture.model) : format, bytes };
}

export async function defaultExportOf(file: string): Promise<unknown> {
  const exports = await importModule(file, 'config');
  if ('default' in exports) return exports.default;
  throw new RosettaError('config', 'it has no default export', { file });
}
