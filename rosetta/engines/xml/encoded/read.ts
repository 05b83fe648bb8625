import { invalid, malformed, type PathSegment, unsupported, within } from '../../../fault.js';
import type { XmlName } from '../../../model/xml-notes.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import { checkDepth, type Limits } from '../../../options.js';
import { expandedName, isBlank, XSD_NAMESPACE } from '../../../xml/names.js';
import { END, START, TEXT, type XmlReader } from '../../../xml/reader.js';
import { placed, readLeafText, readNil, strayText, tagOf } from '../markup.js';
import { APACHE_NAMESPACE, isEncodingNamespace } from './encodings.js';
import { LEAF_READERS } from './leaf-types.js';
import { type Marks, needsSchema, readMarks } from './marks.js';

/** Types that say nothing. The second is PHP's. */
const OPEN_TYPES = new Set(['anyType', 'ur-type']);

/** node-soap puts these in the encoding's namespace, where any other element is named after its type. */
const ACCESSOR_NAMES = new Set(['item', 'key', 'value']);

const mixedContent = (): unknown => needsSchema('has text among its elements');

/** Reads elements with xsi:type, and those without, into a tree. What the tree cannot hold is refused. */
export class EncodedReader {
  constructor(
    private readonly reader: XmlReader,
    private readonly limits: Limits,
  ) {}

  /** From a start tag to its end tag. `depth` counts the arrays and objects around it. */
  value(depth = 0, segment?: PathSegment, defaultType?: XmlName): unknown {
    const { reader } = this;
    const { offset } = reader;
    try {
      const marks = readMarks(reader);
      if (marks.isNil) return readNil(reader);
      const namedType =
        isEncodingNamespace(reader.namespace) && !ACCESSOR_NAMES.has(reader.name)
          ? { namespace: reader.namespace, name: reader.name }
          : undefined;
      return marks.isArray ? this.array(marks, depth + 1) : this.typed(marks.type ?? namedType ?? defaultType, depth);
    } catch (error) {
      placed(error, reader, offset);
      throw segment === undefined ? error : within(error, segment);
    }
  }

  /** The element as the one property of an object, so that its name is kept. */
  named(): PlainObject {
    const object: PlainObject = {};
    this.member(object, 1);
    return object;
  }

  /** The children of an RPC wrapper, which is not itself a level of the payload. */
  accessors(): PlainObject {
    const { offset } = this.reader;
    try {
      return this.members({}, this.nextChild(), 0);
    } catch (error) {
      throw placed(error, this.reader, offset);
    }
  }

  private typed(type: XmlName | undefined, depth: number): unknown {
    if (type === undefined) return this.untyped(depth);
    const { namespace, name } = type;
    if (namespace === APACHE_NAMESPACE && name === 'Map') return this.map(depth + 1);
    if (namespace !== XSD_NAMESPACE && !isEncodingNamespace(namespace)) return this.foreign(type, depth);
    const readLeaf = LEAF_READERS.get(name);
    if (readLeaf) return readLeaf(readLeafText(this.reader), this.reader);
    if (name === 'Array') return this.array({}, depth + 1);
    if (name === 'Struct') return this.members({}, this.nextChild(), depth + 1);
    if (OPEN_TYPES.has(name)) return this.untyped(depth);
    throw unsupported(`the type ${expandedName(namespace, name)} is not supported without a schema`);
  }

  /** The text of a leaf, or else `struct` with the children added. */
  private untyped(depth: number, struct: PlainObject = {}): string | PlainObject {
    const text = this.reader.readText();
    if (text !== undefined) return text;
    if (!isBlank(this.reader.text)) throw mixedContent();
    return this.members(struct, true, depth + 1);
  }

  /** A type from the peer's own schema keeps its name. */
  private foreign({ namespace, name }: XmlName, depth: number): PlainObject {
    const $type = expandedName(namespace, name);
    const value = this.untyped(depth, { $type });
    return typeof value === 'string' ? { $type, value } : value;
  }

  private members(struct: PlainObject, isOnChild: boolean, depth: number): PlainObject {
    checkDepth(depth, this.limits);
    for (let hasChild = isOnChild; hasChild; hasChild = this.nextChild()) this.member(struct, depth);
    return struct;
  }

  private member(struct: PlainObject, depth: number): void {
    const { reader } = this;
    const key = expandedName(reader.namespace, reader.name);
    // Making an array of them would give one item another shape than two, and lose their order among other names.
    if (Object.hasOwn(struct, key)) throw within(needsSchema('is a repeated element').at(reader.position()), key);
    setOwn(struct, key, this.value(depth, key));
  }

  private array({ itemType, length }: Marks, depth: number): unknown[] {
    checkDepth(depth, this.limits);
    const items: unknown[] = [];
    while (this.nextChild()) items.push(this.value(depth, items.length, itemType));
    if (length === undefined || length === items.length) return items;
    throw malformed(`the array is said to have ${length} items, but has ${items.length}`);
  }

  /** An object, unless some key is not a string, as in a PHP array with gaps. */
  private map(depth: number): PlainObject | Map<unknown, unknown> {
    checkDepth(depth, this.limits);
    const entries = new Map<unknown, unknown>();
    while (this.nextChild()) {
      if (this.reader.attributes.length > 0) throw needsSchema("has an attribute on a Map's item");
      const key = this.part('key', depth);
      const segment = typeof key === 'string' ? key : entries.size;
      if (entries.has(key)) throw within(malformed('the key is given twice').at(this.reader.position()), segment);
      entries.set(key, this.part('value', depth, segment));
      if (this.nextChild()) throw invalid(`expected the end of a Map's item, found ${tagOf(this.reader)}`);
    }
    return [...entries.keys()].every((key) => typeof key === 'string') ? Object.fromEntries(entries) : entries;
  }

  private part(name: string, depth: number, segment?: PathSegment): unknown {
    const { reader } = this;
    const token = reader.nextTag();
    if (token === START && reader.name === name) return this.value(depth, segment);
    if (token === TEXT) throw strayText(reader);
    throw invalid(`expected <${name}> in a Map's item, found ${token === END ? 'none' : tagOf(reader)}`).at(
      reader.position(),
    );
  }

  private nextChild(): boolean {
    const token = this.reader.nextTag();
    if (token === TEXT) throw mixedContent();
    return token === START;
  }
}
