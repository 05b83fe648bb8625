import { describe, invalid, within } from '../../../fault.js';
import type { XmlContent } from '../../../model/generic-xml.js';
import { isSimple, resolve, resolveName } from '../../../model/resolve.js';
import type { RecordType } from '../../../model/types.js';
import type { ElementDeclaration } from '../../../model/xml-notes.js';
import { getOwn, type PlainObject } from '../../../objects.js';
import { compileSimple } from '../../../simple/compile.js';
import { XSI_NAMESPACE } from '../../../xml/names.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { isBase64, writeAttached } from '../attachments.js';
import { declarePrefix, writeGenericContent, writeNamedAttribute } from './generic-writer.js';
import { RecordWriter, type Writers } from './record-writer.js';
import { declaredPrefix, type Retyping, type WriteElement } from './retypings.js';
import { formatContent } from './text-writer.js';
import { isAnyType, type Vocabulary } from './vocabulary.js';

/** Compiles a vocabulary's element declarations, each when a value first uses it. It is given accepted values. */
export class ElementWriters implements Writers {
  private readonly records = new Map<RecordType, RecordWriter>();
  private readonly contents = new Map<ElementDeclaration, WriteElement>();

  constructor(readonly vocabulary: Vocabulary) {}

  element(declaration: ElementDeclaration): WriteElement {
    const { namespace, name, type } = declaration;
    const content = this.content(declaration);
    const isOpen = isAnyType(type);
    return (writer, value, retyping) => {
      writer.start(namespace, name, isOpen ? this.prefixBeside(writer, namespace, value) : undefined);
      content(writer, value, retyping);
      writer.end();
    };
  }

  /** Writes a value into an element whose start tag is open. */
  content(declaration: ElementDeclaration): WriteElement {
    let write = this.contents.get(declaration);
    if (!write) {
      write = this.compileContent(declaration);
      this.contents.set(declaration, write);
    }
    return write;
  }

  private compileContent(declaration: ElementDeclaration): WriteElement {
    const { model } = this.vocabulary;
    const type = resolve(model, declaration.type);
    const constraint = { default: declaration.default, fixed: declaration.fixed };
    if (isSimple(type)) {
      const codec = compileSimple(model, type);
      const mayAttach = isBase64(type);
      return (writer, value, retyping) => {
        if (retyping !== undefined) this.writeRetyped(writer, declaration, value, retyping);
        else if (value === null) writeNil(writer);
        else if (!mayAttach || !writeAttached(writer, value))
          writer.text(formatContent(codec, value, writer, constraint));
      };
    }
    if (isAnyType(declaration.type)) return withoutRetyping((writer, value) => this.writeAnyContent(writer, value));
    const base = this.record((type.kind === 'derived' ? resolveName(model, type.base) : type) as RecordType);
    return withoutRetyping((writer, value) => {
      const record = value as PlainObject | null;
      const key = type.kind === 'derived' ? (record?.$type as string | undefined) : undefined;
      if (record === null) return this.writeNullRecord(writer, declaration);
      const actual = key === undefined ? base : this.record(resolveName(model, key) as RecordType);
      actual.writeAttributes(writer, record);
      if (key !== undefined) this.writeType(writer, key);
      if (record.$nil !== undefined) writeNilRecord(writer, record, key !== undefined || actual.hasAttributes(record));
      actual.writeContent(writer, record, constraint);
    });
  }

  record(type: RecordType): RecordWriter {
    let writer = this.records.get(type);
    if (!writer) {
      writer = new RecordWriter(type, this);
      this.records.set(type, writer);
    }
    return writer;
  }

  private writeNullRecord(writer: XmlWriter, { type }: ElementDeclaration): void {
    const { model } = this.vocabulary;
    const declared = resolve(model, type);
    const record = (declared.kind === 'derived' ? resolveName(model, declared.base) : declared) as RecordType;
    const required = record.fields.find((field) => field.xml?.role === 'attribute' && !field.optional)?.name;
    const needed = declared.kind === 'derived' && declared.abstract ? '$type' : required;
    if (needed)
      throw invalid(`even a nil element needs its ${needed}; give { $nil: true, ${needed}: ... } in place of null`);
    writeNil(writer);
  }

  private writeType(writer: XmlWriter, key: string): void {
    const type = this.vocabulary.namedType(key);
    if (!type) throw within(invalid(`expected the name of a type in the schema, found ${describe(key)}`), '$type');
    writer.attribute(XSI_NAMESPACE, 'type', writer.qualify(type.namespace, type.name));
  }

  private writeAnyContent(writer: XmlWriter, value: unknown): void {
    if (value === null) writeNil(writer);
    else if (typeof value === 'string') writer.text(value);
    else {
      const { $type } = value as XmlContent;
      writeGenericContent(writer, value as XmlContent, () => $type !== undefined && this.writeType(writer, $type));
    }
  }

  private writeRetyped(writer: XmlWriter, declaration: ElementDeclaration, value: unknown, retyping: Retyping): void {
    const { model } = this.vocabulary;
    for (const [name, text] of retyping.attributes) {
      const prefix = declaredPrefix(name);
      if (prefix !== undefined) declarePrefix(writer, prefix, text);
    }
    this.writeType(writer, retyping.type);
    for (const [name, text] of retyping.attributes) {
      if (declaredPrefix(name) === undefined) writeNamedAttribute(writer, name, text);
    }
    const isUnion = resolve(model, declaration.type).kind === 'union';
    const member = isUnion ? this.vocabulary.textCodec({ kind: 'ref', name: retyping.type }) : undefined;
    const codec = member ?? compileSimple(model, declaration.type);
    if (value === null) writeNil(writer);
    else writer.text(formatContent(codec, codec.accept(value, true), writer, declaration));
  }

  /** A prefix for the element itself, where its usual one is among those that its open content declares otherwise. */
  prefixBeside(writer: XmlWriter, namespace: string, value: unknown): string | undefined {
    const declared = (value as XmlContent | null)?.namespaces;
    if (!declared || namespace === '') return undefined;
    const usual = getOwn(this.vocabulary.notes.prefixes, namespace);
    const clashes = Object.entries(declared).some(
      ([prefix, other]) =>
        other !== namespace && (prefix === '' || prefix === usual || writer.resolvePrefix(prefix) === namespace),
    );
    if (!clashes) return undefined;
    let prefix = 'ns';
    while (Object.hasOwn(declared, prefix)) prefix += '_';
    return prefix;
  }
}

const writeNil = (writer: XmlWriter): void => writer.attribute(XSI_NAMESPACE, 'nil', 'true');

function writeNilRecord(writer: XmlWriter, record: PlainObject, hasAttributes: boolean): void {
  if (record.$nil !== true) throw within(invalid('expected true or no such property, found false'), '$nil');
  if (!hasAttributes) throw invalid('a nil element without attributes is null');
  writeNil(writer);
}

function withoutRetyping(write: WriteElement): WriteElement {
  return (writer, value, retyping) => {
    if (retyping) throw invalid('`$types` is for simple values; give this one a `$type` property');
    write(writer, value);
  };
}
