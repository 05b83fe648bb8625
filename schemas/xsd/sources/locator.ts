import { pathToFileURL } from 'node:url';
import { RosettaError } from '../../../rosetta/error.js';
import { describe } from '../../../rosetta/fault.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';
import { type Catalog, type CatalogSource, openCatalog } from './catalog.js';
import { findFile, isRemote, type LocalFile, readBytes, resolveLocation } from './locations.js';
import { parseXml } from './parse.js';

type Content = Uint8Array | string | undefined;

/**
 * Supplies a schema that is not a local file, or gives undefined. A location found in a remote schema is made absolute
 * first. Only an import has a namespace, and it may have no location. `from` is the file or URL that refers to it.
 */
export type SchemaResolver = (
  location: string | undefined,
  namespace: string | undefined,
  from: string | undefined,
) => Content | Promise<Content>;

export interface LocatorOptions {
  /** The path of an OASIS XML catalog, or an object from namespace or URL to file. */
  catalog?: CatalogSource;
  /** Without it nothing is fetched. */
  resolver?: SchemaResolver;
}

export interface SchemaRequest {
  readonly location?: string;
  readonly namespace?: string;
  /** The file or URL that asks. Absent for the caller's own list. */
  readonly from?: string;
  /** Where an error about this request points. */
  readonly place: { readonly file?: string; readonly line?: number; readonly column?: number };
}

export interface Source extends LocalFile {
  readonly xml: XmlNode;
  readonly content: Uint8Array | string;
}

/** Finds schema documents, and parses each once. */
export class Locator {
  private readonly sources = new Map<string, Source>();

  private constructor(
    private readonly catalog: Catalog,
    private readonly resolver: SchemaResolver | undefined,
  ) {}

  static async open({ catalog, resolver }: LocatorOptions): Promise<Locator> {
    return new Locator(await openCatalog(catalog), resolver);
  }

  /** Looks for the location in the catalog, then on disk, and then for the namespace in the catalog. */
  async findLocal(request: SchemaRequest): Promise<Source | undefined> {
    const target = targetOf(request);
    // A schema from elsewhere has no business with local files that the catalog does not offer.
    const mayUseDisk = target !== undefined && !isRemote(request.from ?? '');
    const found =
      (await this.findInCatalog(this.mappedLocation(request), request)) ??
      (mayUseDisk ? await findFile(target) : undefined) ??
      (await this.findInCatalog(this.mappedNamespace(request), request));
    if (!found) return undefined;
    return this.sources.get(found.identity) ?? this.parse(found, await readBytes(found.file));
  }

  /** Asks the caller's resolver. */
  async fetch(request: SchemaRequest): Promise<Source | undefined> {
    const target = this.mappedLocation(request) ?? this.mappedNamespace(request) ?? targetOf(request);
    const file = target ?? request.namespace ?? '';
    const fetched = this.sources.get(file);
    if (fetched || !this.resolver) return fetched;
    const fail = (reason: string, cause?: unknown): RosettaError =>
      new RosettaError('schema', `the resolver failed on ${file}: ${reason}`, { ...request.place, cause });

    let content: Content;
    try {
      const location = target !== undefined && isRemote(target) ? target : request.location;
      content = await this.resolver(location, request.namespace, request.from);
    } catch (cause) {
      throw fail(cause instanceof Error ? cause.message : describe(cause), cause);
    }
    if (content === undefined) return undefined;
    if (typeof content !== 'string' && !ArrayBuffer.isView(content)) {
      throw fail(`expected bytes, text or undefined, found ${describe(content)}`);
    }
    return this.parse({ file, identity: file }, content);
  }

  private mappedLocation(request: SchemaRequest): string | undefined {
    const target = targetOf(request);
    if (request.location === undefined || target === undefined) return undefined;
    return this.catalog(request.location) ?? this.catalog(isRemote(target) ? target : pathToFileURL(target).href);
  }

  private mappedNamespace({ namespace }: SchemaRequest): string | undefined {
    return namespace === undefined ? undefined : this.catalog(namespace);
  }

  private async findInCatalog(mapped: string | undefined, request: SchemaRequest): Promise<LocalFile | undefined> {
    if (mapped === undefined || isRemote(mapped)) return undefined;
    const found = await findFile(mapped);
    if (found) return found;
    const reason = `the catalog maps ${request.location ?? request.namespace} to ${mapped}, but there is no such file`;
    throw new RosettaError('schema', reason, request.place);
  }

  private parse(found: LocalFile, content: Uint8Array | string): Source {
    const source = { ...found, content, xml: parseXml(content, found.file) };
    this.sources.set(found.identity, source);
    return source;
  }
}

function targetOf({ location, from }: SchemaRequest): string | undefined {
  return location === undefined || from === undefined ? location : resolveLocation(location, from);
}
