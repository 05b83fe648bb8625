import { RosettaError } from '../../../rosetta/error.js';
import { getOwn, isPlainObject, type PlainObject } from '../../../rosetta/objects.js';
import { modelOf } from '../../../schemas/model-of.js';
import type { Operation, OperationSource } from '../../services/operation.js';
import { Entry } from '../entry.js';
import { importReference, isModuleReference, objectOrModule } from '../modules.js';
import { checked } from '../schema/check.js';
import { OPERATION, OPERATION_KEYS, OPERATION_WITHOUT_CODE, OVERRIDES } from '../schema/common.js';
import { kindOf } from '../schema/explain.js';
import { readSchema } from '../schema-files.js';
import { put } from '../source/origin.js';
import { isOperationSource, withOverrides } from './operation-source.js';

export interface OperationDraft {
  /** Undefined after a mistake. */
  readonly source: OperationSource | undefined;
  readonly attributes?: Entry;
  /** Its name among the built-in operations, if it is one. */
  readonly builtIn?: string;
}

/** By name. Undefined where a mistake leaves it unknown which operations there are. */
export type OperationGroup = ReadonlyMap<string, OperationDraft> | undefined;
export type OperationGroups = ReadonlyMap<string, OperationGroup>;

export async function readOperationGroups(section: Entry): Promise<OperationGroups> {
  const groups = new Map<string, OperationGroup>();
  for (const entry of section.members()) {
    groups.set(entry.name, await (isModuleReference(entry) ? readModuleGroup(entry) : readListedGroup(entry)));
  }
  return groups;
}

async function readListedGroup(group: Entry): Promise<OperationGroup> {
  if (!isPlainObject(group.value)) return group.reject(`expected operations by name, found ${kindOf(group)}`);
  const operations = new Map<string, OperationDraft>();
  for (const entry of group.members()) operations.set(entry.name, await readOperation(entry));
  return operations;
}

async function readModuleGroup(group: Entry): Promise<OperationGroup> {
  const exports = await objectOrModule(group);
  if (exports === undefined) return undefined;
  const sources = Object.entries(exports ?? {}).filter(
    ([name, value]) => name !== 'default' && name !== 'module.exports' && isOperationSource(value),
  );
  if (sources.length === 0) return group.reject('the module exports no operations by name');
  return new Map(sources.map(([name, source]) => [name, { source: withSoundSchemas(source, group.at(name)) }]));
}

async function readOperation(entry: Entry): Promise<OperationDraft> {
  const { value } = entry;
  if (!isPlainObject(value) || typeof value.execute === 'function') return { source: asOperation(value, entry) };
  const hasCode = entry.has('module') || entry.has('use');
  const settings = checked(entry, hasCode ? OPERATION : OPERATION_WITHOUT_CODE);
  const overrides = await readOverrides(entry, settings);
  if (!hasCode) {
    const hasMistake = entry.origin?.isBroken || Object.keys(overrides).length < entry.members().length;
    if (entry.has('export')) entry.reject('"export" needs "module"');
    if (entry.has('execute')) entry.at('execute').reject(`expected a function, found ${kindOf(entry.at('execute'))}`);
    return { source: hasMistake ? undefined : overrides };
  }
  const source = await readSource(entry);
  const builtIn = source && typeof settings.use === 'string' ? settings.use : undefined;
  return { source: source && withOverrides(source, overrides), attributes: attributesOf(entry), builtIn };
}

async function readSource(entry: Entry): Promise<OperationSource | undefined> {
  const use = entry.at('use');
  if (entry.has('module')) {
    if (entry.has('use')) return use.reject('give "module" or "use", not both');
    const exported = await importReference(entry, [entry.name, 'default']);
    if (exported === undefined) return undefined;
    if (isOperationSource(exported)) return withSoundSchemas(exported, entry);
    return entry.reject('the export is not an operation: expected a function, a class or a definition');
  }
  if (typeof use.value !== 'string') return asOperation(use.value, use);
  const { BUILT_IN_OPERATIONS } = await import('../../operations/index.js');
  const table: Readonly<Record<string, OperationSource>> = BUILT_IN_OPERATIONS;
  return use.isOneOf(Object.keys(table), 'built-in operation') ? getOwn(table, use.value) : undefined;
}

function asOperation(value: unknown, entry: Entry): OperationSource | undefined {
  if (isOperationSource(value)) return withSoundSchemas(value, entry);
  return entry.reject(`expected an operation, { module } or { use }, found ${kindOf(entry)}`);
}

function withSoundSchemas(source: OperationSource, entry: Entry): OperationSource {
  for (const side of ['input', 'output'] as const) {
    const schema = (source as Operation)[side];
    try {
      if (schema !== undefined) modelOf(schema);
    } catch (error) {
      if (!(error instanceof RosettaError)) throw error;
      entry.at(side).reject(error.message, error);
    }
  }
  return source;
}

async function readOverrides(entry: Entry, settings: PlainObject): Promise<Operation> {
  const overrides: PlainObject = {};
  for (const key of Object.keys(OVERRIDES).filter((name) => name in settings)) {
    const value = key === 'input' || key === 'output' ? await readSchema(entry.at(key)) : settings[key];
    if (value !== undefined) overrides[key] = value;
  }
  return overrides;
}

/** Those beside `module` or `use` and those under `attributes`, as one mapping that stands where the operation does. */
function attributesOf(entry: Entry): Entry {
  const attributes = {};
  const beside = entry.members().filter(({ name }) => !Object.hasOwn(OPERATION_KEYS, name));
  for (const member of [...beside, ...entry.at('attributes').members()]) put(attributes, member.name, member);
  return new Entry({ value: attributes, origin: entry.origin }, entry.findings, entry.parent, entry.key);
}
