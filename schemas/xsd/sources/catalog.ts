import { RosettaError } from '../../../rosetta/error.js';
import { getOwn } from '../../../rosetta/objects.js';
import { expandedName, XML_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';
import { errorAt } from '../syntax/schema-node.js';
import { findFile, readBytes, resolveLocation } from './locations.js';
import { parseXml } from './parse.js';

/** From a namespace or a location to the location that stands in for it. */
export type Catalog = (identifier: string) => string | undefined;

/** The path of an OASIS XML catalog, or files by namespace or URL. */
export type CatalogSource = string | Readonly<Record<string, string>>;

/** In order of precedence. */
const MATCHES = ['exact', 'prefix', 'suffix', 'delegate', 'next'] as const;
type Match = (typeof MATCHES)[number];

interface Entry {
  readonly match: Match;
  readonly pattern: string;
  readonly target: string;
}

const ENTRY_FORMS: Readonly<Record<string, readonly [match: Match, target: string, pattern?: string]>> = {
  uri: ['exact', 'uri', 'name'],
  system: ['exact', 'uri', 'systemId'],
  public: ['exact', 'uri', 'publicId'],
  rewriteURI: ['prefix', 'rewritePrefix', 'uriStartString'],
  rewriteSystem: ['prefix', 'rewritePrefix', 'systemIdStartString'],
  uriSuffix: ['suffix', 'uri', 'uriSuffix'],
  systemSuffix: ['suffix', 'uri', 'systemIdSuffix'],
  delegateURI: ['delegate', 'catalog', 'uriStartString'],
  delegateSystem: ['delegate', 'catalog', 'systemIdStartString'],
  delegatePublic: ['delegate', 'catalog', 'publicIdStartString'],
  nextCatalog: ['next', 'catalog'],
};

const CATALOG_NAMESPACE = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

/** The entries of each catalog file, best first, by the identity of the file. */
type Catalogs = Map<string, Entry[]>;

export async function openCatalog(source: CatalogSource = {}): Promise<Catalog> {
  if (typeof source !== 'string') return (identifier) => getOwn(source, identifier);
  const catalogs: Catalogs = new Map();
  const first = await readCatalog(source, catalogs);
  if (!first) throw new RosettaError('schema', 'there is no such catalog file', { file: source });
  return (identifier) => lookUp(identifier, first, catalogs, new Set());
}

/** Reads a catalog and those that it leads to, and gives its identity. */
async function readCatalog(location: string, catalogs: Catalogs): Promise<string | undefined> {
  const found = await findFile(location);
  if (!found || catalogs.has(found.identity)) return found?.identity;
  const entries: Entry[] = [];
  catalogs.set(found.identity, entries);
  const xml = parseXml(await readBytes(found.file), found.file);
  if (xml.name !== 'catalog') {
    throw errorAt(found.file, xml, `expected an OASIS XML catalog, found ${expandedName(xml.namespace, xml.name)}`);
  }
  for (const entry of entriesOf(xml, found.file, found.file)) {
    // The standard has a resolver pass over the further catalogs that it cannot reach.
    const target = leadsToCatalog(entry) ? await readCatalog(entry.target, catalogs) : entry.target;
    if (target !== undefined) entries.push({ ...entry, target });
  }
  entries.sort((a, b) => MATCHES.indexOf(a.match) - MATCHES.indexOf(b.match) || b.pattern.length - a.pattern.length);
  return found.identity;
}

const leadsToCatalog = ({ match }: Entry): boolean => match === 'delegate' || match === 'next';

function entriesOf(xml: XmlNode, outerBase: string, file: string): Entry[] {
  if (xml.namespace !== CATALOG_NAMESPACE && xml.namespace !== '') return [];
  const attribute = (name: string, namespace = ''): string | undefined =>
    xml.attributes.find((candidate) => candidate.name === name && candidate.namespace === namespace)?.value;
  const required = (name: string): string => {
    const value = attribute(name);
    if (value === undefined) throw errorAt(file, xml, `the catalog entry ${xml.name} needs the attribute ${name}`);
    return value;
  };

  const ownBase = attribute('base', XML_NAMESPACE);
  const base = ownBase ? resolveLocation(ownBase, outerBase) : outerBase;
  if (xml.name === 'catalog' || xml.name === 'group')
    return xml.children.flatMap((child) => entriesOf(child, base, file));
  const form = getOwn(ENTRY_FORMS, xml.name);
  if (!form) throw errorAt(file, xml, `expected one of ${Object.keys(ENTRY_FORMS).join(', ')}, found ${xml.name}`);
  const [match, target, pattern] = form;
  return [{ match, pattern: pattern ? required(pattern) : '', target: resolveLocation(required(target), base) }];
}

function lookUp(identifier: string, catalog: string, catalogs: Catalogs, tried: Set<string>): string | undefined {
  if (tried.has(catalog)) return undefined;
  tried.add(catalog);
  for (const entry of catalogs.get(catalog) ?? []) {
    const { match, pattern, target } = entry;
    if (match === 'exact' && identifier === pattern) return target;
    if (match === 'prefix' && identifier.startsWith(pattern)) return target + identifier.slice(pattern.length);
    if (match === 'suffix' && identifier.endsWith(pattern)) return target;
    const found =
      leadsToCatalog(entry) && identifier.startsWith(pattern) && lookUp(identifier, target, catalogs, tried);
    if (found) return found;
  }
  return undefined;
}
