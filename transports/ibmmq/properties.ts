import { escapeName, unescapeText } from '../../rosetta/engines/xml/escapes.js';
import { FlatHeaders, USUAL_FIELDS } from '../brokers/flat-headers.js';
import type { Headers } from '../contract.js';
import { folderName, type Property, readFolder, writeFolder } from './headers/folders.js';

export const FLAT_HEADERS = new FlatHeaders(USUAL_FIELDS, () => false);

/** The members of the folders that have this name. */
export const propertiesIn = (folders: readonly string[], name: string): Property[] =>
  folders
    .filter((folder) => folderName(folder) === name)
    .flatMap((folder) => {
      const { value } = readFolder(folder);
      return Array.isArray(value) ? value : [];
    });

/** A group's members have dotted names, as in MQ's own interface. A null is left out. */
export const entriesOf = (properties: readonly Property[], prefix = ''): [string, string][] =>
  properties.flatMap(({ name, value }): [string, string][] => {
    const path = prefix + unescapeText(name);
    if (typeof value === 'string') return [[path, value]];
    return value === null ? [] : entriesOf(value, `${path}.`);
  });

/** MQ would take a dot in a name for a group. */
export const propertiesOf = (headers: Partial<Headers>): Property[] =>
  Object.entries(headers).flatMap(([name, value]) =>
    value === undefined ? [] : [{ name: escapeName(name).replaceAll('.', '_x002E_'), value }],
  );

export const folderOf = (name: string, headers: Partial<Headers>): string =>
  writeFolder({ name, value: propertiesOf(headers) });
