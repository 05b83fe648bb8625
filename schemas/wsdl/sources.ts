import { basename } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import { setOwn } from '../../rosetta/objects.js';
import { toUtf8 } from '../../rosetta/text/decode.js';
import { expandedName } from '../../rosetta/xml/names.js';
import { declaredEncoding } from '../../rosetta/xml/prolog.js';
import type { XmlNode } from '../../rosetta/xml/tree.js';
import { isRemote } from '../xsd/sources/locations.js';
import { Locator, type LocatorOptions, type SchemaResolver, type Source } from '../xsd/sources/locator.js';
import { errorAt } from '../xsd/syntax/schema-node.js';
import { OriginFetcher } from './fetch.js';
import { attributeOf, childrenOf, WSDL_NAMESPACE } from './nodes.js';
import { isHttp } from './recognize.js';
import { isBuiltInNamespace } from './schemas/built-in.js';
import { isXsdNamespace } from './schemas/draft.js';
import type { WsdlDocument } from './types.js';

export interface SourceOptions extends LocatorOptions {
  /** For a WSDL from a URL: the milliseconds that fetching it and its imports may take. Default 30,000. */
  timeout?: number;
}

export interface Located {
  readonly file: string;
  readonly xml: XmlNode;
}

export interface LocatedSchema extends Located {
  /** Its target namespace, or that of the schema that includes it. */
  readonly namespace: string;
}

const isDefinitions = ({ namespace, name }: XmlNode): boolean => name === 'definitions' && namespace === WSDL_NAMESPACE;
const isSchema = ({ namespace, name }: XmlNode): boolean => name === 'schema' && isXsdNamespace(namespace);

/** A WSDL and all that it leads to. An import that leads nowhere matters only once something from it is needed. */
export class Sources {
  readonly documents: WsdlDocument[] = [];
  readonly definitions: Located[] = [];
  readonly schemas: LocatedSchema[] = [];
  /** Why an import failed, by its namespace. */
  readonly missing = new Map<string, string>();
  private readonly indexes = new Map<Source, number>();
  private readonly namespacesOf = new Map<XmlNode, Set<string>>();

  private constructor(
    private readonly locator: Locator,
    private readonly fetcher: OriginFetcher | undefined,
  ) {}

  static async read([first, ...others]: readonly string[], options: SourceOptions): Promise<Sources> {
    const fetcher = isHttp(first) ? new OriginFetcher(first, options.timeout) : undefined;
    const resolver: SchemaResolver = async (location, ...rest) =>
      (await options.resolver?.(location, ...rest)) ??
      (location !== undefined && fetcher?.mayFetch(location) ? fetcher.fetch(location) : undefined);
    const sources = new Sources(await Locator.open({ catalog: options.catalog, resolver }), fetcher);
    for (const file of [fetcher?.url ?? first, ...others]) {
      const source = await sources.find(file);
      if (!source) throw new RosettaError('schema', 'there is no such file', { file });
      if (sources.definitions.length === 0) checkRoot(source);
      await sources.add(source, '');
    }
    return sources;
  }

  private async find(location: string | undefined, namespace?: string, from?: string): Promise<Source | undefined> {
    const request = { location, namespace, from: from && (this.fetcher?.baseOf(from) ?? from), place: {} };
    try {
      return (await this.locator.findLocal(request)) ?? (await this.locator.fetch(request));
    } catch (error) {
      throw error instanceof RosettaError && error.cause instanceof RosettaError ? error.cause : error;
    }
  }

  private async add(source: Source, includedInto: string): Promise<void> {
    const { file, xml, content } = source;
    const isNew = !this.indexes.has(source);
    if (isNew)
      this.indexes.set(source, this.documents.push({ name: basename(file), text: textOf(content), links: {} }) - 1);
    if (isSchema(xml)) return this.addSchema(source, xml, includedInto);
    if (!isNew || !isDefinitions(xml)) return;
    this.definitions.push(source);
    const inline = childrenOf(xml, 'types').flatMap((types) => types.children);
    for (const schema of [...inline, ...xml.children].filter(isSchema)) await this.addSchema(source, schema, '');
    for (const reference of [...xml.children, ...inline].filter(({ name }) => name === 'import')) {
      await this.follow(source, reference, '');
    }
  }

  private async addSchema(source: Source, xml: XmlNode, includedInto: string): Promise<void> {
    const namespace = attributeOf(xml, 'targetNamespace') || includedInto;
    const namespaces = this.namespacesOf.get(xml) ?? new Set();
    if (namespaces.has(namespace)) return;
    this.namespacesOf.set(xml, namespaces.add(namespace));
    this.schemas.push({ file: source.file, xml, namespace });
    for (const child of xml.children) {
      if (child.name === 'import') await this.follow(source, child, '');
      else if (child.name === 'include' || child.name === 'redefine') await this.follow(source, child, namespace);
    }
  }

  private async follow(from: Source, reference: XmlNode, includedInto: string): Promise<void> {
    const location = attributeOf(reference, 'schemaLocation') || attributeOf(reference, 'location') || undefined;
    const namespace = attributeOf(reference, 'namespace');
    if (namespace !== undefined && isBuiltInNamespace(namespace)) return;
    let problem = `${location} ${isRemote(location ?? '') ? 'was not fetched' : 'was not found'}`;
    let source: Source | undefined;
    try {
      source = await this.find(location, namespace, from.file);
    } catch (error) {
      if (!(error instanceof RosettaError)) throw error;
      problem = `${location ?? namespace}: ${error.reason}`;
    }
    if (source && !isSchema(source.xml) && !isDefinitions(source.xml)) {
      problem = `${location ?? namespace} is neither a WSDL nor an XSD`;
    } else if (source) {
      await this.add(source, includedInto);
      const { links } = this.documents[this.indexes.get(from) as number];
      if (location !== undefined) setOwn(links, location, this.indexes.get(source));
      return;
    }
    if (location !== undefined) this.missing.set(namespace ?? includedInto, problem);
  }
}

function checkRoot({ file, xml }: Located): void {
  if (isDefinitions(xml)) return;
  const found =
    xml.name === 'description' ? 'WSDL 2.0, which is not supported' : `<${expandedName(xml.namespace, xml.name)}>`;
  throw errorAt(file, xml, `expected the definitions of WSDL 1.1, found ${found}`);
}

const textOf = (content: Uint8Array | string): string =>
  toUtf8(content, undefined, declaredEncoding)
    .toString()
    .replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/, '$1UTF-8');
