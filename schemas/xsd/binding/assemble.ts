import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';
import { GENERIC_XML_TYPES } from '../../../rosetta/model/generic-xml.js';
import type { Model, TypeNode } from '../../../rosetta/model/types.js';
import { compact, compareText } from '../collections.js';
import { ANY_TYPE } from '../components/built-in-types.js';
import type { Components, Element } from '../components/component.js';
import { nameKey, schemaError } from '../syntax/schema-node.js';
import { Declarations } from './declarations.js';
import { Hierarchy } from './hierarchy.js';
import { Records } from './records.js';
import { SubstitutionGroups } from './substitution.js';
import { attributeDeclaration, needsPrefixes, prefixesOf } from './vocabulary.js';

export function assembleModel(components: Components, rootName: string | undefined): Model {
  const types = new Map<string, TypeNode>(Object.entries(GENERIC_XML_TYPES));
  const hierarchy = new Hierarchy(components.types);
  const declarations = new Declarations(components.elements, hierarchy, types);
  const records = new Records(declarations, new SubstitutionGroups(components), types);
  for (const type of components.types) {
    if (type.key === undefined || type === ANY_TYPE) continue;
    types.set(type.key, type.variety === 'simple' ? type.type : records.recordOf(type));
  }

  const rootElement = rootName === undefined ? undefined : findRoot(components, rootName);
  const root = rootElement
    ? declarations.valueTypeOf([rootElement])
    : records.documentOf(components.globalElements.filter((element) => !element.abstract));
  const xml = compact({
    root: rootElement && declarations.declarationOf(rootElement),
    elements: components.globalElements.map((element) => declarations.declarationOf(element)),
    attributes: components.globalAttributes.map(attributeDeclaration),
    namedTypes: sortedObject(hierarchy.namedTypes()),
    prefixes: prefixesOf(components.schemas),
    needsPrefixes: needsPrefixes(components),
  });
  return { root, types: sortedObject([...types]), xml };
}

const sortedObject = <Value>(entries: [string, Value][]): Record<string, Value> =>
  Object.fromEntries(entries.sort(([left], [right]) => compareText(left, right)));

const MAX_CANDIDATES = 50;

function findRoot({ globalElements, brokenElements, schemas }: Components, wanted: string): Element {
  const exact = globalElements.filter((element) => nameKey(element) === wanted.replace(/^\{\}/, ''));
  const matches = exact.length > 0 ? exact : globalElements.filter((element) => element.name === wanted);
  const [first] = matches;
  if (matches.length === 1) {
    if (!first.abstract) return first;
    const reason = `the root ${wanted} is abstract; name one of its substitutes`;
    throw brokenElements.get(first.node)?.() ?? schemaError(first.node, reason);
  }
  const candidates = (first ? matches : globalElements.filter((element) => !element.abstract)).map(nameKey);
  const more = candidates.length > MAX_CANDIDATES ? ` and ${candidates.length - MAX_CANDIDATES} more` : '';
  const advice =
    candidates.length > 0 ? `use one of ${candidates.slice(0, MAX_CANDIDATES).join(', ')}${more}` : 'there are none';
  const problem = first ? 'names several global elements' : 'is not a global element';
  throw new RosettaError('schema', `the root ${quote(wanted)} ${problem}; ${advice}`, { file: schemas[0].scope.file });
}
