import type { XmlReader } from '../../xml/reader.js';
import type { XmlWriter } from '../../xml/writer.js';

/** A payload as one element: the root of an XML document, or the child of a SOAP body. Both directions validate. */
export interface XmlBinding {
  write(writer: XmlWriter, value: unknown): void;
  /** Writes just what `write` would, or throws and leaves the writer useless. */
  readonly shortcut?: (writer: XmlWriter, value: unknown) => void;
  /** Starts with the reader on the element's start tag, and leaves it on the end tag. */
  read(reader: XmlReader): unknown;
}
