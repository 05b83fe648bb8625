import { contractFor } from '../../../rosetta/codec.js';
import { SOAP_VERSIONS } from '../../../rosetta/engines/soap/versions.js';
import type { XmlBinding } from '../../../rosetta/engines/xml/binding.js';
import {
  APACHE_NAMESPACE,
  isEncodingNamespace,
  SOAP_ENCODINGS,
} from '../../../rosetta/engines/xml/encoded/encodings.js';
import { isId, Links } from '../../../rosetta/engines/xml/encoded/links.js';
import { ENCODED_SUPPORT } from '../../../rosetta/engines/xml/encoded/native.js';
import { isTrue, placed } from '../../../rosetta/engines/xml/markup.js';
import { resolve } from '../../../rosetta/model/resolve.js';
import type { Model, RecordType } from '../../../rosetta/model/types.js';
import type { PlainObject } from '../../../rosetta/objects.js';
import type { Settings } from '../../../rosetta/options.js';
import { createRollout } from '../../../rosetta/rollout/index.js';
import type { Contract, Conversion } from '../../../rosetta/typed/contract.js';
import { XSD_NAMESPACE, XSI_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlReader } from '../../../rosetta/xml/reader.js';
import type { XmlWriter } from '../../../rosetta/xml/writer.js';
import { type BodyLayout, extraInBody, nextChild, notInBody, type PartBinding } from '../body.js';
import type { Part, SoapBinding, SoapVersionName } from '../types.js';
import { ValueReader } from './read.js';
import { EncodedTypes } from './types.js';
import { RPC_NAMESPACE, ValueWriter } from './write.js';

const PREFIXES = {
  [XSD_NAMESPACE]: 'xsd',
  [XSI_NAMESPACE]: 'xsi',
  [APACHE_NAMESPACE]: 'apache',
  [RPC_NAMESPACE]: 'rpc',
  ...Object.fromEntries(Object.values(SOAP_ENCODINGS).map(({ namespace, prefix }) => [namespace, prefix])),
};

/** One model in the SOAP encoding. */
class Encoding {
  readonly version: SoapVersionName;
  readonly contract: Contract;
  readonly types: EncodedTypes;
  private readonly rollout: Conversion;

  constructor(
    model: Model,
    { port, encoding }: SoapBinding,
    private readonly settings: Settings,
  ) {
    this.version = settings.soapVersion ?? port.version;
    this.contract = contractFor(model, settings);
    this.types = new EncodedTypes(model, encoding);
    this.rollout = createRollout(ENCODED_SUPPORT, settings);
  }

  writerFor(writer: XmlWriter): ValueWriter {
    const { limits } = this.settings;
    writer.limitDepth(limits);
    writer.preferPrefixes(PREFIXES);
    return new ValueWriter(writer, SOAP_ENCODINGS[this.version], this.types, this.rollout, limits);
  }

  /** Marks the open start tag as encoded, and declares once what most values inside it need. */
  announce(writer: XmlWriter): void {
    writer.attribute(SOAP_VERSIONS[this.version].namespace, 'encodingStyle', SOAP_ENCODINGS[this.version].namespace);
    writer.qualify(XSD_NAMESPACE, 'string');
    writer.qualify(XSI_NAMESPACE, 'type');
  }

  /** Runs `read` from the reader's start tag, and validates what it gives. */
  read(reader: XmlReader, read: (values: ValueReader) => unknown): unknown {
    const { settings } = this;
    const { offset } = reader;
    try {
      const values = new ValueReader(reader, new Links(reader, settings.limits), this.types, this.rollout, settings);
      return this.contract.verify(read(values));
    } catch (error) {
      throw placed(error, reader, offset);
    }
  }
}

export function encodedPart({ model, element }: Part, binding: SoapBinding, settings: Settings): PartBinding {
  const encoding = new Encoding(model, binding, settings);
  return {
    read: (reader) => encoding.read(reader, (values) => values.value(model.root)),
    write(writer, value, addAttributes) {
      const accepted = encoding.contract.accept(value);
      const values = encoding.writerFor(writer);
      writer.start(element.namespace, element.name);
      addAttributes?.();
      encoding.announce(writer);
      values.content(model.root, accepted);
      writer.end();
    },
  };
}

export function encodedBody(layout: BodyLayout, model: Model, binding: SoapBinding, settings: Settings): XmlBinding {
  const encoding = new Encoding(model, binding, settings);
  const type = resolve(model, model.root) as RecordType;
  const { element, result } = layout;
  const { members } = encoding.types.struct(type);

  function readSpread(reader: XmlReader, values: ValueReader): unknown {
    const record: PlainObject = {};
    while (nextRoot(reader, (name) => members.has(name))) values.member(type, record, members.get(reader.name));
    return values.completed(record, members);
  }

  function readWrapped(reader: XmlReader, values: ValueReader): unknown {
    const hasChild = nextRoot(reader, (name) => name === element.name);
    if (!hasChild || !(layout.hasAnyName || reader.name === element.name)) throw notInBody(element, reader, hasChild);
    const record = values.parameters(type, result);
    if (nextRoot(reader, () => false)) throw extraInBody(reader);
    return record;
  }

  return {
    read: (reader) => encoding.read(reader, (values) => (layout.isSpread ? readSpread : readWrapped)(reader, values)),
    write(writer, value) {
      const record = encoding.contract.accept(value) as PlainObject;
      const values = encoding.writerFor(writer);
      if (layout.isSpread) return values.members(type, record, () => encoding.announce(writer));
      writer.start(element.namespace, element.name);
      encoding.announce(writer);
      if (result !== undefined && encoding.version === '1.2') writer.element(RPC_NAMESPACE, 'result', result);
      values.members(type, record);
      writer.end();
    },
  };
}

/** Moves to the Body's next child that is not there only to be linked to. */
function nextRoot(reader: XmlReader, isExpected: (name: string) => boolean): boolean {
  while (nextChild(reader)) {
    const root = reader.attributes.find(({ namespace, name }) => name === 'root' && isEncodingNamespace(namespace));
    if (root ? isTrue(root.value) : isExpected(reader.name) || !reader.attributes.some(isId)) return true;
    reader.skipTo(reader.depth);
  }
  return false;
}
