import { formatPath } from '../../fault.js';
import type { Limits, Settings } from '../../options.js';
import { expandedName } from '../../xml/names.js';
import type { XmlReader } from '../../xml/reader.js';
import type { XmlWriter } from '../../xml/writer.js';
import type { Engine } from '../engine.js';
import { treeEngine } from '../tree-engine.js';
import { bindingFor, readDocument, writeDocument } from '../xml/document.js';
import { Links } from '../xml/encoded/links.js';
import { ENCODED_SUPPORT, elementLimits } from '../xml/encoded/native.js';
import { readGenericElement } from '../xml/vocabulary/generic-reader.js';
import { type BodyContext, ENVELOPE_DEPTH, readEnvelope, writeEnvelope } from './envelope.js';
import { readRpcBody, writeRpcBody } from './rpc.js';
import { SOAP_VERSIONS, type SoapVersion } from './versions.js';

const versionFor = (settings: Settings): SoapVersion => SOAP_VERSIONS[settings.soapVersion ?? '1.1'];

function writeMessage(settings: Settings, writeBody: (writer: XmlWriter) => void): Uint8Array {
  return writeDocument(settings, (writer) => writeEnvelope(writer, versionFor(settings), () => writeBody(writer)));
}

function readMessage(
  input: Uint8Array | string,
  { charset, onUnknown }: Settings,
  bodyLimits: Limits,
  readBody: (reader: XmlReader, context: BodyContext) => unknown,
  isLinkTarget?: () => boolean,
): unknown {
  const limits = { ...bodyLimits, maxDepth: bodyLimits.maxDepth + ENVELOPE_DEPTH };
  return readDocument(input, { limits, charset }, (reader) => {
    const reportHeader = (): void => {
      const path = formatPath(['$header', expandedName(reader.namespace, reader.name)]);
      onUnknown?.({ path, ...reader.position(), value: readGenericElement(reader) });
    };
    return readEnvelope(reader, {
      body: (context) => readBody(reader, context),
      optionalHeader: onUnknown && reportHeader,
      isLinkTarget,
    });
  });
}

function readTree(input: Uint8Array | string, settings: Settings): unknown {
  const { limits } = settings;
  let links: Links;
  const readBody = (reader: XmlReader, context: BodyContext): unknown => {
    links = new Links(reader, limits);
    return readRpcBody(reader, context, links, limits);
  };
  return readMessage(input, settings, elementLimits(limits, 1), readBody, () => links.isOnTarget());
}

export const soapEngine: Engine = {
  isText: true,
  untyped(settings) {
    const version = versionFor(settings);
    const { limits } = settings;
    return treeEngine({
      contentType: version.contentType,
      isText: true,
      native: ENCODED_SUPPORT,
      serialize: (tree) => writeMessage(settings, (writer) => writeRpcBody(writer, tree, version, limits)),
      parse: (input) => ({ tree: readTree(input, settings) }),
    }).untyped(settings);
  },
  typed(contract, settings) {
    const binding = bindingFor(contract, settings);
    const { shortcut } = binding;
    return {
      contentType: versionFor(settings).contentType,
      shortcuts: shortcut && { encode: (value) => writeMessage(settings, (writer) => shortcut(writer, value)) },
      encode: (value) => writeMessage(settings, (writer) => binding.write(writer, value)),
      decode: (input) => readMessage(input, settings, settings.limits, (reader) => binding.read(reader)),
    };
  },
};
