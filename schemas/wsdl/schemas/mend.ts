import { isEncodingNamespace, SOAP_ENCODINGS } from '../../../rosetta/engines/xml/encoded/encodings.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { getOwn } from '../../../rosetta/objects.js';
import { XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';
import { GRAMMAR } from '../../xsd/syntax/grammar.js';
import { appliesToXsd10 } from '../../xsd/syntax/versioning.js';
import { descendantsOf, nameIn } from '../nodes.js';
import type { LocatedSchema } from '../sources.js';
import { Draft, isGlobal, isXsdNamespace } from './draft.js';

const ANY_TYPE: XmlName = { namespace: XSD_NAMESPACE, name: 'anyType' };
const ARRAY_TYPE: XmlName = { namespace: SOAP_ENCODINGS['1.1'].namespace, name: 'arrayType' };
/** Their files have been read already, and the annotation is put first. */
const NOT_COPIED = ['import', 'include', 'annotation'];

/** A copy of a schema without the liberties that SOAP toolkits take with XSD, where what they mean is plain. */
export function mendedSchema({ file, xml, namespace }: LocatedSchema): Draft {
  const schema = copy(xml, file, undefined);
  schema.children.sort((one, other) => Number(other.name === 'redefine') - Number(one.name === 'redefine'));
  for (let node: XmlNode | undefined = xml; node; node = node.parent) {
    schema.declarations = { ...node.declarations, ...schema.declarations };
  }
  return schema.set('targetNamespace', namespace || undefined);
}

function copy(xml: XmlNode, file: string, parent: Draft | undefined): Draft {
  const node = new Draft(xml.name, file, xml, parent);
  const production = (isGlobal(node) && getOwn(GRAMMAR, `${xml.name}.global`)) || getOwn(GRAMMAR, xml.name);
  node.attributes = xml.attributes.filter(
    ({ namespace, name }) => namespace === '' && (!production || Object.hasOwn(production.attributes, name)),
  );
  const children = xml.children.filter((child) => isXsdNamespace(child.namespace) && appliesToXsd10(child));
  const notes = children.filter(({ name }) => name === 'annotation').flatMap((annotation) => annotation.children);
  if (parent && notes.length > 0) addDocumentation(node.append('annotation'), notes);
  for (const child of children) if (!NOT_COPIED.includes(child.name)) node.children.push(copy(child, file, node));
  getOwn(MENDS, node.name)?.(node);
  return node;
}

function addDocumentation(annotation: Draft, notes: readonly XmlNode[]): void {
  for (const note of notes.filter(({ name }) => name === 'documentation')) {
    annotation.append('documentation').text = [note, ...descendantsOf(note)].map(({ text }) => text).join('\n');
  }
}

const MENDS: Readonly<Record<string, (node: Draft) => void>> = {
  element: mendDeclaration,
  attribute: mendDeclaration,
  any: loosen,
  anyAttribute: loosen,
  complexType: mendArray,
  all(node) {
    const repeats = (child: Draft): boolean => !['0', '1'].includes(child.get('maxOccurs') ?? '1');
    if (node.children.some((child) => child.name === 'any' || repeats(child))) node.name = 'sequence';
  },
};

/** .NET puts XML that no schema declares where its WSDL has a strict wildcard. */
function loosen(wildcard: Draft): void {
  if (wildcard.get('processContents') !== 'skip') wildcard.set('processContents', 'lax');
}

function mendDeclaration(node: Draft): void {
  const ref = node.get('ref');
  if (node.child('simpleType', 'complexType')) node.set('type', undefined);
  if (ref === undefined) return;
  for (const name of ['name', 'type', 'form', 'nillable', 'block']) node.set(name, undefined);
  // A DataSet of .NET begins with its own schema.
  if (node.name === 'element' && isXsdNamespace(nameIn(node, ref).namespace))
    becomeWildcard(node, XSD_NAMESPACE, 'skip');
}

/** Makes an element reference a wildcard that occurs as often. */
export function becomeWildcard(node: Draft, namespace: string, process: 'lax' | 'skip'): void {
  node.name = 'any';
  node.attributes = node.attributes.filter(({ name }) => name.endsWith('Occurs'));
  node.set('namespace', namespace || '##local').set('processContents', process);
}

/**
 * A SOAP-ENC array names its item type in an attribute that XSD knows nothing of. It becomes a repeated element of that
 * type, and keeps the attribute arrayType as its mark, with any further dimensions as the default.
 */
function mendArray(type: Draft): void {
  const body = type.child('complexContent')?.child('restriction', 'extension');
  const base = body && nameIn(body, body.get('base') ?? '');
  if (!body || base?.name !== 'Array' || !isEncodingNamespace(base.namespace)) return;
  const element = body.subtree().find(({ name }) => name === 'element');
  const stated = statedItem(body.origin);
  type.children = type.children.filter(({ name }) => name === 'annotation');
  if (stated || !element) {
    fillArray(type, element?.get('name') ?? 'item', stated?.type ?? ANY_TYPE, stated?.ranks ?? []);
    return;
  }
  type.append('sequence').children.push(element.set('minOccurs', '0').set('maxOccurs', 'unbounded'));
  type.append('attribute').refer('ref', ARRAY_TYPE);
}

/** Such as xsd:int with `['[]', '[,]']`. The last rank is the array's own, and the others are its items'. */
function statedItem(body: XmlNode): { type: XmlName; ranks: string[] } | undefined {
  for (const node of descendantsOf(body).filter(({ name }) => name === 'attribute')) {
    const text = node.attributes.find(({ name }) => name === 'arrayType' || name === 'itemType')?.value.trim();
    if (text) return { type: nameIn(node, text.split('[')[0]), ranks: text.match(/\[[^[\]]*\]/g)?.slice(0, 32) ?? [] };
  }
  return undefined;
}

function fillArray(type: Draft, name: string, itemType: XmlName, ranks: readonly string[]): void {
  const item = type.append('sequence').append('element', { name, minOccurs: '0', maxOccurs: 'unbounded' });
  if (ranks.length > 1) fillArray(item.append('complexType'), name, itemType, ranks.slice(0, -1));
  else item.refer('type', itemType);
  const rank = ranks.at(-1);
  type
    .append('attribute')
    .refer('ref', ARRAY_TYPE)
    .set('default', rank?.includes(',') ? rank : undefined);
}
