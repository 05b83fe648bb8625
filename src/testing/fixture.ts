import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type Codec, codecFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Format } from '../../rosetta/formats.js';
import type { Model } from '../../rosetta/model/types.js';
import { type CodecOptions, settingsFrom } from '../../rosetta/options.js';
import { loadSchema } from '../../schemas/load.js';
import { Type } from '../../schemas/typebox/type.js';
import { codec } from '../payloads.js';
import { type FixtureFiles, SETTINGS_FILE, stemOf } from './discover.js';

const SettingsFile = Type.Partial(
  Type.Object({
    schema: Type.Union([Type.String(), Type.Array(Type.String(), { minItems: 1 })]),
    root: Type.String(),
    catalog: Type.String(),
    options: Type.Record(Type.String(), Type.Any()),
    invalid: Type.Record(Type.String(), Type.Partial(Type.Object({ code: Type.String(), path: Type.String() }))),
    refused: Type.Record(Type.String(), Type.Array(Type.String())),
  }),
);

export interface ExpectedError {
  readonly code?: string;
  readonly path?: string;
}

export interface Fixture extends FixtureFiles {
  readonly model: Model | undefined;
  readonly options: CodecOptions;
  /** By the file of an invalid sample. */
  readonly errors: Readonly<Record<string, ExpectedError>>;
  /** The formats that cannot carry a valid sample, by its name. */
  readonly refused: Readonly<Record<string, readonly Format[]>>;
  codec(format: Format): Codec;
}

/** Reads a fixture's settings and schema. Whatever would make it check less than it seems to is an error. */
export async function loadFixture(files: FixtureFiles): Promise<Fixture> {
  const { folder, valid, invalid } = files;
  if (valid.size + invalid.length === 0) throw misfit('it has no samples; put some in valid/ or invalid/');
  const settings = await readSettings(files);
  const { root, catalog, options = {}, invalid: errors = {}, refused = {} } = settings;
  const [stray] = [
    ...files.expected.filter((file) => !valid.has(stemOf(file))).map((file) => `expected/${file}`),
    ...Object.keys(errors)
      .filter((file) => !invalid.includes(file))
      .map((file) => `"${file}" in ${SETTINGS_FILE}`),
    ...Object.keys(refused)
      .filter((name) => !valid.has(name))
      .map((name) => `"${name}" in ${SETTINGS_FILE}`),
  ];
  if (stray) throw misfit(`${stray} belongs to no sample`);
  if (!settings.schema && files.schemas.length > 1) {
    throw misfit(`it has ${files.schemas.join(' and ')}; name the schema in ${SETTINGS_FILE}`);
  }
  const schemas = [settings.schema ?? files.schemas].flat().map((file) => resolve(folder, file));
  if (schemas.length === 0 && (root ?? catalog) !== undefined) throw misfit('root and catalog need a schema');
  settingsFrom(options);

  const loadOptions = { root, catalog: catalog && resolve(folder, catalog) };
  const model = schemas.length === 0 ? undefined : (await loadSchema(schemas, loadOptions)).model;
  const codecs = new Map<Format, Codec>();
  return {
    ...files,
    model,
    options,
    errors,
    refused,
    codec(format) {
      if (!codecs.has(format)) codecs.set(format, codecFor(format, model, options));
      return codecs.get(format) as Codec;
    },
  };
}

const misfit = (reason: string): RosettaError => new RosettaError('invalid', reason);

async function readSettings({ folder, hasSettings }: FixtureFiles): Promise<typeof SettingsFile.static> {
  if (!hasSettings) return {};
  try {
    return codec('json', SettingsFile, { plain: true }).decode(await readFile(join(folder, SETTINGS_FILE)));
  } catch (error) {
    if (!(error instanceof RosettaError)) throw error;
    const { code, reason, path, line, column } = error;
    throw new RosettaError(code, reason, { file: SETTINGS_FILE, path, line, column });
  }
}
