import type { SoapVersion } from '../../../rosetta/engines/soap/versions.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import type { PartBinding } from '../../../schemas/wsdl/messages.js';
import type { IncomingEnvelope } from '../message/incoming.js';
import type { EnvelopeWriter, Write } from '../message/outgoing.js';

/** A header block or a fault's detail that a WSDL declares. */
export interface Block {
  readonly name: string;
  readonly element: XmlName;
  readonly action?: string;
  binding(): PartBinding;
}

export const isSameName = (one: XmlName, other: XmlName): boolean =>
  one.name === other.name && one.namespace === other.namespace;

export const blockAt = (blocks: readonly Block[], name: XmlName): Block | undefined =>
  blocks.find(({ element }) => isSameName(element, name));

/** A request or a reply. Both functions validate. */
export interface Message {
  /** For WS-Addressing. */
  readonly action: string;
  readonly headers: readonly Block[];
  /** Gives the open Body its children. `isEncoded` says that the peer has no schema, or that we have none. */
  write(writer: EnvelopeWriter, value: unknown, isEncoded: boolean): void;
  /** A faster way to write this value, if there is one. */
  shortcutFor?(value: unknown): Write | undefined;
  read(envelope: IncomingEnvelope): unknown;
}

/** An operation as one version of SOAP carries it, with or without a WSDL behind it. */
export interface SoapOperation {
  readonly name: string;
  readonly version: SoapVersion;
  readonly soapAction: string;
  readonly usesAddressing: boolean;
  readonly usesMtom: boolean;
  readonly request: Message;
  /** Absent when it is one-way. */
  readonly reply: Message | undefined;
  readonly faults: readonly Block[];
}

/** Compiles on first use, since a service may have hundreds of operations of which a process calls two. */
export function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
