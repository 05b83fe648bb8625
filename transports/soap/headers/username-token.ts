import { createHash, randomBytes } from 'node:crypto';
import type { SoapVersion } from '../../../rosetta/engines/soap/versions.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import type { XmlWriter } from '../../../rosetta/xml/writer.js';
import { markMustUnderstand, type Write } from '../message/outgoing.js';

const OASIS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';
export const SECURITY_NAMESPACE = `${OASIS}-wssecurity-secext-1.0.xsd`;
const UTILITY_NAMESPACE = `${OASIS}-wssecurity-utility-1.0.xsd`;
export const PASSWORD_TEXT = `${OASIS}-username-token-profile-1.0#PasswordText`;
export const PASSWORD_DIGEST = `${OASIS}-username-token-profile-1.0#PasswordDigest`;
const BASE64 = `${OASIS}-soap-message-security-1.0#Base64Binary`;

const TIMESTAMP_LIFE = 300_000;

export interface UsernameToken {
  readonly username: string;
  readonly password: string;
  /** Sends a digest in place of the password. */
  readonly digest?: boolean;
  /** Adds a wsu:Timestamp that expires in five minutes, as WCF demands. */
  readonly timestamp?: boolean;
}

export const isSecurity = ({ namespace, name }: XmlName): boolean =>
  name === 'Security' && namespace === SECURITY_NAMESPACE;

export const digestOf = (nonce: Uint8Array, created: string, password: string): string =>
  createHash('sha1').update(nonce).update(created).update(password).digest('base64');

export function securityHeader(version: SoapVersion, { username, password, digest, timestamp }: UsernameToken): Write {
  return (writer) => {
    const now = new Date();
    const created = now.toISOString();
    const nonce = randomBytes(16);
    writer.start(SECURITY_NAMESPACE, 'Security', 'wsse');
    writer.declare('wsu', UTILITY_NAMESPACE);
    markMustUnderstand(writer, version);
    if (timestamp) {
      writer.start(UTILITY_NAMESPACE, 'Timestamp');
      writer.element(UTILITY_NAMESPACE, 'Created', created);
      writer.element(UTILITY_NAMESPACE, 'Expires', new Date(now.getTime() + TIMESTAMP_LIFE).toISOString());
      writer.end();
    }
    writer.start(SECURITY_NAMESPACE, 'UsernameToken');
    writer.element(SECURITY_NAMESPACE, 'Username', username);
    if (digest) writeLabelled(writer, 'Password', 'Type', PASSWORD_DIGEST, digestOf(nonce, created, password));
    else writeLabelled(writer, 'Password', 'Type', PASSWORD_TEXT, password);
    writeLabelled(writer, 'Nonce', 'EncodingType', BASE64, nonce.toString('base64'));
    writer.element(UTILITY_NAMESPACE, 'Created', created);
    writer.end();
    writer.end();
  };
}

function writeLabelled(writer: XmlWriter, name: string, attribute: string, label: string, text: string): void {
  writer.start(SECURITY_NAMESPACE, name);
  writer.attribute('', attribute, label);
  writer.text(text);
  writer.end();
}
