import { leavesByField } from '../../../content/particles.js';
import { invalid, within } from '../../../fault.js';
import type { XmlElement } from '../../../model/generic-xml.js';
import { resolve } from '../../../model/resolve.js';
import type { Field, RecordType } from '../../../model/types.js';
import type { ElementDeclaration, LeafParticle, ValueConstraint } from '../../../model/xml-notes.js';
import { getOwn, type PlainObject } from '../../../objects.js';
import { compileSimple } from '../../../simple/compile.js';
import { expandedName, splitExpandedName } from '../../../xml/names.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { isBase64, writeAttached } from '../attachments.js';
import { declarePrefix, forEach, writeGenericElement, writeNamedAttribute } from './generic-writer.js';
import { Retypings, type WriteElement } from './retypings.js';
import { formatContent } from './text-writer.js';
import { isMixed, textField, type Vocabulary } from './vocabulary.js';
import { isXsiAttribute } from './xsi.js';

export interface Writers {
  readonly vocabulary: Vocabulary;
  element(declaration: ElementDeclaration): WriteElement;
}

type WriteField = (writer: XmlWriter, value: unknown, retypings?: Retypings) => void;

interface FieldSlot {
  readonly field: Field;
  /** Reading it from a record that lacks it would find something on Object.prototype. */
  readonly isInheritedName: boolean;
  write: WriteField | undefined;
}

/** Writes accepted records of one complex type into an element whose start tag is open. */
export class RecordWriter {
  private readonly attributes: FieldSlot[];
  private readonly children: FieldSlot[];
  private readonly leaves: Map<string, Map<string, LeafParticle[]>>;
  private readonly text: Field | undefined;
  private readonly openAttributes: string | undefined;
  private readonly isMixed: boolean;

  constructor(
    type: RecordType,
    private readonly writers: Writers,
  ) {
    const withRole = (...roles: string[]): FieldSlot[] =>
      type.fields
        .filter((field) => roles.includes(field.xml?.role ?? ''))
        .map((field) => ({ field, isInheritedName: field.name in Object.prototype, write: undefined }));
    this.attributes = withRole('attribute');
    this.children = withRole('children', 'ordered');
    this.openAttributes = withRole('anyAttribute')[0]?.field.name;
    this.leaves = leavesByField(type.content);
    this.text = textField(type);
    this.isMixed = type.fields.some((field) => isMixed(writers.vocabulary.model, field));
  }

  hasAttributes(record: PlainObject): boolean {
    const open = this.openAttributes === undefined ? undefined : getOwn(record, this.openAttributes);
    return (
      this.attributes.some(({ field }) => getOwn(record, field.name) !== undefined) ||
      Object.keys(open ?? {}).some((key) => !key.startsWith(DECLARATION))
    );
  }

  writeAttributes(writer: XmlWriter, record: PlainObject): void {
    const open = this.openAttributes === undefined ? undefined : getOwn(record, this.openAttributes);
    if (open !== undefined) this.writeOpenAttributes(writer, open as Record<string, string>);
    this.writeFields(writer, this.attributes, record, undefined);
  }

  writeContent(writer: XmlWriter, record: PlainObject, constraint: ValueConstraint): void {
    const { text } = this;
    if (text === undefined || record.$nil === true) {
      if (this.isMixed) writer.keepSpace();
      const retypings =
        record.$types === undefined ? undefined : new Retypings(record.$types as Record<string, string>);
      this.writeFields(writer, this.children, record, retypings);
      retypings?.checkAllUsed();
    }
    if (text === undefined || record[text.name] === undefined) return;
    try {
      if (record.$nil === true) throw invalid('a nil element may have no content');
      const { model } = this.writers.vocabulary;
      if (isBase64(resolve(model, text.type)) && writeAttached(writer, record[text.name])) return;
      const codec = compileSimple(model, text.type);
      writer.text(formatContent(codec, record[text.name], writer, constraint));
    } catch (error) {
      throw within(error, text.name);
    }
  }

  private writeFields(
    writer: XmlWriter,
    slots: FieldSlot[],
    record: PlainObject,
    retypings: Retypings | undefined,
  ): void {
    for (const slot of slots) {
      const { name } = slot.field;
      const value = slot.isInheritedName ? getOwn(record, name) : record[name];
      if (value === undefined) continue;
      try {
        slot.write ??= this.compileField(slot.field);
        slot.write(writer, value, retypings);
      } catch (error) {
        throw within(error, name);
      }
    }
  }

  private writeOpenAttributes(writer: XmlWriter, attributes: Record<string, string>): void {
    const entries = Object.entries(attributes);
    const isDeclaration = ([key]: [string, string]): boolean => key.startsWith(DECLARATION);
    const field = this.openAttributes as string;
    forEach(field, entries.filter(isDeclaration), (key, text) =>
      declarePrefix(writer, key.slice(DECLARATION.length), text),
    );
    forEach(
      field,
      entries.filter((entry) => !isDeclaration(entry)),
      (key, text) => {
        const isDeclared = ({ field: { xml } }: FieldSlot): boolean =>
          xml?.role === 'attribute' && expandedName(xml.namespace, xml.name) === key;
        if (this.attributes.some(isDeclared) || isXsiAttribute(splitExpandedName(key))) {
          throw invalid('this attribute has a place of its own in the value');
        }
        writeNamedAttribute(writer, key, text);
      },
    );
  }

  compileField({ name, type, xml }: Field): WriteField {
    if (xml?.role === 'attribute') {
      const codec = compileSimple(this.writers.vocabulary.model, type);
      return (writer, value) => writer.attribute(xml.namespace, xml.name, codec.format(value, writer));
    }
    if (xml?.role === 'ordered') return eachItem(name, this.compileOrderedItem(name));
    const write = this.compileLeaf(name, '');
    if (xml?.role === 'children' && xml.repeated) return eachItem(name, write);
    return (writer, value, retypings) => write(writer, value, retypings?.take(name, -1));
  }

  private compileOrderedItem(field: string): WriteElement {
    const options = new Map<string, WriteElement>();
    return (writer, item, retyping) => {
      if (typeof item === 'string') return writer.text(item);
      const [[option, value]] = Object.entries(item as PlainObject);
      try {
        if (!options.has(option)) options.set(option, this.compileLeaf(field, option));
        options.get(option)?.(writer, value, retyping);
      } catch (error) {
        throw within(error, option);
      }
    };
  }

  private compileLeaf(field: string, option: string): WriteElement {
    const element = this.declarationOf(field, option);
    return element
      ? this.writers.element(element)
      : (writer, value) => writeGenericElement(writer, value as XmlElement);
  }

  /** Undefined for a wildcard. */
  declarationOf(field: string, option: string): ElementDeclaration | undefined {
    const leaves = this.leaves.get(field)?.get(option) ?? [];
    const elements = leaves.flatMap((leaf) => (leaf.kind === 'element' ? [leaf.element] : []));
    // Where one of several declarations has a default, empty text cannot be trusted to come back.
    return elements.find((element) => element.default !== undefined) ?? elements[0];
  }
}

const DECLARATION = 'xmlns:';

function eachItem(field: string, write: WriteElement): WriteField {
  return (writer, value, retypings) => {
    const items = value as unknown[];
    let index = 0;
    try {
      for (; index < items.length; index++) write(writer, items[index], retypings?.take(field, index));
    } catch (error) {
      throw within(error, index);
    }
  };
}
