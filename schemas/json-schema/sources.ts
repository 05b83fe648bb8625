import { pathToFileURL } from 'node:url';
import { RosettaError } from '../../rosetta/error.js';
import { describe, quote } from '../../rosetta/fault.js';
import { type Catalog, openCatalog } from '../xsd/sources/catalog.js';
import { findFile, isRemote, readBytes, resolveLocation } from '../xsd/sources/locations.js';
import type { LocatorOptions, SchemaResolver } from '../xsd/sources/locator.js';
import type { Missing } from './bundle.js';
import { errorAt, type Place, type SchemaDocument, topOf } from './document.js';
import { parseDocument } from './parse.js';
import { Resources } from './resources.js';

/** Finds schema documents, and reads each once. */
export class Sources {
  readonly resources = new Resources();
  private readonly byIdentity = new Map<string, SchemaDocument>();

  private constructor(
    private readonly catalog: Catalog,
    private readonly resolver: SchemaResolver | undefined,
  ) {}

  static async open({ catalog, resolver }: LocatorOptions): Promise<Sources> {
    return new Sources(await openCatalog(catalog), resolver);
  }

  async readFile(file: string): Promise<Place> {
    const document = await this.fromDisk(file);
    if (!document) throw new RosettaError('schema', 'there is no such file', { file });
    return topOf(document);
  }

  /** Looks in the catalog, then beside the file that refers to it, whatever its `$id` says, and then asks the resolver. */
  async supply(missing: Missing): Promise<void> {
    const { uri, reference } = missing;
    if (this.resources.has(uri)) return;
    const [written] = (reference.value as string).split('#');
    const from = reference.document.file as string;
    const mapped = this.catalog(uri) ?? this.catalog(`${uri}#`) ?? this.catalog(written);
    // A schema from elsewhere has no business with local files that the catalog does not offer.
    const nearby = isRemote(from) ? [] : [uri, resolveLocation(written, from)];
    let document: SchemaDocument | undefined;
    for (const location of mapped === undefined ? nearby : [mapped]) document ??= await this.fromDisk(location);
    if (!document && mapped !== undefined && !isRemote(mapped)) {
      throw errorAt(reference, `the catalog maps ${uri} to ${mapped}, but there is no such file`);
    }
    document ??= await this.fetch(mapped ?? uri, missing);
    if (!document) {
      const hint = isRemote(uri) ? `; nothing is fetched, so map ${uri} to a file with the catalog option` : '';
      throw errorAt(reference, `the schema ${quote(written)} was not found${hint}`);
    }
    this.resources.alias(uri, document);
  }

  private async fromDisk(location: string): Promise<SchemaDocument | undefined> {
    const found = await findFile(location);
    if (!found) return undefined;
    const { file, identity } = found;
    return this.byIdentity.get(identity) ?? this.add(await readBytes(file), identity, pathToFileURL(file).href, file);
  }

  private async fetch(uri: string, { reference }: Missing): Promise<SchemaDocument | undefined> {
    if (!this.resolver || !isRemote(uri)) return undefined;
    let content: unknown;
    try {
      content = await this.resolver(uri, undefined, reference.document.file);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : describe(cause);
      throw errorAt(reference, `the resolver failed on ${uri}: ${reason}`, cause);
    }
    if (content === undefined) return undefined;
    if (typeof content === 'string' || content instanceof Uint8Array) return this.add(content, uri, uri, uri);
    throw errorAt(reference, `expected bytes, text or undefined from the resolver, found ${describe(content)}`);
  }

  private async add(
    content: Uint8Array | string,
    identity: string,
    uri: string,
    file: string,
  ): Promise<SchemaDocument> {
    const document = await parseDocument(content, uri, file);
    this.byIdentity.set(identity, document);
    this.resources.add(document);
    return document;
  }
}
