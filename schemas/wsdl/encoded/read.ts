import { listAlternatives } from '../../../rosetta/content/particles.js';
import { APACHE_NAMESPACE, isEncodingNamespace } from '../../../rosetta/engines/xml/encoded/encodings.js';
import { codecOf } from '../../../rosetta/engines/xml/encoded/leaf-types.js';
import { LinkedReader } from '../../../rosetta/engines/xml/encoded/linked-reader.js';
import { isId, type Links } from '../../../rosetta/engines/xml/encoded/links.js';
import { isTrue, placed, readLeafText, readNil } from '../../../rosetta/engines/xml/markup.js';
import { readGenericElement } from '../../../rosetta/engines/xml/vocabulary/generic-reader.js';
import { expected, formatPath, invalid, type PathSegment, unsupported, within } from '../../../rosetta/fault.js';
import { isSimple, resolveName } from '../../../rosetta/model/resolve.js';
import type { DerivedType, Field, ListType, RecordType, TypeNode } from '../../../rosetta/model/types.js';
import { getOwn, isPlainObject, type PlainObject, setOwn } from '../../../rosetta/objects.js';
import { checkDepth, type Settings } from '../../../rosetta/options.js';
import { compileSimple } from '../../../rosetta/simple/compile.js';
import type { Conversion } from '../../../rosetta/typed/contract.js';
import type { QName } from '../../../rosetta/values/index.js';
import { expandedName, XSI_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlReader } from '../../../rosetta/xml/reader.js';
import { isEnvelopeAttribute, nextChild } from '../body.js';
import { shaped, statedItemType, statedSizes } from './arrays.js';
import { type EncodedTypes, isRepeated, type Struct } from './types.js';
import { RPC_NAMESPACE } from './write.js';

const ANY: TypeNode = { kind: 'any' };
const QNAME = codecOf('qname');
const MAP = { namespace: APACHE_NAMESPACE, name: 'Map' };
/** Older toolkits still write the drafts' xsi:type and xsi:null. */
const isXsi = (namespace: string): boolean =>
  namespace === XSI_NAMESPACE || /^http:\/\/www\.w3\.org\/(1999|2000\/10)\/XMLSchema-instance$/.test(namespace);

/** Reads one encoded message by its types. What is required, and the lengths of lists, are left to the contract. */
export class ValueReader {
  private readonly path: PathSegment[] = [];

  constructor(
    private readonly reader: XmlReader,
    private readonly links: Links,
    private readonly types: EncodedTypes,
    private readonly rollout: Conversion,
    private readonly settings: Settings,
  ) {}

  /** From an accessor's start tag to its end tag. An array implies the type of items that state none. */
  value(node: TypeNode, impliedType?: QName): unknown {
    const { offset } = this.reader;
    try {
      return this.links.through(() => this.content(node, impliedType));
    } catch (error) {
      throw placed(error, this.reader, offset);
    }
  }

  /** The accessors of an RPC wrapper. The return value comes first, under any name. */
  parameters(type: RecordType, result: string | undefined): PlainObject {
    const { members } = this.types.struct(type);
    const record: PlainObject = {};
    const { reader } = this;
    while (nextChild(reader)) {
      if (reader.namespace === RPC_NAMESPACE) reader.skipTo(reader.depth);
      else {
        const isResult = result !== undefined && Object.keys(record).length === 0 && !members.has(reader.name);
        this.member(type, record, members.get(isResult ? result : reader.name));
      }
    }
    return this.completed(record, members);
  }

  /** Adds the current element to a record. */
  member(type: RecordType, record: PlainObject, field: Field | undefined): void {
    const { name } = field ?? this.reader;
    if (field && isRepeated(field)) {
      if (!Object.hasOwn(record, name)) setOwn(record, name, []);
      const items = record[name] as unknown[];
      items.push(this.at(name, () => this.at(items.length, () => this.value((field.type as ListType).item))));
    } else if (!field && !type.rest) {
      this.meetUnknown(name, type, () => readGenericElement(this.reader));
    } else if (Object.hasOwn(record, name)) {
      throw within(invalid('is given twice').at(this.reader.position()), name);
    } else {
      setOwn(
        record,
        name,
        this.at(name, () => this.value(field?.type ?? ANY)),
      );
    }
  }

  /** To the SOAP encoding, an accessor that is left out is nil. */
  completed(record: PlainObject, members: Struct['members']): PlainObject {
    for (const { name, type, optional } of members.values()) {
      if (!optional && !Object.hasOwn(record, name) && this.types.accessor(type).isNullable) setOwn(record, name, null);
    }
    return record;
  }

  private at<Value>(segment: PathSegment, read: () => Value): Value {
    try {
      checkDepth(this.path.push(segment), this.settings.limits);
      return read();
    } catch (error) {
      throw within(error, segment);
    } finally {
      this.path.pop();
    }
  }

  private content(node: TypeNode, impliedType: QName | undefined): unknown {
    const { reader, types } = this;
    const { type, key, isNullable } = types.accessor(node);
    if (isTrue(this.xsi('nil') ?? this.xsi('null') ?? 'false')) {
      if (!isNullable) throw invalid('is nil, but is not nillable');
      return readNil(reader);
    }
    if (type.kind === 'list' && !type.simple) return this.array(type, key);
    // Peers label simple values loosely, so the WSDL's type goes before their xsi:type.
    if (isSimple(type)) {
      this.attributes(undefined, {});
      return compileSimple(types.model, type).parse(readLeafText(reader), reader);
    }
    if (type.kind === 'record') return this.struct(type, {});
    if (type.kind === 'derived') return this.derived(type, impliedType);
    const implied = impliedType && { namespace: impliedType.namespace, name: impliedType.localName };
    const open = new LinkedReader(reader, this.settings.limits, this.links, true);
    return type.kind === 'map'
      ? this.map(open.value(this.path.length, undefined, MAP))
      : this.rollout.read(open.value(this.path.length, undefined, implied));
  }

  private xsi(local: string): string | undefined {
    return this.reader.attributes.find(({ namespace, name }) => name === local && isXsi(namespace))?.value;
  }

  private derived({ base, subtypes }: DerivedType, impliedType: QName | undefined): PlainObject {
    const { model, notes } = this.types;
    const label = this.xsi('type');
    const stated = label === undefined ? impliedType : (QNAME.parse(label, this.reader) as QName);
    const subtype = subtypes.find((key) => {
      const name = getOwn(notes.names, key);
      return name?.name === stated?.localName && name?.namespace === stated?.namespace;
    });
    return this.struct(resolveName(model, subtype ?? base) as RecordType, subtype ? { $type: subtype } : {});
  }

  private struct(type: RecordType, record: PlainObject): PlainObject {
    const { reader, types } = this;
    const { members, text } = types.struct(type);
    this.attributes(type, record);
    if (text) setOwn(record, text.name, compileSimple(types.model, text.type).parse(readLeafText(reader), reader));
    else while (nextChild(reader)) this.member(type, record, members.get(reader.name));
    return this.completed(record, members);
  }

  private attributes(type: RecordType | undefined, record: PlainObject): void {
    const { reader, types } = this;
    const declared = type ? types.struct(type).attributes : [];
    for (const attribute of reader.attributes) {
      const { namespace, name, value } = attribute;
      const field = declared.find(
        ({ xml }) => xml?.role === 'attribute' && xml.name === name && xml.namespace === namespace,
      );
      if (field) {
        setOwn(
          record,
          field.name,
          this.at(field.name, () => compileSimple(types.model, field.type).parse(value, reader)),
        );
      } else if (
        !(isXsi(namespace) || isEncodingNamespace(namespace) || isId(attribute) || isEnvelopeAttribute(attribute))
      ) {
        this.meetUnknown(`@${expandedName(namespace, name)}`, undefined, () => value);
      }
    }
  }

  private array(type: ListType, key: string | undefined): unknown[] {
    const { reader } = this;
    const { item, dimensions } = this.types.array(type, key);
    const sizes = statedSizes(reader);
    const itemType = statedItemType(reader);
    const items: unknown[] = [];
    this.attributes(undefined, {});
    while (nextChild(reader)) {
      const position = reader.attributes.find(
        ({ namespace, name }) => name === 'position' && isEncodingNamespace(namespace),
      );
      if (position && position.value !== `[${items.length}]`) throw unsupported('sparse arrays are not supported');
      items.push(this.at(items.length, () => this.value(item, itemType)));
    }
    return shaped(items, sizes, dimensions);
  }

  /** PHP has one type for lists and maps, and makes an integer of a key that looks like one. */
  private map(tree: unknown): PlainObject {
    const entries =
      tree instanceof Map || Array.isArray(tree) ? [...tree.entries()] : isPlainObject(tree) && Object.entries(tree);
    if (!entries) throw expected('a Map', tree);
    const map: PlainObject = {};
    for (const [key, value] of entries) {
      if (typeof key !== 'string' && !Number.isInteger(key)) throw expected('a string as the key of a Map', key);
      if (Object.hasOwn(map, key)) throw within(invalid('the key is given twice'), String(key));
      setOwn(
        map,
        String(key),
        this.at(String(key), () => this.rollout.read(value)),
      );
    }
    return map;
  }

  private meetUnknown(name: string, type: RecordType | undefined, read: () => unknown): void {
    const { onUnknown } = this.settings;
    const position = this.reader.position();
    const advice = type?.fields.length ? `; expected ${listAlternatives(type.fields.map((field) => field.name))}` : '';
    if (!onUnknown) throw within(invalid(`is not in the schema${advice}`).at(position), name);
    onUnknown({ path: formatPath([...this.path, name]), ...position, value: read() });
  }
}
