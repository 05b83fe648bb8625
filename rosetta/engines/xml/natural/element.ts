import { within } from '../../../fault.js';
import type { TypeNode } from '../../../model/types.js';
import { checkDepth, type Limits, type Settings } from '../../../options.js';
import type { Contract } from '../../../typed/contract.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { writeNil } from '../markup.js';
import type { Reading } from './reading.js';

/** What goes inside an element of one type. Values to write have been accepted; values that are read are validated. */
export interface Content {
  /** The start tag is open. `depth` is that of the element itself. */
  write(writer: XmlWriter, value: unknown, depth: number): void;
  /** From the start tag to the end tag. */
  read(reading: Reading): unknown;
  /** The element's text, where that is all there is to write. */
  textOf?(value: unknown): string | undefined;
  /** Which attributes it reads for itself: the mark of an escaped string, or all of them. */
  readonly attributes?: 'escaped' | 'all';
}

export interface Binder {
  readonly contract: Contract;
  readonly settings: Settings;
  element(name: string, type: TypeNode): Element;
  /** An element whose values are entries: a key and a value. */
  entry(name: string, key: TypeNode, value: TypeNode): Element;
}

/** An element in no namespace. Its content is compiled on first use, which is also what lets a type contain itself. */
export class Element {
  private compiled: Content | undefined;

  constructor(
    readonly name: string,
    readonly isNillable: boolean,
    private readonly compile: () => Content,
    private readonly limits: Limits,
  ) {}

  get content(): Content {
    this.compiled ??= this.compile();
    return this.compiled;
  }

  write(writer: XmlWriter, value: unknown, depth: number): void {
    checkDepth(depth, this.limits);
    const text = value === null ? undefined : this.content.textOf?.(value);
    if (text === undefined) {
      writer.start('', this.name);
      this.writeInside(writer, value, depth);
      writer.end();
    } else writer.element('', this.name, text);
  }

  writeInside(writer: XmlWriter, value: unknown, depth: number): void {
    if (value === null && this.isNillable) writeNil(writer);
    else this.content.write(writer, value, depth);
  }

  /** Writes the value that stands at `segment` in its container. */
  writeAt(segment: string | number, writer: XmlWriter, value: unknown, depth: number): void {
    try {
      this.write(writer, value, depth);
    } catch (error) {
      throw within(error, segment);
    }
  }
}
