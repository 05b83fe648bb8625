import { invalid, unsupported } from '../../../fault.js';
import type { SimpleType } from '../../../model/resolve.js';
import { createRollout } from '../../../rollout/index.js';
import { compileSimple } from '../../../simple/compile.js';
import { isXmlText } from '../../../xml/names.js';
import { isBase64, writeAttached } from '../attachments.js';
import { SOAP_ENCODINGS } from '../encoded/encodings.js';
import { ENCODED_SUPPORT } from '../encoded/native.js';
import { EncodedReader } from '../encoded/read.js';
import { EncodedWriter } from '../encoded/write.js';
import { escapeText, ROSETTA_NAMESPACE, unescapeText } from '../escapes.js';
import { readLeafText, writeNil } from '../markup.js';
import type { Binder, Content } from './element.js';

export function bindSimple(type: SimpleType, { contract, settings }: Binder): Content {
  const codec = compileSimple(contract.model, type);
  const read: Content['read'] = ({ reader }) => codec.parse(readLeafText(reader), reader);
  if (type.kind !== 'scalar' || type.scalar === 'qname') {
    // A QName may have to declare its prefix, for which the start tag must be open.
    return { read, write: (writer, value) => writer.text(codec.format(value, writer)) };
  }
  if (isBase64(type)) {
    return { read, write: (writer, value) => void (writeAttached(writer, value) || writer.text(codec.format(value))) };
  }
  if (type.scalar !== 'string') {
    return { read, write: (writer, value) => writer.text(codec.format(value)), textOf: (value) => codec.format(value) };
  }
  return {
    attributes: settings.plain ? undefined : 'escaped',
    read: (reading) => (reading.isEscaped ? codec.parse(unescapeText(readLeafText(reading.reader))) : read(reading)),
    textOf: (value) => (isXmlText(value as string) ? (value as string) : undefined),
    write(writer, value) {
      const text = value as string;
      if (isXmlText(text)) return writer.text(text);
      if (settings.plain) throw unsupported('holds a character that XML lacks, and `plain` rules out an escape');
      writer.attribute(ROSETTA_NAMESPACE, 'escaped', 'true');
      writer.text(escapeText(text));
    },
  };
}

/** An element that is nil is null before its content is asked. */
export const NULL_CONTENT: Content = {
  write: writeNil,
  read: () => {
    throw invalid('expected null, which is xsi:nil="true"');
  },
};

export function bindAny({ settings }: Binder): Content {
  const rollout = createRollout(ENCODED_SUPPORT, settings);
  return {
    attributes: 'all',
    write: (writer, value, depth) =>
      new EncodedWriter(writer, SOAP_ENCODINGS['1.1'], settings.limits).content(rollout.write(value), depth),
    read: ({ reader }) => rollout.read(new EncodedReader(reader, settings.limits).value()),
  };
}
