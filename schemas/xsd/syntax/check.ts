import { quote } from '../../../rosetta/fault.js';
import { getOwn } from '../../../rosetta/objects.js';
import { expandedName, isBlank, XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';
import { NAME } from './attribute-rules.js';
import { readAnnotation } from './documentation.js';
import { GRAMMAR, type Production, type Slot } from './grammar.js';
import { collapse, errorAt, type SchemaNode, type SchemaScope, schemaError } from './schema-node.js';
import { appliesToXsd10, isXsd11, needsXsd11 } from './versioning.js';

type OpenNode = { -readonly [Key in keyof SchemaNode]: SchemaNode[Key] } & { children: SchemaNode[] };

/** What an element or attribute with `ref` takes from its declaration. */
const DECLARATION_PARTS = 'name type form nillable block simpleType complexType unique key keyref'.split(' ');

/** Checks a schema document against XSD's grammar. One without a namespace takes on `includedInto`. */
export function checkSchema(xml: XmlNode, file: string, includedInto = ''): SchemaNode {
  if (xml.name !== 'schema' || xml.namespace !== XSD_NAMESPACE) {
    const found = expandedName(xml.namespace, xml.name);
    throw errorAt(file, xml, `expected a schema element in the namespace ${XSD_NAMESPACE}, found ${found}`);
  }
  const defaults = checkAttributes(xml, GRAMMAR.schema, file);
  const namespace = defaults.targetNamespace || includedInto;
  const chameleon = !defaults.targetNamespace && namespace !== '';
  return checkNode(xml, GRAMMAR.schema, { file, namespace, chameleon, defaults });
}

function checkNode(xml: XmlNode, production: Production, scope: SchemaScope, parent?: SchemaNode): SchemaNode {
  const attributes = checkAttributes(xml, production, scope.file);
  const node: OpenNode = { kind: xml.name, attributes, children: [], parent, doc: undefined, scope, xml };
  if (!isBlank(xml.text)) {
    throw schemaError(node, `xs:${node.kind} may not hold text, found ${quote(collapse(xml.text))}`);
  }
  checkChildren(node, production.children ?? []);
  checkCombination(node, production);
  return node;
}

function checkAttributes(xml: XmlNode, production: Production, file: string): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const { namespace, name, value } of xml.attributes) {
    if (namespace !== '' && namespace !== XSD_NAMESPACE) continue;
    const rule = name === 'id' ? NAME : getOwn(production.attributes, name);
    if (!rule || namespace) throw errorAt(file, xml, unknownAttribute(xml, expandedName(namespace, name), production));
    const text = rule.verbatim ? value : collapse(value);
    if (!rule.test(text)) {
      const isHeadList = name === 'substitutionGroup' && text.includes(' ');
      const reason = `expected ${rule.expectation} as the ${name} of xs:${xml.name}, found ${quote(text)}`;
      throw errorAt(file, xml, isHeadList ? needsXsd11('a substitutionGroup with several heads') : reason);
    }
    attributes[name] = text;
  }
  const missing = production.required?.find((name) => attributes[name] === undefined);
  if (missing) throw errorAt(file, xml, `xs:${xml.name} needs the attribute ${missing} here`);
  return attributes;
}

function unknownAttribute(xml: XmlNode, name: string, production: Production): string {
  if (isXsd11('attributes', name) || isXsd11('attributes', `${xml.name}/${name}`)) {
    return needsXsd11(`the attribute ${name} of xs:${xml.name}`);
  }
  const allowed = [...Object.keys(production.attributes), 'id'].join(', ');
  return `xs:${xml.name} may not have the attribute ${name} here; it may have ${allowed}`;
}

function checkChildren(node: OpenNode, slots: readonly Slot[]): void {
  const isTopLevel = node.kind === 'schema' || node.kind === 'redefine';
  let next = 0;
  for (const [index, child] of node.xml.children.filter(appliesToXsd10).entries()) {
    const name = child.namespace === XSD_NAMESPACE ? child.name : '';
    if (name === 'annotation' && (index === 0 || isTopLevel)) {
      node.doc = readAnnotation(child, node.scope.file);
      continue;
    }
    const place = slots.findIndex((slot, position) => position >= next && slot.productions.has(name));
    if (place < 0) throw errorAt(node.scope.file, child, unexpectedChild(node, child, slots.slice(next)));
    const { productions, repeats } = slots[place];
    node.children.push(checkNode(child, GRAMMAR[productions.get(name) ?? name], node.scope, node));
    next = repeats ? place : place + 1;
  }
  const unfilled = slots.find((slot) => slot.required && !node.children.some(({ kind }) => slot.productions.has(kind)));
  if (unfilled) throw schemaError(node, `xs:${node.kind} needs a child: ${namesOf([unfilled])}`);
}

const namesOf = (slots: readonly Slot[]): string =>
  slots.flatMap((slot) => [...slot.productions.keys()].map((name) => `xs:${name}`)).join(', ');

function unexpectedChild(parent: SchemaNode, child: XmlNode, remaining: readonly Slot[]): string {
  const isXsd = child.namespace === XSD_NAMESPACE;
  const found = isXsd ? `xs:${child.name}` : expandedName(child.namespace, child.name);
  if (isXsd && isXsd11('elements', child.name)) return needsXsd11(found);
  if (parent.kind === 'all' && (found === 'xs:any' || found === 'xs:group')) return needsXsd11(`${found} in xs:all`);
  if (found === 'xs:annotation') return `xs:annotation may come only once, and first, in xs:${parent.kind}`;
  return `${found} is not allowed at this point of xs:${parent.kind}; expected ${namesOf(remaining) || 'nothing more'}`;
}

function checkCombination(node: SchemaNode, { exclusive = [], needsOneOf }: Production): void {
  const hasAttribute = (name: string): boolean => node.attributes[name] !== undefined;
  const has = (name: string): boolean => hasAttribute(name) || node.children.some(({ kind }) => kind === name);
  const refuse = (first: string, second: string): never => {
    throw schemaError(node, `xs:${node.kind} may not have both ${first} and ${second}; remove one of them`);
  };

  if (needsOneOf && !needsOneOf.some(has)) throw schemaError(node, `xs:${node.kind} needs ${needsOneOf.join(' or ')}`);
  for (const names of exclusive) {
    const [first, second] = names.filter(has);
    if (second) refuse(first, second);
  }
  if (!hasAttribute('ref')) return;
  const part = DECLARATION_PARTS.find(has) ?? (node.kind === 'element' && ['default', 'fixed'].find(has));
  if (part) refuse('ref', part);
}
