import { EncodedReader } from '../../../rosetta/engines/xml/encoded/read.js';
import { type PathSegment, within } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import type { Limits } from '../../../rosetta/options.js';
import type { XmlReader } from '../../../rosetta/xml/reader.js';
import { isId, type Links } from './links.js';

/** Reads a value of xsd:anyType as it would be read without a schema, and follows its links. */
export class OpenValueReader extends EncodedReader {
  constructor(
    private readonly source: XmlReader,
    limits: Limits,
    private readonly links: Links,
  ) {
    super(source, limits);
  }

  override value(depth = 0, segment?: PathSegment, defaultType?: XmlName): unknown {
    const { source } = this;
    try {
      return this.links.through(() => {
        source.attributes = source.attributes.filter((attribute) => !isId(attribute));
        return super.value(depth, undefined, defaultType);
      });
    } catch (error) {
      throw segment === undefined ? error : within(error, segment);
    }
  }
}
