import { type PathSegment, within } from '../../../fault.js';
import type { XmlName } from '../../../model/xml-notes.js';
import type { Limits } from '../../../options.js';
import type { XmlReader } from '../../../xml/reader.js';
import { isId, type Links } from './links.js';
import { EncodedReader } from './read.js';

/** Reads values without a schema from a SOAP message, and follows their links. */
export class LinkedReader extends EncodedReader {
  /** Unless the message says that it `isEncoded`, an id that nothing links to is the peer's data. */
  constructor(
    private readonly source: XmlReader,
    limits: Limits,
    private readonly links: Links,
    private readonly isEncoded: boolean,
  ) {
    super(source, limits);
  }

  override value(depth = 0, segment?: PathSegment, defaultType?: XmlName): unknown {
    const { source, links } = this;
    try {
      return links.through(() => {
        if (source.attributes.some(isId) && (this.isEncoded || links.isOnTarget()))
          source.attributes = source.attributes.filter((attribute) => !isId(attribute));
        return super.value(depth, undefined, defaultType);
      });
    } catch (error) {
      throw segment === undefined ? error : within(error, segment);
    }
  }
}
