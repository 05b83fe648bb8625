import { SOAP_ENCODINGS } from '../../../rosetta/engines/xml/encoded/encodings.js';
import { ENCODED_SUPPORT, elementLimits } from '../../../rosetta/engines/xml/encoded/native.js';
import { EncodedReader } from '../../../rosetta/engines/xml/encoded/read.js';
import { EncodedWriter } from '../../../rosetta/engines/xml/encoded/write.js';
import type { Settings } from '../../../rosetta/options.js';
import { createRollout } from '../../../rosetta/rollout/index.js';
import type { Conversion } from '../../../rosetta/typed/contract.js';
import type { XmlReader } from '../../../rosetta/xml/reader.js';
import type { XmlWriter } from '../../../rosetta/xml/writer.js';

/** Values without a schema, as elements with xsi:type. Like those of type `any`, they use the 1.1 encoding's types. */
export class OpenValues {
  readonly rollout: Conversion;

  constructor(readonly settings: Settings) {
    this.rollout = createRollout(ENCODED_SUPPORT, settings);
  }

  /** A whole element, in no namespace. */
  write(writer: XmlWriter, name: string, value: unknown): void {
    const limits = elementLimits(this.settings.limits);
    new EncodedWriter(writer, SOAP_ENCODINGS['1.1'], limits).root(name, this.rollout.write(value));
  }

  /** From a start tag to its end tag. */
  read(reader: XmlReader): unknown {
    return this.rollout.read(new EncodedReader(reader, this.settings.limits).value());
  }
}
