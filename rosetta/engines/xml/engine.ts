import { XSI_NAMESPACE } from '../../xml/names.js';
import type { XmlReader } from '../../xml/reader.js';
import type { Engine } from '../engine.js';
import { treeEngine } from '../tree-engine.js';
import { bindingFor, readDocument, writeDocument } from './document.js';
import { SOAP_ENCODINGS } from './encoded/encodings.js';
import { ENCODED_SUPPORT, elementLimits } from './encoded/native.js';
import { EncodedReader } from './encoded/read.js';
import { EncodedWriter } from './encoded/write.js';

const contentType = 'application/xml';
const ROOT = 'value';

/** Any other root is someone else's, and its name is part of what the document says. */
function isBareValue({ namespace, name, attributes }: XmlReader): boolean {
  return namespace === '' && name === ROOT && attributes.some((attribute) => attribute.namespace === XSI_NAMESPACE);
}

const { untyped } = treeEngine({
  contentType,
  isText: true,
  native: ENCODED_SUPPORT,
  serialize: (tree, settings) =>
    writeDocument(settings, (writer) =>
      new EncodedWriter(writer, SOAP_ENCODINGS['1.1'], elementLimits(settings.limits)).root(ROOT, tree),
    ),
  parse: (input, { limits, charset }) =>
    readDocument(input, { limits: elementLimits(limits), charset }, (reader) => {
      const encoded = new EncodedReader(reader, limits);
      return { tree: isBareValue(reader) ? encoded.value() : encoded.named() };
    }),
});

export const xmlEngine: Engine = {
  isText: true,
  untyped,
  typed(contract, settings) {
    const binding = bindingFor(contract, settings);
    const { shortcut } = binding;
    return {
      contentType,
      shortcuts: shortcut && { encode: (value) => writeDocument(settings, (writer) => shortcut(writer, value)) },
      encode: (value) => writeDocument(settings, (writer) => binding.write(writer, value)),
      decode: (input) => readDocument(input, settings, (reader) => binding.read(reader)),
    };
  },
};
