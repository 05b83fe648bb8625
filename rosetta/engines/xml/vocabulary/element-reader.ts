import { listAlternatives } from '../../../content/particles.js';
import { invalid } from '../../../fault.js';
import { ANY_CONTENT } from '../../../model/generic-xml.js';
import { isSimple, resolve, resolveName } from '../../../model/resolve.js';
import type { RecordType, ResolvedType } from '../../../model/types.js';
import type { ElementDeclaration, Wildcard } from '../../../model/xml-notes.js';
import type { PlainObject } from '../../../objects.js';
import { compileSimple } from '../../../simple/compile.js';
import { expandedName } from '../../../xml/names.js';
import { includedText } from '../attachments.js';
import { AttributeReader } from './attribute-reader.js';
import { closeNode, openNode } from './identity.js';
import { prefixesMentioned, prefixesUsed } from './mentions.js';
import { assessAnyContent, compileWildcard, readAnyContent } from './open-content-reader.js';
import type { ReadElement, Readers, Reading } from './reading.js';
import { RecordReader } from './record-reader.js';
import { declarationName } from './retypings.js';
import { readNothing, readSimpleContent } from './text-reader.js';
import { declaredTypeKey, isAnyType, RETYPED_ATTRIBUTE, textField, type Vocabulary } from './vocabulary.js';
import { isXsiAttribute, readXsiNil, readXsiType } from './xsi.js';

/** Compiles a vocabulary's element declarations, each when a document first uses it. */
export class ElementReaders implements Readers {
  private readonly elements = new Map<ElementDeclaration, ReadElement>();
  private readonly records = new Map<RecordType, RecordReader>();
  private readonly noAttributes: AttributeReader;

  constructor(readonly vocabulary: Vocabulary) {
    this.noAttributes = new AttributeReader([], vocabulary);
  }

  element(declaration: ElementDeclaration): ReadElement {
    let read = this.elements.get(declaration);
    if (!read) {
      read = this.compile(declaration);
      this.elements.set(declaration, read);
    }
    return read;
  }

  wildcard(wildcard: Wildcard): ReadElement {
    return compileWildcard(wildcard, this);
  }

  /**
   * For a caller that reads the children itself: how the current element is read, and what its record starts as.
   * Undefined for one that has no children to read, or whose content must be seen whole.
   */
  opening(reading: Reading, declaration: ElementDeclaration): { parts: RecordReader; record: PlainObject } | undefined {
    if (declaration.fixed !== undefined || isNilled(reading, declaration)) return undefined;
    const { model } = this.vocabulary;
    const key = this.substitutedType(reading, declaration);
    const type = this.concrete(key === undefined ? resolve(model, declaration.type) : resolveName(model, key));
    if (type.kind !== 'record' || textField(type)) return undefined;
    return { parts: this.record(type), record: key === undefined ? {} : { $type: key } };
  }

  private concrete(type: ResolvedType): ResolvedType {
    if (type.kind !== 'derived') return type;
    if (type.abstract)
      throw invalid(`${type.base} is abstract; expected xsi:type to name ${listAlternatives(type.subtypes)}`);
    return resolveName(this.vocabulary.model, type.base);
  }

  private record(type: RecordType): RecordReader {
    let reader = this.records.get(type);
    if (!reader) {
      reader = new RecordReader(type, this);
      this.records.set(type, reader);
    }
    return reader;
  }

  // Nearly every element has no attributes and no constraint in scope, and takes the short way.
  private compile(declaration: ElementDeclaration): ReadElement {
    const inFull: ReadElement = (reading) => this.readInFull(reading, declaration);
    if (declaration.identity || isAnyType(declaration.type)) return inFull;
    const { model } = this.vocabulary;
    const declared = resolve(model, declaration.type);
    const constraint = { default: declaration.default, fixed: declaration.fixed };
    if (isSimple(declared)) {
      const codec = compileSimple(model, declared);
      return (reading) => (isOrdinary(reading) ? readSimpleContent(reading, codec, constraint) : inFull(reading));
    }
    const type = declared.kind === 'derived' && !declared.abstract ? resolveName(model, declared.base) : declared;
    if (type.kind !== 'record') return inFull;
    const record = this.record(type);
    return (reading) => (hasNoXsi(reading) ? record.read(reading, {}, constraint) : inFull(reading));
  }

  private readInFull(reading: Reading, declaration: ElementDeclaration): unknown {
    const node = reading.node || declaration.identity ? openNode(reading) : undefined;
    const value = this.readByXsi(reading, declaration);
    if (!node) return value;
    node.isNillable = declaration.nillable === true && declaration.name !== '';
    reading.node = node.parent;
    closeNode(reading, node, declaration.identity);
    return value;
  }

  private readByXsi(reading: Reading, declaration: ElementDeclaration): unknown {
    const { vocabulary } = this;
    const isNil = isNilled(reading, declaration);
    const key = this.substitutedType(reading, declaration);
    const declared = resolve(vocabulary.model, declaration.type);
    const actual = key === undefined ? declared : resolveName(vocabulary.model, key);

    if (isAnyType(declaration.type)) {
      return readAnyContent(reading, vocabulary, key, isNil, () => {
        if (key !== undefined) this.readAs(reading, actual, {}, declaration, isNil);
        else if (isNil) readNothing(reading);
        else assessAnyContent(reading, this, declaration);
      });
    }
    if (key === undefined) return this.readAs(reading, declared, {}, declaration, isNil);
    if (isSimple(declared)) return this.readRetyped(reading, declaration, key, isNil);
    return this.readAs(reading, actual, { $type: key }, declaration, isNil);
  }

  /** The key of the type that xsi:type puts in place of the declared one. */
  private substitutedType({ reader }: Reading, declaration: ElementDeclaration): string | undefined {
    const { vocabulary } = this;
    const key = readXsiType(reader, vocabulary);
    const declaredKey = declaredTypeKey(declaration, vocabulary.model);
    if (key === undefined || key === declaredKey) return undefined;
    const declared = resolve(vocabulary.model, declaration.type);
    const isAllowed =
      declared.kind === 'derived'
        ? declared.subtypes.includes(key)
        : (declaredKey === ANY_CONTENT || isSimple(declared)) && vocabulary.mayRetype(declaration, key);
    if (isAllowed) return key;
    const choices = declared.kind === 'derived' ? listAlternatives(declared.subtypes) : undefined;
    throw invalid(
      `xsi:type ${key} may not stand for ${declaredKey ?? 'its type'}${choices ? `; expected ${choices}` : ''}`,
    );
  }

  private readAs(
    reading: Reading,
    named: ResolvedType,
    record: PlainObject,
    declaration: ElementDeclaration,
    isNil: boolean,
  ): unknown {
    const { model } = this.vocabulary;
    const type = this.concrete(named);
    if (type.kind === 'record') {
      return isNil ? this.record(type).readNil(reading, record) : this.record(type).read(reading, record, declaration);
    }
    this.noAttributes.read(reading, record);
    if (!isNil) return readSimpleContent(reading, compileSimple(model, type), declaration);
    readNothing(reading);
    return null;
  }

  /** The value stays of the declared type, so that users' code sees no difference, and the parent keeps the rest. */
  private readRetyped(reading: Reading, declaration: ElementDeclaration, key: string, isNil: boolean): unknown {
    const { reader } = reading;
    const { model } = this.vocabulary;
    const actual = resolveName(model, key);
    const retyping: Record<string, string> = { '': key };
    const keepPrefix = (prefix: string, namespace: string): void => {
      retyping[RETYPED_ATTRIBUTE + declarationName(prefix)] = namespace;
    };
    for (const attribute of actual.kind === 'record' ? reader.attributes : []) {
      if (isXsiAttribute(attribute)) continue;
      retyping[RETYPED_ATTRIBUTE + expandedName(attribute.namespace, attribute.name)] = attribute.value;
      for (const [prefix, namespace] of prefixesMentioned(attribute.value, reader)) keepPrefix(prefix, namespace);
    }
    const mark = reader.mark();
    const read = this.readAs(reading, actual, {}, declaration, isNil);
    reading.retyping = retyping;
    if (isNil) return null;
    // A union would give the text to its first member, and not to the one that xsi:type names.
    if (resolve(model, declaration.type).kind === 'union') {
      return actual.kind === 'record' ? (read as PlainObject)[textField(actual)?.name ?? ''] : read;
    }
    reader.rewind(mark);
    const text = (reader.readText() ?? includedText(reader)) || (declaration.fixed ?? declaration.default ?? '');
    const value = compileSimple(model, declaration.type).parse(text, reader);
    // As an xs:anySimpleType, a QName is only its text.
    if (typeof value === 'string' && text !== '') {
      const codec = this.vocabulary.textCodec(actual);
      for (const [prefix, namespace] of codec ? prefixesUsed(codec, text, reader) : []) keepPrefix(prefix, namespace);
    }
    return value;
  }
}

const isOrdinary = ({ reader, node }: Reading): boolean => reader.attributes.length === 0 && node === undefined;

function hasNoXsi({ reader, node }: Reading): boolean {
  const { attributes } = reader;
  return node === undefined && (attributes.length === 0 || !attributes.some(isXsiAttribute));
}

function isNilled({ reader }: Reading, { nillable, fixed }: ElementDeclaration): boolean {
  const nil = readXsiNil(reader);
  if (nil !== undefined && !nillable) throw invalid('has xsi:nil, but is not nillable');
  if (nil && fixed !== undefined) throw invalid('has a fixed value, so it may not be nil');
  return nil === true;
}
