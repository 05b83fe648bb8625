import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../../rosetta/values/base64.js';

// ActiveMQ keeps text in Java's modified UTF-8, and passes those bytes to and from STOMP as if they were UTF-8.
// The two differ in NUL, and in characters beyond U+FFFF, such as emoji.

export const hasSurrogates = (text: string): boolean => /[\ud800-\udbff]/.test(text);

const JAVA_FORMS = /\xc0\x80|\xed[\xa0-\xaf][\x80-\xbf]\xed[\xb0-\xbf][\x80-\xbf]/g;

function utf8Of(form: string): string {
  if (form.length === 2) return '\0';
  const unitAt = (at: number): number =>
    0xd000 | ((form.charCodeAt(at + 1) & 0x3f) << 6) | (form.charCodeAt(at + 2) & 0x3f);
  return Buffer.from(String.fromCharCode(unitAt(0), unitAt(3))).toString('latin1');
}

/** Bytes that are wrong in both encodings are left for the decoder to refuse. */
export const fromJavaText = (bytes: Uint8Array): Uint8Array =>
  isUtf8(bytes) ? bytes : Buffer.from(asBuffer(bytes).toString('latin1').replace(JAVA_FORMS, utf8Of), 'latin1');

const inJson = (json: string): string =>
  json.replace(/[\ud800-\udfff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);

const asReferences = (text: string): string =>
  text.replace(/[\u{10000}-\u{10ffff}]/gu, (character) => `&#${character.codePointAt(0)};`);

// A name cannot hold a reference, so in a tag only the attributes' values change.
const inXml = (xml: string): string =>
  xml.replace(/<(?:[^>"]|"[^"]*")*>|[^<]+/g, (part) =>
    part.startsWith('<') ? part.replace(/"[^"]*"/g, asReferences) : asReferences(part),
  );

/** A document that we wrote, with escapes for the characters at which Java's `getText` would throw. */
export function toJavaText(document: string, isJson: boolean): string {
  if (!hasSurrogates(document)) return document;
  return isJson ? inJson(document) : inXml(document);
}
