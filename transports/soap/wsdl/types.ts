import { isDeepStrictEqual } from 'node:util';
import { leavesOf } from '../../../rosetta/content/particles.js';
import { RosettaError } from '../../../rosetta/error.js';
import { resolve } from '../../../rosetta/model/resolve.js';
import type { Model, RecordType } from '../../../rosetta/model/types.js';
import type { XmlName, XmlVocabulary } from '../../../rosetta/model/xml-notes.js';
import { expandedName, XML_NAMESPACE, XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { Omission } from '../../../schemas/generate/generated.js';
import { naturalSchema } from '../../../schemas/generate/xsd/natural/index.js';
import { builtIn, namespacesIn, type XsdNode, xs } from '../../../schemas/generate/xsd/nodes.js';
import { vocabularySchemas } from '../../../schemas/generate/xsd/vocabulary/index.js';
import { entryOf } from '../../../schemas/xsd/collections.js';
import { isSpread, VALUE } from '../operations/wrapping.js';

export interface WrapperElement {
  readonly name: string;
  readonly model: Model | undefined;
}

export interface WsdlTypes {
  /** One for each namespace, each after those that it imports where that can be. */
  readonly schemas: readonly XsdNode[];
  readonly omissions: readonly Omission[];
}

const REFERENCES = new Set(['type', 'base', 'ref', 'itemType', 'memberTypes', 'refer']);

const targetOf = (schema: XsdNode): string => String(schema.attributes.targetNamespace ?? '');

const wrapper = (name: string, content: XsdNode): XsdNode => xs('element', { name }, xs('complexType', {}, content));

/** The schemas for the wrappers of a service's requests and replies, and for all that they hold. */
export function typesFor(wrappers: readonly WrapperElement[], namespace: string): WsdlTypes {
  const roots = wrappers.flatMap(({ name, model }) => (model && !model.xml ? [{ name, model: asWrapper(model) }] : []));
  // Describing escaped strings would turn every string into an object for other tools.
  const natural = naturalSchema(roots, { namespace, plain: true });
  const models = new Set(wrappers.flatMap(({ model }) => (model?.xml ? [model] : [])));
  const vocabularies = [...models].map((model) => vocabularySchemas(model, model.xml as XmlVocabulary));
  const others = wrappers.flatMap(({ name, model }) => {
    if (!model) return wrapper(name, xs('sequence', {}, openValue()));
    return model.xml ? wrapper(name, documentOf(model, model.xml)) : [];
  });
  const own = xs('schema', { targetNamespace: namespace }, others);
  const schemas = merged(
    [...vocabularies.flatMap((each) => each.schemas), withSequences(natural.schema), own],
    namespace,
  );
  return {
    schemas: schemas.map(withImports),
    omissions: [natural, ...vocabularies].flatMap(({ omissions }) => omissions),
  };
}

const openValue = (): XsdNode => xs('element', { name: VALUE, type: builtIn('anyType'), minOccurs: 0, nillable: true });

/**
 * Any payload but an object is the wrapper's one child, and the value of a choice with one option has just that shape.
 * As a field, a list would repeat the child.
 */
function asWrapper(model: Model): Model {
  return isSpread(model) ? model : { ...model, root: { kind: 'choice', options: [{ name: VALUE, type: model.root }] } };
}

/** Tools take a wrapper's children for parameters only if they are a sequence, which a choice of one is. */
function withSequences(schema: XsdNode): XsdNode {
  const inWrapper = (node: XsdNode, path: readonly string[]): XsdNode => {
    if (path.length === 0)
      return node.name === 'choice' && node.children.length === 1 ? { ...node, name: 'sequence' } : node;
    return node.name === path[0]
      ? { ...node, children: node.children.map((child) => inWrapper(child, path.slice(1))) }
      : node;
  };
  return inWrapper(schema, ['schema', 'element', 'complexType']);
}

function documentOf(model: Model, { root }: XmlVocabulary): XsdNode {
  const leaves = root ? [] : leavesOf((resolve(model, model.root) as RecordType).content);
  const elements: XmlName[] = root ? [root] : leaves.flatMap((leaf) => (leaf.kind === 'element' ? [leaf.element] : []));
  const references = elements.map(({ namespace, name }) => xs('element', { ref: { namespace, name } }));
  return xs(references.length > 1 ? 'choice' : 'sequence', {}, references);
}

/** Operations may load the same XSD separately, and a WSDL can define each name only once. */
function merged(schemas: readonly XsdNode[], own: string): XsdNode[] {
  const byNamespace = new Map<string, { attributes: XsdNode['attributes']; definitions: Map<string, XsdNode> }>();
  for (const schema of schemas) {
    const namespace = targetOf(schema);
    if (namespace === XML_NAMESPACE && schema.children.length === 0) continue;
    const { attributes, definitions } = entryOf(byNamespace, namespace, () => ({ ...schema, definitions: new Map() }));
    if (namespace === own && attributes.elementFormDefault) {
      throw new RosettaError('config', `the namespace ${own} is an XSD's; give the connector another`);
    }
    for (const definition of schema.children) {
      const name = expandedName(namespace, String(definition.attributes.name));
      const key = `${definition.name.replace(/^(simple|complex)T/, 't')} ${name}`;
      if (
        !isDeepStrictEqual(
          entryOf(definitions, key, () => definition),
          definition,
        )
      ) {
        throw new RosettaError('schema', `the operations define the ${key} in two ways, which one WSDL cannot say`);
      }
    }
  }
  return [...byNamespace.values()].map(({ attributes, definitions }) =>
    xs('schema', attributes, [...definitions.values()]),
  );
}

function withImports(schema: XsdNode): XsdNode {
  const used = [...namespacesIn(schema, (attribute) => REFERENCES.has(attribute))];
  const foreign = used.filter((namespace) => namespace !== XSD_NAMESPACE && namespace !== targetOf(schema));
  const imports = foreign.map((namespace) => xs('import', { namespace: namespace || undefined }));
  return xs('schema', schema.attributes, imports, schema.children);
}
