import { RosettaError } from '../../../rosetta/error.js';
import type { TlsSettings } from '../../tls.js';
import { ENVELOPE_PREFIX } from '../message/outgoing.js';

/** What the `soap` package's `setSecurity` takes, such as its WSSecurityCert. */
export interface SecurityObject {
  toXML?(): string;
  postProcess?(xml: string, envelopeKey: string): string;
  addHeaders?(headers: Record<string, unknown>): void;
  addOptions?(options: Record<string, unknown>): void;
}

const HEADER = new RegExp(`<${ENVELOPE_PREFIX}:Header(/?)>`);

/** What the object does to an envelope's text, if anything. As in that package, `postProcess` goes before `toXML`. */
export function rewriteBy(security: SecurityObject): ((xml: string) => string) | undefined {
  const blocks = security.postProcess ? '' : security.toXML?.();
  if (!blocks && !security.postProcess) return undefined;
  return (xml) => {
    const filled = xml.replace(
      HEADER,
      (_, isEmpty) => `<${ENVELOPE_PREFIX}:Header>${blocks}${isEmpty && `</${ENVELOPE_PREFIX}:Header>`}`,
    );
    return security.postProcess?.(filled, ENVELOPE_PREFIX) ?? filled;
  };
}

export function httpHeadersOf(security: SecurityObject): Record<string, string> {
  const headers: Record<string, unknown> = {};
  security.addHeaders?.(headers);
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), String(value)]));
}

/** The certificates among the object's options. The rest are for that package's own HTTP client. */
export function tlsOf(security: SecurityObject): TlsSettings | undefined {
  const options: Record<string, unknown> = {};
  security.addOptions?.(options);
  if (options.ntlm) throw new RosettaError('config', 'NTLM authentication is not supported');
  if (options.pfx)
    throw new RosettaError('config', 'a PFX certificate is not supported; convert it to PEM, and give it as tls');
  const given = ['cert', 'key', 'ca', 'passphrase'].filter((name) => options[name]);
  return given.length > 0
    ? Object.fromEntries(given.map((name) => [name, [options[name]].flat().join('\n')]))
    : undefined;
}
