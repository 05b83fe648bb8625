import { listAlternatives } from '../../../content/particles.js';
import { type Fault, gather, invalid, type PathSegment, within } from '../../../fault.js';
import type { Settings } from '../../../options.js';
import { UnknownFields } from '../../../typed/unknown-fields.js';
import { expandedName, XSI_NAMESPACE } from '../../../xml/names.js';
import { END, TEXT, type XmlReader } from '../../../xml/reader.js';
import { ROSETTA_NAMESPACE } from '../escapes.js';
import { isTrue, placed, readNil, strayText } from '../markup.js';
import { readGenericElement } from '../vocabulary/generic-reader.js';
import type { Element } from './element.js';

const SCHEMA_HINTS = new Set(['schemaLocation', 'noNamespaceSchemaLocation']);

/** One pass over one document. */
export class Reading {
  /** Whether the element that was entered last is marked as holding an escaped string. */
  isEscaped = false;
  readonly unknown: UnknownFields | undefined;
  /** The path so far. It is kept only in tolerant mode, since a fault gathers its own. */
  private readonly trail: PathSegment[] | undefined;

  constructor(
    readonly reader: XmlReader,
    private readonly settings: Settings,
  ) {
    this.unknown = settings.onUnknown && new UnknownFields(settings.onUnknown);
    this.trail = this.unknown && [];
  }

  /** Reads the element that the reader is on, whose value stands at `segment` in its container, if it has one. */
  value(element: Element, segment?: PathSegment): unknown {
    const { reader } = this;
    const { offset } = reader;
    const { content } = element;
    if (segment !== undefined) this.trail?.push(segment);
    try {
      this.isEscaped = false;
      const isNil = reader.attributes.length > 0 && content.attributes !== 'all' && this.readAttributes(element);
      return isNil ? readNil(reader) : content.read(this);
    } catch (error) {
      placed(error, reader, offset);
      throw segment === undefined ? error : within(error, segment);
    } finally {
      if (segment !== undefined) this.trail?.pop();
    }
  }

  /** The same for one of a field's repeated elements. */
  item(element: Element, field: string, index: number): unknown {
    this.trail?.push(field);
    try {
      return this.value(element, index);
    } catch (error) {
      throw within(error, field);
    } finally {
      this.trail?.pop();
    }
  }

  /**
   * Goes through the children to the end tag, calling `read` on each that `known` has a name for.
   * When all errors are wanted, it returns them for the caller to add to.
   */
  children<Child>(known: ReadonlyMap<string, Child>, read: (child: Child) => void): Fault | undefined {
    const { reader } = this;
    const childDepth = reader.depth + 1;
    let faults: Fault | undefined;
    for (let token = reader.nextTag(); token !== END; token = reader.nextTag()) {
      const { offset } = reader;
      try {
        if (token === TEXT) throw strayText(reader);
        const child = reader.namespace === '' ? known.get(reader.name) : undefined;
        if (child === undefined) this.unknownElement(known.keys());
        else read(child);
      } catch (error) {
        faults = this.gather(faults, placed(error, reader, offset));
        if (token !== TEXT) reader.skipTo(childDepth);
      }
    }
    return faults;
  }

  gather(found: Fault | undefined, error: unknown): Fault {
    return gather(found, error, this.settings.allErrors);
  }

  /** Returns whether the element is nil. */
  private readAttributes(element: Element): boolean {
    let isNil = false;
    for (const { namespace, name, value } of this.reader.attributes) {
      if (namespace === XSI_NAMESPACE && name === 'nil') isNil = isTrue(value);
      else if (namespace === ROSETTA_NAMESPACE && name === 'escaped' && element.content.attributes === 'escaped') {
        this.isEscaped = isTrue(value);
      } else if (namespace !== XSI_NAMESPACE || !SCHEMA_HINTS.has(name)) {
        this.leaveOut(`@${expandedName(namespace, name)}`, '', () => value);
      }
    }
    if (isNil && !element.isNillable) throw invalid('is nil, but the schema does not allow null here');
    return isNil;
  }

  private unknownElement(names: Iterable<string>): void {
    const { reader } = this;
    const advice = this.unknown ? '' : `; expected ${listAlternatives(names)}`;
    this.leaveOut(expandedName(reader.namespace, reader.name), advice, () => readGenericElement(reader));
  }

  private leaveOut(segment: string, advice: string, read: () => unknown): void {
    if (!this.unknown) throw within(invalid(`is not in the schema${advice}`), segment);
    const position = this.reader.position();
    this.unknown.add({ owner: undefined, segments: [...(this.trail ?? []), segment], position, value: read() });
  }
}
