import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlDocument, type XmlElement } from 'libxml2-wasm';
import { resolve } from '../../rosetta/model/resolve.js';
import { randomValues } from '../../schemas/random/index.js';
import { defineWsdl, loadSchema, type Wsdl } from '../../src/index.js';
import { corpora, folderWith } from '../support/project.js';

export const wsdlCorpus = join(corpora, 'wsdl');
export const services = readFileSync(join(wsdlCorpus, 'index.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** The ports name real hosts, so no test gets to see their addresses. */
export async function loadService(service) {
  const { description } = (await loadSchema(join(wsdlCorpus, service.wsdl))) as Wsdl;
  for (const port of description.ports) Reflect.deleteProperty(port, 'address');
  return defineWsdl(description);
}

/** Values for one direction of an operation. No type says that the rows of a matrix have one length, so it gets one row. */
export function valuesFor({ binding, ...models }, direction: 'input' | 'output', count: number) {
  const model = models[direction];
  const values = randomValues(model, { seed: 6, count });
  const root = resolve(model, model.root);
  for (const { name, type } of root.kind === 'record' && binding[direction].use === 'encoded' ? root.fields : []) {
    const inner = type.kind === 'nullable' ? type.type : type;
    if (inner.kind === 'ref' && binding.encoding.dimensions[inner.name])
      for (const value of values) value[name]?.splice(1);
  }
  return values;
}

const XSD = 'http://www.w3.org/2001/XMLSchema';
const PREFIXES = { xs: XSD, wsdl: 'http://schemas.xmlsoap.org/wsdl/' };

/** The elements that a path finds, as documents of their own. */
export function extract(xml: string, path: string) {
  const document = XmlDocument.fromString(xml);
  const texts = document.find(path, PREFIXES).map((node: XmlElement) => {
    const inherited = Object.entries(node.namespaces).filter(([prefix]) => !(prefix in node.nsDeclarations));
    const declarations = inherited.map(([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}="${uri}"`).join('');
    return node.toString({ format: false }).replace(/^<[^\s/>]+/, (tag) => tag + declarations);
  });
  document.dispose();
  return texts;
}

const XML = 'http://www.w3.org/XML/1998/namespace';
const XML_SCHEMA = `<schema xmlns="${XSD}" targetNamespace="${XML}"><attribute name="lang" type="string"/></schema>`;

/** No schema declares the wrappers of rpc/literal, so they are written from the WSDL's parts. */
function rpcWrappers({ signatures, documents: [{ text }] }: Wsdl) {
  return [...signatures.values()].flatMap(({ name, binding }) =>
    ['input', 'output'].flatMap((direction) => {
      if (binding.kind !== 'soap' || binding.style !== 'rpc' || binding[direction]?.use !== 'literal') return [];
      const { element } = binding[direction];
      const message = `substring-after(//wsdl:portType/*[@name="${name}"]/wsdl:${direction}/@message, ":")`;
      const parts = extract(text, `//wsdl:message[@name=${message}]/wsdl:part`).map((part) =>
        part.replace(/^<\S+/, '<x:element'),
      );
      const type = `<x:complexType><x:sequence>${parts.join('')}</x:sequence></x:complexType>`;
      return `<x:schema xmlns:x="${XSD}" targetNamespace="${element.namespace}"><x:element name="${element.name}">${type}</x:element></x:schema>`;
    }),
  );
}

/** Without the types that need an undefined one, and with open content where those were used, which is how we read them. */
function withoutDangling(schemas: string[]) {
  const documents = schemas.map((schema) => XmlDocument.fromString(schema));
  const all = (path: string) => documents.flatMap((document) => document.find(path, PREFIXES));
  const TYPES = '/*/*[self::xs:complexType or self::xs:simpleType]';
  const nameOf = (type) => `${type.parent.attr('targetNamespace')?.value ?? ''} ${type.attr('name').value}`;
  const defined = new Set(all(TYPES).map(nameOf));
  const dangles = ({ value, parent }) => {
    const [name, prefix = ''] = value.trim().split(':').reverse();
    const namespace = parent.namespaceForPrefix(prefix) ?? '';
    return namespace !== XSD && !defined.has(`${namespace} ${name}`) && !defined.has(` ${name}`);
  };
  const isBroken = (type) =>
    type.find('.//xs:*/@base | .//xs:element[not(@minOccurs="0")]/@type', PREFIXES).some(dangles);
  for (let broken = all(TYPES).find(isBroken); broken; broken = all(TYPES).find(isBroken)) {
    defined.delete(nameOf(broken));
    broken.remove();
  }
  for (const reference of all('//xs:*/@type').filter(dangles)) reference.remove();
  const texts = documents.map((document) => document.root.toString({ format: false }));
  for (const document of documents) document.dispose();
  return texts;
}

/** The schemas of a WSDL, cut out by libxml2 and linked so that it can load them. Gives the main file. */
export function schemaFileOf(wsdl: Wsdl) {
  const whole = wsdl.documents.flatMap(({ text }) => extract(text, '/xs:schema | //wsdl:types/xs:schema'));
  const found = wsdl.warnings.some((warning) => /the type \S+ is not defined/.test(warning))
    ? withoutDangling(whole)
    : whole;
  const pieces = [
    ...new Set([
      ...found,
      ...rpcWrappers(wsdl),
      ...(found.some((text) => text.includes(`targetNamespace="${XML}"`)) ? [] : [XML_SCHEMA]),
    ]),
  ].map((text) => ({
    namespace: /^[^>]*targetNamespace="([^"]*)"/.exec(text)?.[1] ?? '',
    text: text.replace(/<(\w+:)?(import|include)\b[^>]*?(\/>|>.*?<\/\1\2>)/gs, ''),
  }));
  const namespaces = [...new Set(pieces.map(({ namespace }) => namespace))];
  const attribute = (name, namespace) => (namespace ? `${name}="${namespace}"` : '');
  const importsFor = (own) =>
    namespaces
      .map((namespace, index) =>
        namespace === own
          ? ''
          : `<import xmlns="${XSD}" ${attribute('namespace', namespace)} schemaLocation="n${index}.xsd"/>`,
      )
      .join('');
  const schema = (namespace, content) =>
    `<schema xmlns="${XSD}" ${attribute('targetNamespace', namespace)}>${content}</schema>`;
  const files = { 'main.xsd': schema('urn:main', importsFor('urn:main')) };
  for (const [index, { namespace, text }] of pieces.entries()) {
    // Wildcards in a WSDL are read as lax, so libxml2 is to judge them so too.
    const lax = text.replace(
      /<(\w+:)?any(Attribute)?\b[^>]*?(?=\/?>)/g,
      (tag) => `${tag.replace(/processContents="\w+"/, '')} processContents="lax"`,
    );
    files[`p${index}.xsd`] = lax.replace(/^([^>]*[^/])>/, (tag) => tag + importsFor(namespace));
  }
  for (const [index, namespace] of namespaces.entries()) {
    const includes = pieces.map((piece, at) =>
      piece.namespace === namespace ? `<include schemaLocation="p${at}.xsd"/>` : '',
    );
    files[`n${index}.xsd`] = schema(namespace, includes.join(''));
  }
  return join(folderWith(files), 'main.xsd');
}
