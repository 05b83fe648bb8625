import { Fault, malformed, type PathSegment, quote, within } from '../../fault.js';
import { type PlainObject, setOwn } from '../../objects.js';
import { checkDepth, type Settings } from '../../options.js';
import { TAG_KEY } from '../../rollout/tag.js';
import { isBlank } from '../../xml/names.js';
import { START, TEXT, type XmlReader } from '../../xml/reader.js';
import { APACHE_NAMESPACE } from './dialect.js';
import { expectEnd, expectStart, hasChild, isOn, leafText, unexpected } from './elements.js';
import { LEAVES } from './leaves.js';

/** Is told the offset of each `<value>` in an array, a struct or a list of parameters. */
export type PlaceListener = (container: object, key: PathSegment, offset: number) => void;

/** Reads `<value>` elements into a tree of arrays, plain objects and leaves. */
export class ValueReader {
  /** Some struct has had a member `$rt`, so the tree may hold tags. */
  sawTagKey = false;

  constructor(
    readonly xml: XmlReader,
    private readonly settings: Settings,
    private readonly isTyped: boolean,
    readonly onPlace?: PlaceListener,
  ) {}

  /** From the START of a `<value>` to its END, inside `depth` arrays and structs. */
  value(depth: number): unknown {
    const { xml } = this;
    const untyped = xml.readText();
    if (untyped !== undefined) return untyped;
    if (xml.text !== '' && !isBlank(xml.text)) throw unexpected(xml, TEXT, 'either text or a type in <value>');
    const value = this.typed(depth);
    expectEnd(xml, 'value');
    return value;
  }

  private typed(depth: number): unknown {
    const { xml } = this;
    const { name, namespace, offset } = xml;
    if (namespace === '') {
      if (name === 'string') return leafText(xml);
      if (name === 'struct') return this.struct(this.deeper(depth));
      if (name === 'array') return this.array(this.deeper(depth));
    }
    const leaf = namespace === '' || namespace === APACHE_NAMESPACE ? LEAVES.get(name) : undefined;
    if (leaf === undefined) throw unexpected(xml, START, 'an XML-RPC type');
    const text = leafText(xml).trim();
    const value = leaf.parse(text, this.isTyped, this.settings);
    if (value !== undefined) return value;
    throw malformed(`expected ${leaf.expectation} in <${name}>, found ${quote(text)}`).at(xml.position(offset));
  }

  private array(depth: number): unknown[] {
    const { xml } = this;
    const items: unknown[] = [];
    if (!hasChild(xml, 'data')) return items;
    while (hasChild(xml, 'value')) {
      this.onPlace?.(items, items.length, xml.offset);
      items.push(this.valueAt(items.length, depth));
    }
    expectEnd(xml, 'array');
    return items;
  }

  private struct(depth: number): PlainObject {
    const { xml } = this;
    const struct: PlainObject = {};
    while (hasChild(xml, 'member')) {
      const token = xml.nextTag();
      if (isOn(xml, token, 'name')) {
        const key = this.newKey(struct);
        expectStart(xml, 'value');
        this.onPlace?.(struct, key, xml.offset);
        setOwn(struct, key, this.valueAt(key, depth));
      } else if (isOn(xml, token, 'value')) this.memberWithNameLast(struct, depth);
      else throw unexpected(xml, token, '<name>');
      expectEnd(xml, 'member');
    }
    return struct;
  }

  /** The standard does not fix the order of a member's two parts. */
  private memberWithNameLast(struct: PlainObject, depth: number): void {
    const { offset } = this.xml;
    const value = this.value(depth);
    expectStart(this.xml, 'name');
    const key = this.newKey(struct);
    this.onPlace?.(struct, key, offset);
    setOwn(struct, key, value);
  }

  private newKey(struct: PlainObject): string {
    const { xml } = this;
    const { offset } = xml;
    const key = leafText(xml);
    if (Object.hasOwn(struct, key)) throw within(malformed('the member is given twice').at(xml.position(offset)), key);
    if (key === TAG_KEY) this.sawTagKey = true;
    return key;
  }

  private valueAt(segment: PathSegment, depth: number): unknown {
    try {
      return this.value(depth);
    } catch (error) {
      throw within(error, segment);
    }
  }

  private deeper(depth: number): number {
    try {
      checkDepth(depth + 1, this.settings.limits);
      return depth + 1;
    } catch (error) {
      throw error instanceof Fault ? error.at(this.xml.position()) : error;
    }
  }
}
