import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RosettaError } from '../rosetta/error.js';
import { describe } from '../rosetta/fault.js';
import { defineSchema, type Schema } from '../rosetta/model/schema.js';
import type { Model } from '../rosetta/model/types.js';
import { COUNT, checked, isObject, type OptionRule, ofType } from '../rosetta/option-rules.js';
import type { ProtoOptions } from './proto/index.js';
import { type LockOptions, withLockFor } from './proto/lock-file.js';
import type { WsdlOptions } from './wsdl/index.js';
import { isWsdlSource } from './wsdl/recognize.js';
import type { Wsdl } from './wsdl/types.js';
import type { XsdOptions } from './xsd/index.js';

export type LoadOptions = XsdOptions & WsdlOptions & ProtoOptions & LockOptions;

const OPTION_RULES: Record<keyof LoadOptions, OptionRule> = {
  root: ofType('string'),
  catalog: [
    'a path, or an object from namespace or URL to file',
    (value) => typeof value === 'string' || isObject(value),
  ],
  resolver: ofType('function'),
  includePaths: [
    'a list of folders',
    (value) => Array.isArray(value) && value.every((path) => typeof path === 'string'),
  ],
  lock: ['a path, a URL, a lock or false', (value) => value === false || typeof value === 'string' || isObject(value)],
  port: ofType('string'),
  timeout: COUNT,
};

type Location = string | URL;

interface FrontEnd {
  readonly extensions: readonly string[];
  /** It imports its language's code only when called. */
  load(files: string[], options: LoadOptions): Promise<Model>;
}

const XSD: FrontEnd = {
  extensions: ['.xsd'],
  load: async (...args) => (await import('./xsd/index.js')).loadXsd(...args),
};

const MODULE: FrontEnd = {
  extensions: ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'],
  load: async (...args) => (await import('./module/index.js')).loadModule(...args),
};

const PROTO: FrontEnd = {
  extensions: ['.proto'],
  load: async (...args) => (await import('./proto/index.js')).loadProto(...args),
};

const JSON_SCHEMA: FrontEnd = {
  extensions: ['.json', '.yaml', '.yml'],
  load: async (...args) => (await import('./json-schema/index.js')).loadJsonSchema(...args),
};

const COPYBOOK: FrontEnd = {
  extensions: ['.cpy', '.cob', '.cbl'],
  load: async (...args) => (await import('./copybook/index.js')).loadCopybook(...args),
};

const FRONT_ENDS: readonly FrontEnd[] = [XSD, PROTO, COPYBOOK, MODULE, JSON_SCHEMA];

/** Loads a WSDL, from a file or from an http(s) URL. */
export function loadSchema(source: `${string}${'.' | '?'}${'wsdl' | 'WSDL'}`, options?: LoadOptions): Promise<Wsdl>;
/** Loads a schema from one file or several. The type arguments are the caller's word, and nothing checks them. */
export function loadSchema<Value = unknown, Input = Value>(
  source: Location | readonly Location[],
  options?: LoadOptions,
): Promise<Schema<Value, Input>>;
export async function loadSchema(source: Location | readonly Location[], given: LoadOptions = {}): Promise<Schema> {
  const options = checked(given, OPTION_RULES, 'option');
  const files = [source].flat().map(pathOf);
  if (files.length === 0) throw new RosettaError('schema', 'loadSchema needs at least one file');
  const extension = extname(files[0]).toLowerCase();
  // XSDs are saved under all sorts of names.
  const frontEnd = FRONT_ENDS.find(({ extensions }) => extensions.includes(extension)) ?? XSD;
  if (frontEnd === XSD && (await isWsdlSource(files[0], options))) {
    return (await import('./wsdl/index.js')).loadWsdl(files, options);
  }
  return defineSchema(withLockFor(await frontEnd.load(files, options), files[0], options));
}

function pathOf(location: Location): string {
  if (typeof location === 'string') return location;
  if (location instanceof URL && location.protocol === 'file:') return fileURLToPath(location);
  if (location instanceof URL && /^https?:$/.test(location.protocol)) return location.href;
  throw new RosettaError('schema', `expected the path or file: URL of a schema, found ${describe(location)}`);
}
