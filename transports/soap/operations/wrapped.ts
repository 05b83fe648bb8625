import { contractFor } from '../../../rosetta/codec.js';
import type { SoapVersion } from '../../../rosetta/engines/soap/versions.js';
import type { XmlBinding } from '../../../rosetta/engines/xml/binding.js';
import { bindingFor } from '../../../rosetta/engines/xml/document.js';
import { SOAP_ENCODINGS } from '../../../rosetta/engines/xml/encoded/encodings.js';
import { LinkedReader } from '../../../rosetta/engines/xml/encoded/linked-reader.js';
import { Links } from '../../../rosetta/engines/xml/encoded/links.js';
import { tagOf } from '../../../rosetta/engines/xml/markup.js';
import { expected, invalid, within } from '../../../rosetta/fault.js';
import type { Model } from '../../../rosetta/model/types.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { isPlainObject } from '../../../rosetta/objects.js';
import type { Contract } from '../../../rosetta/typed/contract.js';
import { isNCName } from '../../../rosetta/xml/names.js';
import type { XmlReader } from '../../../rosetta/xml/reader.js';
import type { XmlWriter } from '../../../rosetta/xml/writer.js';
import type { Signature } from '../../contract.js';
import { type IncomingEnvelope, nextChild } from '../message/incoming.js';
import type { OpenValues } from '../message/open-values.js';
import type { EnvelopeWriter } from '../message/outgoing.js';
import { lazily, type Message, type SoapOperation } from './operation.js';
import { actionOf, isSpread, replyName, requestName, VALUE } from './wrapping.js';

export interface Wrapping {
  readonly namespace: string;
  /** Without a schema, a request's properties are separate parameters. */
  readonly spread?: boolean;
}

/** An operation that no WSDL describes. */
export function wrappedOperation(
  signature: Signature,
  version: SoapVersion,
  wrapping: Wrapping,
  values: OpenValues,
): SoapOperation {
  const { name, input, output } = signature;
  const { namespace, spread } = wrapping;
  const action = actionOf(namespace, name);
  const request = { namespace, name: requestName(name), action, accessor: 'param0', spread };
  const reply = { namespace, name: replyName(name), action: `${action}Response`, accessor: 'return' };
  return {
    name,
    version,
    soapAction: action,
    usesAddressing: false,
    usesMtom: false,
    request: new WrappedMessage(request, input, version, values),
    reply: new WrappedMessage(reply, output, version, values),
    faults: [],
  };
}

interface Wrapper extends XmlName {
  readonly action: string;
  /** What PHP calls the one value of an encoded message. */
  readonly accessor: string;
  readonly spread?: boolean;
}

/** SOAP 1.2 names the accessor that holds the return value in this one. */
const RPC_RESULT = '{http://www.w3.org/2003/05/soap-rpc}result';

class WrappedMessage implements Message {
  readonly action: string;
  readonly headers = [];
  private readonly typed: (() => { contract: Contract; binding: XmlBinding }) | undefined;
  private readonly isSpread: boolean;

  constructor(
    private readonly wrapper: Wrapper,
    model: Model | undefined,
    private readonly version: SoapVersion,
    private readonly values: OpenValues,
  ) {
    this.action = wrapper.action;
    const { settings } = values;
    this.isSpread = model !== undefined && isSpread(model);
    this.typed =
      model &&
      lazily(() => {
        const contract = contractFor(model, settings);
        // Without a name, the root is written as `value` and read under any name.
        const unnamed = model.xml ? contract : contractFor({ ...model, name: undefined }, settings);
        return { contract, binding: bindingFor(unnamed, settings) };
      });
  }

  write(writer: EnvelopeWriter, value: unknown, isEncoded: boolean): void {
    const typed = this.typed?.();
    const { namespace, name, accessor, spread } = this.wrapper;
    writer.preferPrefixes({ [namespace]: 'tns' });
    if (typed && this.isSpread && !isEncoded) {
      writer.renameNext(this.wrapper);
      typed.binding.write(writer, value);
      return;
    }
    writer.start(namespace, name);
    if (isEncoded)
      writer.attribute(this.version.namespace, 'encodingStyle', SOAP_ENCODINGS[this.version.name].namespace);
    if (typed && isEncoded) this.values.write(writer, accessor, typed.contract.accept(value));
    else if (typed) typed.binding.write(writer, value);
    else if (value !== undefined && spread) this.writeParameters(writer, value);
    else if (value !== undefined) this.values.write(writer, isEncoded ? accessor : VALUE, value);
    writer.end();
  }

  read(envelope: IncomingEnvelope): unknown {
    const typed = this.typed?.();
    const isWrapped = envelope.first?.name === this.wrapper.name;
    if (typed && !(envelope.isEncoded && isWrapped)) {
      const read = (reader: XmlReader): unknown => typed.binding.read(reader);
      return envelope.readBody((body) =>
        onlyChild(body, isWrapped && !this.isSpread ? (wrapper) => onlyChild(wrapper, read) : read),
      );
    }
    if (!envelope.first) return envelope.readBody((body) => void nextChild(body));
    const hasParameters = isWrapped || envelope.isEncoded;
    const { limits } = this.values.settings;
    const value = envelope.withoutSchema().readBody((body) => {
      const links = new Links(body, limits);
      const trees = new LinkedReader(body, limits, links, envelope.isEncoded);
      return onlyChild(body, (reader) => this.readOpen(reader, trees, hasParameters), links);
    });
    return typed ? typed.contract.accept(value) : value;
  }

  /** One parameter is the payload, and several are an object. Any other element keeps its name. */
  private readOpen(reader: XmlReader, trees: LinkedReader, hasParameters: boolean): unknown {
    const { rollout } = this.values;
    if (!hasParameters) return rollout.read(trees.named());
    const start = reader.mark();
    const names: string[] = [];
    let first = start;
    for (; nextChild(reader); reader.skipTo(reader.depth)) {
      if (`{${reader.namespace}}${reader.name}` !== RPC_RESULT && names.push(reader.name) === 1) first = reader.mark();
    }
    if (names.length === 0) return undefined;
    const isOneValue = names.length === 1 && (!this.isSpread || names[0] === this.wrapper.accessor);
    reader.rewind(isOneValue ? first : start);
    if (!isOneValue) {
      const { [RPC_RESULT]: _, ...parameters } = trees.accessors();
      return rollout.read(parameters);
    }
    const value = rollout.read(trees.value());
    reader.skipTo(reader.depth - 1);
    return value;
  }

  private writeParameters(writer: XmlWriter, parameters: unknown): void {
    if (!isPlainObject(parameters)) throw expected('an object of parameters', parameters);
    for (const [name, value] of Object.entries(parameters)) {
      try {
        if (!isNCName(name)) throw invalid('a parameter needs an XML name');
        this.values.write(writer, name, value);
      } catch (error) {
        throw within(error, name);
      }
    }
  }
}

/** From a start tag to its end tag, of an element that has one child apart from those that are linked to. */
function onlyChild(reader: XmlReader, read: (reader: XmlReader) => unknown, links?: Links): unknown {
  const { name } = reader;
  if (!nextChild(reader)) throw invalid(`expected one element in <${name}>, found none`).at(reader.position());
  const value = read(reader);
  for (; nextChild(reader); reader.skipTo(reader.depth)) {
    if (links?.isOnTarget()) continue;
    throw invalid(`expected one element in <${name}>, found ${tagOf(reader)} as well`).at(reader.position());
  }
  return value;
}
