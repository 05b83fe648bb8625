import type { SoapVersion } from '../../../rosetta/engines/soap/versions.js';
import { readGenericElement } from '../../../rosetta/engines/xml/vocabulary/generic-reader.js';
import { malformed, quote, unsupported } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import type { XmlWriter } from '../../../rosetta/xml/writer.js';
import { childOf, textOf } from '../message/elements.js';
import type { IncomingEnvelope } from '../message/incoming.js';
import { markMustUnderstand, type Write } from '../message/outgoing.js';

const W3C = 'http://www.w3.org/2005/08/addressing';
/** The draft that older .NET and WS-Management peers still send. */
const SUBMISSION = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';

const ANONYMOUS = `${W3C}/anonymous`;
const ON_THIS_CONNECTION = new Set([ANONYMOUS, `${W3C}/none`, `${SUBMISSION}/role/anonymous`]);

/** What the WS-Addressing headers of a message say. */
export interface Addressing {
  readonly namespace: string;
  readonly action?: string;
  readonly messageId?: string;
  /** The id of the request that this is the reply to. */
  readonly relatesTo?: string;
  /** A ReplyTo or FaultTo that is not the connection which the request came on. */
  readonly elsewhere?: string;
}

export const isAddressing = ({ namespace }: XmlName): boolean => namespace === W3C || namespace === SUBMISSION;

export function readAddressing(envelope: IncomingEnvelope): Addressing | undefined {
  const blocks = envelope.blocks.filter(isAddressing).map((block) => readGenericElement(envelope.open(block)));
  if (blocks.length === 0) return undefined;
  const header = {
    name: 'Header',
    children: blocks.filter(({ attributes }) => isReplyRelation(attributes?.RelationshipType)),
  };
  const uriOf = (name: string): string | undefined => textOf(childOf(header, name)).trim() || undefined;
  return {
    namespace: blocks[0].namespace as string,
    action: uriOf('Action'),
    messageId: uriOf('MessageID'),
    relatesTo: uriOf('RelatesTo'),
    elsewhere: ['ReplyTo', 'FaultTo']
      .map((name) => textOf(childOf(childOf(header, name), 'Address')).trim())
      .find((address) => address !== '' && !ON_THIS_CONNECTION.has(address)),
  };
}

const isReplyRelation = (type: string | undefined): boolean => type === undefined || /[/:]reply$/i.test(type);

/** A server that posted its replies wherever it was told to could be aimed at anyone. */
export function checkReplyAddress({ elsewhere }: Addressing): void {
  if (elsewhere === undefined) return;
  throw unsupported(`replies go back on the connection of their request, not to ${quote(elsewhere)}`);
}

export function checkRelation(reply: Addressing | undefined, id: string): void {
  const { relatesTo } = reply ?? {};
  if (relatesTo === undefined || relatesTo === messageIdOf(id) || relatesTo === `${W3C}/unspecified`) return;
  throw malformed(`it relates to the message ${quote(relatesTo)}, not to ${quote(messageIdOf(id))}`);
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const messageIdOf = (id: string): string =>
  UUID.test(id) ? `urn:uuid:${id}` : `urn:rosettatype:id:${encodeURIComponent(id)}`;

function start(writer: XmlWriter, name: string, namespace = W3C): void {
  writer.start(namespace, name, 'wsa');
}

function finish(writer: XmlWriter, text: string): void {
  writer.text(text);
  writer.end();
}

export function requestAddressing(version: SoapVersion, action: string, to: string, id: string): Write {
  return (writer) => {
    for (const [name, text] of Object.entries({ Action: action, MessageID: messageIdOf(id), To: to })) {
      start(writer, name);
      if (name !== 'MessageID') markMustUnderstand(writer, version);
      finish(writer, text);
    }
    start(writer, 'ReplyTo');
    writer.element(W3C, 'Address', ANONYMOUS);
    writer.end();
  };
}

/** Without an action, it is that of a fault which no WSDL declares. */
export function replyAddressing({ namespace, messageId }: Addressing, action: string | undefined): Write {
  return (writer) => {
    start(writer, 'Action', namespace);
    finish(writer, action ?? (namespace === W3C ? `${W3C}/soap/fault` : `${namespace}/fault`));
    if (messageId === undefined) return;
    start(writer, 'RelatesTo', namespace);
    finish(writer, messageId);
  };
}
