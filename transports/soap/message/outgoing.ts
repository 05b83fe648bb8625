import type { SoapVersion } from '../../../rosetta/engines/soap/versions.js';
import { writeAttachmentsTo } from '../../../rosetta/engines/xml/attachments.js';
import { APACHE_NAMESPACE, SOAP_ENCODINGS } from '../../../rosetta/engines/xml/encoded/encodings.js';
import { ROSETTA_NAMESPACE } from '../../../rosetta/engines/xml/escapes.js';
import { overLimit } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import type { Settings } from '../../../rosetta/options.js';
import { XmlWriter } from '../../../rosetta/xml/writer.js';
import type { Payload } from '../../contract.js';
import { quoted } from './mime.js';
import { MtomPackage } from './mtom.js';

/** Writes whole elements into the one that is open. */
export type Write = (writer: EnvelopeWriter) => void;

export class EnvelopeWriter extends XmlWriter {
  private nextName: XmlName | undefined = undefined;

  /** Makes the root element of a payload's own XML serve as an operation's wrapper. */
  renameNext(name: XmlName): void {
    this.nextName = name;
  }

  override start(namespace: string, name: string, prefix?: string): void {
    const { nextName } = this;
    this.nextName = undefined;
    super.start(nextName?.namespace ?? namespace, nextName?.name ?? name, prefix);
  }
}

export interface OutgoingEnvelope {
  readonly version: SoapVersion;
  readonly headers: readonly Write[];
  readonly body: Write;
  /** Writes just what `body` would, or throws. */
  readonly shortcut?: Write;
  /** For the Content-Type of a SOAP 1.2 request. */
  readonly action?: string;
  readonly mtom?: boolean;
  /** Changes the finished text, which then always has a Header. */
  readonly rewrite?: (xml: string) => string;
}

/** The `soap` package's security objects count on the Envelope having a prefix that they are told. */
export const ENVELOPE_PREFIX = 'soap';

const PREFIXES = {
  [ROSETTA_NAMESPACE]: 'rt',
  [APACHE_NAMESPACE]: 'apache',
  ...Object.fromEntries(Object.values(SOAP_ENCODINGS).map(({ namespace, prefix }) => [namespace, prefix])),
};

export function writeMessage(envelope: OutgoingEnvelope, settings: Settings): Payload {
  try {
    if (envelope.shortcut) return writeWith(envelope.shortcut, envelope, settings);
  } catch {
    // The careful path says what is wrong, if anything is.
  }
  return writeWith(envelope.body, envelope, settings);
}

function writeWith(body: Write, envelope: OutgoingEnvelope, { pretty, prefixes, limits }: Settings): Payload {
  const { version, headers, action, rewrite } = envelope;
  const mtom = envelope.mtom ? new MtomPackage() : undefined;
  const writer = new EnvelopeWriter({ pretty, prefixes });
  writer.preferPrefixes(PREFIXES);
  // A signature has to cover the bytes themselves, so they stay in the text that is signed.
  if (mtom && !rewrite) writeAttachmentsTo(writer, mtom.sink);
  writer.start(version.namespace, 'Envelope', ENVELOPE_PREFIX);
  if (headers.length > 0 || rewrite) {
    writer.start(version.namespace, 'Header', ENVELOPE_PREFIX);
    for (const write of headers) write(writer);
    writer.end();
  }
  writer.start(version.namespace, 'Body', ENVELOPE_PREFIX);
  body(writer);
  writer.end();
  writer.end();

  const xml = rewrite ? Buffer.from(rewrite(writer.toString())) : writer.toBytes();
  const parameter = action && version.name === '1.2' ? `; action=${quoted(action)}` : '';
  const payload = mtom
    ? mtom.pack(xml, version.contentType.split(';', 1)[0] + parameter)
    : { contentType: version.contentType + parameter, body: xml };
  if (payload.body.length <= limits.maxBytes) return payload;
  throw overLimit(
    `the message has ${payload.body.length} bytes, and the limit is ${limits.maxBytes} (limits.maxBytes)`,
  );
}

export function markMustUnderstand(writer: XmlWriter, { namespace, name }: SoapVersion): void {
  writer.attribute(namespace, 'mustUnderstand', name === '1.1' ? '1' : 'true');
}
