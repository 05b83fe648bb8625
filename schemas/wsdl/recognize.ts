import { readFile } from 'node:fs/promises';
import { settingsFrom } from '../../rosetta/options.js';
import { openXml } from '../../rosetta/xml/reader.js';
import type { LocatorOptions } from '../xsd/sources/locator.js';

export const isHttp = (location: string): boolean => /^https?:\/\//i.test(location);

/** Tells a WSDL from an XSD. Only a WSDL is ever fetched, so a URL is one unless it looks like the resolver's business. */
export async function isWsdlSource(location: string, { resolver, catalog }: LocatorOptions): Promise<boolean> {
  if (/[.?](single)?wsdl$/i.test(location)) return true;
  if (isHttp(location)) return !/\.xsd$/i.test(location) && resolver === undefined && catalog === undefined;
  try {
    const reader = openXml(await readFile(location), settingsFrom());
    reader.nextTag();
    return reader.name === 'definitions' || reader.name === 'description';
  } catch {
    // The XSD front end meets the same problem, and reports it.
    return false;
  }
}
