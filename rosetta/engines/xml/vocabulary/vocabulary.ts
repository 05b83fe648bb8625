import { ANY_CONTENT } from '../../../model/generic-xml.js';
import { isSimple, resolve } from '../../../model/resolve.js';
import type { Field, Model, RecordType, TypeNode } from '../../../model/types.js';
import type {
  AttributeDeclaration,
  ElementDeclaration,
  NamedType,
  XmlName,
  XmlVocabulary,
} from '../../../model/xml-notes.js';
import { getOwn } from '../../../objects.js';
import { compileSimple } from '../../../simple/compile.js';
import type { SimpleCodec } from '../../../simple/simple-codec.js';
import { expandedName } from '../../../xml/names.js';

const keyOf = ({ namespace, name }: XmlName): string => expandedName(namespace, name);

/** A model from XSD, with its global components indexed by name. */
export class Vocabulary {
  readonly notes: XmlVocabulary;
  private readonly elements: Map<string, ElementDeclaration>;
  private readonly attributes: Map<string, AttributeDeclaration>;
  private readonly typeKeys: Map<string, string>;

  constructor(readonly model: Model) {
    this.notes = model.xml as XmlVocabulary;
    this.elements = new Map(this.notes.elements.map((element) => [keyOf(element), element]));
    this.attributes = new Map(this.notes.attributes.map((attribute) => [keyOf(attribute), attribute]));
    this.typeKeys = new Map(Object.entries(this.notes.namedTypes).map(([key, type]) => [keyOf(type), key]));
  }

  element(name: XmlName): ElementDeclaration | undefined {
    return this.elements.get(keyOf(name));
  }

  attribute(name: XmlName): AttributeDeclaration | undefined {
    return this.attributes.get(keyOf(name));
  }

  typeKey(name: XmlName): string | undefined {
    return this.typeKeys.get(keyOf(name));
  }

  namedType(key: string): NamedType | undefined {
    return getOwn(this.notes.namedTypes, key);
  }

  /** The codec of a simple type, or of a record's simple content. */
  textCodec(node: TypeNode): SimpleCodec | undefined {
    const type = resolve(this.model, node);
    if (isSimple(type)) return compileSimple(this.model, type);
    const text = type.kind === 'record' ? textField(type) : undefined;
    return text && compileSimple(this.model, text.type);
  }

  /** Whether xsi:type may name this type on an element whose declared type is simple or xs:anyType. */
  mayRetype(element: ElementDeclaration, key: string): boolean {
    if (this.namedType(key)?.abstract) return false;
    const declared = declaredTypeKey(element, this.model);
    const blocked = element.block ?? [];
    const members = blocked.includes('restriction') ? [] : this.membersOf(element.type);
    let ancestor: string | undefined = key;
    while (ancestor !== undefined) {
      if (ancestor === declared || members.includes(ancestor)) return true;
      const type = this.namedType(ancestor);
      if (blocked.includes(type?.derivation ?? 'restriction')) return false;
      ancestor = type?.base;
    }
    return false;
  }

  private membersOf(type: TypeNode): readonly string[] {
    if (type.kind === 'ref') return this.namedType(type.name)?.members ?? [];
    if (type.kind !== 'union') return [];
    return type.members.flatMap((member) => [
      ...(member.kind === 'ref' ? [member.name] : []),
      ...this.membersOf(member),
    ]);
  }
}

export const textField = (type: RecordType): Field | undefined =>
  type.fields.find((field) => field.xml?.role === 'text');

export const isAnyType = (type: TypeNode): boolean => type.kind === 'ref' && type.name === ANY_CONTENT;

/** The key of an element's declared type, if it has one. */
export function declaredTypeKey({ type }: ElementDeclaration, model: Model): string | undefined {
  const resolved = resolve(model, type);
  if (resolved.kind === 'derived') return resolved.base;
  return type.kind === 'ref' ? type.name : undefined;
}

export function isMixed(model: Model, field: Field): boolean {
  const list = field.xml?.role === 'ordered' ? resolve(model, field.type) : undefined;
  const item = list?.kind === 'list' ? resolve(model, list.item) : undefined;
  return item?.kind === 'choice' && item.text === true;
}

/** A child's key in its parent's `$types`. The index is -1 outside a list. */
export const retypingKey = (field: string, index: number): string => (index < 0 ? field : `${field}[${index}]`);

/** Between a child's key in `$types` and the name of an attribute that its xsi:type gives it. */
export const RETYPED_ATTRIBUTE = '/@';
