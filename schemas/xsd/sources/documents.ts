import { RosettaError } from '../../../rosetta/error.js';
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';
import { entryOf } from '../collections.js';
import { checkSchema } from '../syntax/check.js';
import { childrenOf, type SchemaNode, schemaError, subtree } from '../syntax/schema-node.js';
import { isRemote, resolveLocation } from './locations.js';
import { Locator, type LocatorOptions, type SchemaRequest, type Source } from './locator.js';
import { parseXml } from './parse.js';
import { XML_NAMESPACE_SCHEMA } from './xml-namespace.js';

/** The path of a schema file, or an xs:schema element that is part of another file, such as a WSDL. */
export type SchemaInput = string | { readonly file: string; readonly xml: XmlNode };

export interface SchemaDocument {
  readonly root: SchemaNode;
  /** The documents that it includes or redefines. */
  readonly parts: SchemaDocument[];
  /** The xs:import through which it, or the document that includes it, was first reached. */
  readonly importedBy?: SchemaNode;
}

export interface DocumentSet {
  readonly documents: readonly SchemaDocument[];
  /**
   * Why an include or import led nowhere, by the namespace that it was for. XSD lets that pass, and real schemas rely
   * on it, so the error waits until something of that namespace is found lacking.
   */
  readonly missing: ReadonlyMap<string, RosettaError>;
}

/** Reads the inputs and all that they lead to. The inputs and their parts come before anything imported. */
export async function readDocuments(inputs: readonly SchemaInput[], options: LocatorOptions): Promise<DocumentSet> {
  const reader = new DocumentReader(await Locator.open(options));
  for (const input of inputs) await reader.readInput(input);
  await reader.followReferences();
  return reader;
}

export const HOW_TO_SUPPLY = 'add its file to the list of schemas, map it with the catalog option, or pass a resolver';

export const describeNamespace = (namespace: string): string =>
  namespace ? `the namespace ${namespace}` : 'names without a namespace';

const importedNamespace = (reference: SchemaNode): string => reference.attributes.namespace ?? '';

class DocumentReader implements DocumentSet {
  readonly documents: SchemaDocument[] = [];
  readonly missing = new Map<string, RosettaError>();
  /** A chameleon is a document of its own in each namespace that includes it. */
  private readonly instances = new Map<XmlNode, Map<string, SchemaDocument>>();
  private readonly namespaces = new Set([XSD_NAMESPACE, XSI_NAMESPACE]);
  private readonly imports: SchemaNode[] = [];
  private readonly followed = { documents: 0, imports: 0 };
  /** Imports that no local file answers. They wait, because a later document may bring their namespace. */
  private readonly unanswered: SchemaNode[] = [];

  constructor(private readonly locator: Locator) {}

  async readInput(input: SchemaInput): Promise<void> {
    const source = typeof input === 'string' ? await this.find({ location: input, place: { file: input } }) : input;
    if (!source) throw inputNotFound(String(input));
    this.add(source, '');
  }

  async followReferences(): Promise<void> {
    await this.followLocally();
    const unsupplied: SchemaNode[] = [];
    for (const reference of this.unanswered) {
      const namespace = importedNamespace(reference);
      if (this.namespaces.has(namespace) || namespace === XML_NAMESPACE) continue;
      const source = await this.locator.fetch(requestOf(reference));
      if (source) this.addImported(source, reference);
      else if (reference.attributes.schemaLocation) unsupplied.push(reference);
      await this.followLocally();
    }
    for (const reference of unsupplied) {
      if (!this.namespaces.has(importedNamespace(reference))) this.noteMissing(reference, importedNamespace(reference));
    }
    if (!this.namespaces.has(XML_NAMESPACE) && this.usesXmlNamespace()) {
      this.add({ file: 'xml.xsd', xml: parseXml(XML_NAMESPACE_SCHEMA, 'xml.xsd') }, '');
    }
  }

  private async followLocally(): Promise<void> {
    const { followed, documents, imports } = this;
    while (followed.documents < documents.length || followed.imports < imports.length) {
      if (followed.documents < documents.length) await this.readParts(documents[followed.documents++]);
      else await this.readImport(imports[followed.imports++]);
    }
  }

  private async readParts(document: SchemaDocument): Promise<void> {
    const { namespace } = document.root.scope;
    for (const reference of childrenOf(document.root, 'include', 'redefine')) {
      const source = await this.find(requestOf(reference));
      if (!source) {
        this.noteMissing(reference, namespace);
        continue;
      }
      const part = this.add(source, namespace, document.importedBy);
      checkNamespace(reference, part, namespace, 'use xs:import for another namespace');
      document.parts.push(part);
    }
  }

  private async readImport(reference: SchemaNode): Promise<void> {
    const source = await this.locator.findLocal(requestOf(reference));
    if (source) this.addImported(source, reference);
    else this.unanswered.push(reference);
  }

  private noteMissing(reference: SchemaNode, namespace: string): void {
    const error = notFound(reference);
    const definesNothing = reference.parent?.children.every((node) => node.attributes.name === undefined);
    if (definesNothing || reference.children.length > 0) throw error;
    entryOf(this.missing, namespace, () => error);
  }

  private async find(request: SchemaRequest): Promise<Source | undefined> {
    return (await this.locator.findLocal(request)) ?? this.locator.fetch(request);
  }

  private addImported(source: Source, reference: SchemaNode): void {
    const document = this.add(source, '', reference);
    checkNamespace(reference, document, importedNamespace(reference), 'correct the namespace or the schemaLocation');
  }

  private add(
    { file, xml }: Pick<Source, 'file' | 'xml'>,
    includedInto: string,
    importedBy?: SchemaNode,
  ): SchemaDocument {
    const hasNamespace = xml.attributes.some(({ name, value }) => name === 'targetNamespace' && value !== '');
    const instances = entryOf(this.instances, xml, () => new Map<string, SchemaDocument>());
    return entryOf(instances, hasNamespace ? '' : includedInto, () => {
      const document = { root: checkSchema(xml, file, includedInto), parts: [], importedBy };
      this.documents.push(document);
      this.namespaces.add(document.root.scope.namespace);
      for (const reference of childrenOf(document.root, 'import')) this.imports.push(reference);
      return document;
    });
  }

  private usesXmlNamespace(): boolean {
    return (
      this.imports.some((reference) => importedNamespace(reference) === XML_NAMESPACE) ||
      this.documents.some(({ root }) => subtree(root).some((node) => node.attributes.ref?.startsWith('xml:')))
    );
  }
}

function requestOf(reference: SchemaNode): SchemaRequest {
  const { schemaLocation, namespace } = reference.attributes;
  const { file } = reference.scope;
  return { location: schemaLocation || undefined, namespace, from: file, place: { file, ...reference.xml.position } };
}

function checkNamespace(reference: SchemaNode, found: SchemaDocument, expected: string, advice: string): void {
  const { namespace, file } = found.root.scope;
  if (namespace === expected) return;
  const mismatch = `${describeNamespace(expected)}, but ${file} is for ${describeNamespace(namespace)}`;
  throw schemaError(reference, `xs:${reference.kind} expects a schema for ${mismatch}; ${advice}`);
}

function inputNotFound(file: string): RosettaError {
  const reason = isRemote(file) ? 'nothing is fetched without a resolver that supplies it' : 'there is no such file';
  return new RosettaError('schema', reason, { file });
}

function notFound(reference: SchemaNode): RosettaError {
  const target = resolveLocation(reference.attributes.schemaLocation ?? '', reference.scope.file);
  const problem = isRemote(target) ? `${target} was not fetched` : `there is no file ${target}`;
  if (reference.kind === 'import') {
    const what = describeNamespace(importedNamespace(reference));
    return schemaError(reference, `cannot import ${what}: ${problem}; ${HOW_TO_SUPPLY}`);
  }
  const advice = 'correct the schemaLocation, map it with the catalog option, or pass a resolver';
  return schemaError(reference, `cannot ${reference.kind} the schema: ${problem}; ${advice}`);
}
