import { leavesOf } from '../../rosetta/content/particles.js';
import type { Model, RecordType, TypeNode } from '../../rosetta/model/types.js';
import type { ElementDeclaration, XmlName, XmlVocabulary } from '../../rosetta/model/xml-notes.js';
import type { XmlNode } from '../../rosetta/xml/tree.js';
import { compact } from '../xsd/collections.js';
import type { Definition } from './definitions.js';
import { EncodedModel } from './encoded/model.js';
import { attributeOf, flaw, placedReason } from './nodes.js';
import type { Draft } from './schemas/draft.js';
import { MESSAGE_NAMESPACE, type SchemaSet } from './schemas/schema-set.js';
import type { Layout, Part, Root, WsdlDescription } from './types.js';

/** To be called once the schemas have been compiled. */
export type Later<Value> = () => Value;

/** Some parts of a message, which together are one value. */
export interface PartList {
  readonly typeName: string;
  readonly message: Definition;
  readonly parts: readonly XmlNode[];
  readonly use: Layout['use'];
}

interface BodyValue extends Layout {
  readonly root: Root;
  readonly elements: readonly XmlName[];
}

const isElementPart = (part: XmlNode): boolean => attributeOf(part, 'element') !== undefined;
const bareName = ({ namespace, name }: XmlName): XmlName => ({ namespace, name });

/** Gives messages their types. Each is first a complex type with a child for each part, compiled with the schemas. */
export class Values {
  private model!: Model;
  private encoded!: EncodedModel;
  /** The types of messages that are a value's own type, and not only a way to its element. */
  private readonly kept = new Set<string>();

  constructor(private readonly schemas: SchemaSet) {}

  body(list: PartList, style: 'document' | 'rpc', wrapper: XmlName): Later<BodyValue> {
    const isRpc = style === 'rpc';
    // An element says exactly what its XML is, whatever the binding claims.
    const use = !isRpc && list.parts.some(isElementPart) ? 'literal' : list.use;
    const type = this.declare(list, isRpc && !list.parts.some(isElementPart) ? 'all' : 'sequence');
    return () => {
      const { key, children } = this.compiled(type);
      const [first] = children;
      if (!isRpc && children.length === 1 && isElementPart(list.parts[0])) {
        return { use, element: bareName(first), elements: [bareName(first)], root: literalRoot(first) };
      }
      const own: TypeNode = { kind: 'ref', name: key };
      if (use === 'literal') this.kept.add(key);
      const root = use === 'literal' ? literalRoot({ ...wrapper, type: own }) : { type: this.encoded.add(own) };
      return compact({
        use,
        element: wrapper,
        isSpread: !isRpc,
        elements: isRpc ? [wrapper] : children.map(bareName),
        root,
      });
    };
  }

  /** A header block or a fault's detail. `namespace` is for a part that has only a type. */
  part(list: PartList, name: string, namespace = ''): Later<Part<Root>> {
    const { message, parts } = list;
    if (parts.length !== 1) {
      throw flaw(
        placedReason(
          message.file,
          message.xml,
          `expected one part for ${name} in ${message.name}, found ${parts.length}`,
        ),
      );
    }
    const type = this.declare(list, 'sequence');
    return () => {
      const [child] = this.compiled(type).children;
      if (!child) throw flaw(`the element of ${name} is abstract`);
      const element = isElementPart(parts[0]) ? child : { ...child, namespace };
      const model =
        list.use === 'literal' ? literalRoot(element) : { type: this.encoded.add(literalRoot(element).type) };
      return { name, use: list.use, element: bareName(element), model };
    };
  }

  compile(root: string | undefined): void {
    this.model = this.schemas.compile(root);
    this.encoded = new EncodedModel(this.model);
  }

  /** The tables of types, once every value has been asked for. */
  tables(): Pick<WsdlDescription, 'model' | 'encodedTypes' | 'encoding'> {
    const xml = this.model.xml as XmlVocabulary;
    const isOurs = (key: string): boolean => xml.namedTypes[key]?.namespace === MESSAGE_NAMESPACE;
    const types = Object.entries(this.model.types).filter(([key]) => !isOurs(key) || this.kept.has(key));
    const namedTypes = Object.entries(xml.namedTypes).filter(([key]) => !isOurs(key));
    const namespaces = new Set(
      [...xml.elements, ...namedTypes.map(([, type]) => type)].map(({ namespace }) => namespace),
    );
    const prefixes = Object.entries(xml.prefixes).filter(
      ([namespace, prefix]) => namespaces.has(namespace) && prefix !== 'own',
    );
    const model = {
      root: this.model.root,
      types: Object.fromEntries(types.map(([key, type]) => [key, allowingBlanks(type)])),
      xml: { ...xml, namedTypes: Object.fromEntries(namedTypes), prefixes: Object.fromEntries(prefixes) },
    };
    return { model, ...this.encoded.tables() };
  }

  private declare({ typeName, message, parts }: PartList, order: 'all' | 'sequence'): Draft {
    const type = this.schemas.addMessageType(typeName, message);
    const group = type.append(order);
    for (const part of parts) {
      const element = group.append('element', {}, part);
      if (isElementPart(part)) element.set('ref', attributeOf(part, 'element'));
      else element.set('name', attributeOf(part, 'name')).set('type', attributeOf(part, 'type'));
    }
    return type;
  }

  private compiled(type: Draft): { key: string; children: ElementDeclaration[] } {
    const reason = this.schemas.salvage.dropped.get(type);
    if (reason !== undefined) throw flaw(reason);
    const key = type.get('name') as string;
    const leaves = leavesOf((this.model.types[key] as RecordType).content);
    return { key, children: leaves.flatMap((leaf) => (leaf.kind === 'element' ? [leaf.element] : [])) };
  }
}

const literalRoot = (element: ElementDeclaration): Root => ({
  type: element.nillable ? { kind: 'nullable', type: element.type } : element.type,
  element,
});

/** XSD forbids even white space in an element without content, but every toolkit that indents writes some. */
function allowingBlanks(type: TypeNode): TypeNode {
  const isEmpty = type.kind === 'record' && !type.content && type.fields.every(({ xml }) => xml && xml.role !== 'text');
  return isEmpty ? { ...type, content: { kind: 'sequence', items: [] } } : type;
}
