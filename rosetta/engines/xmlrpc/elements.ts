import { type Fault, malformed, quote } from '../../fault.js';
import { expandedName } from '../../xml/names.js';
import { END, START, TEXT, type Token, type XmlReader } from '../../xml/reader.js';

/** XML-RPC's own elements have no namespace. */
export function isOn(reader: XmlReader, token: Token, name: string): boolean {
  return token === START && reader.name === name && reader.namespace === '';
}

export function unexpected(reader: XmlReader, token: Token, expectation: string): Fault {
  const tag = `<${token === END ? '/' : ''}${expandedName(reader.namespace, reader.name)}>`;
  const found = token === TEXT ? `the text ${quote(reader.text.trim())}` : tag;
  return malformed(`expected ${expectation}, found ${found}`).at(reader.position());
}

export function expectStart(reader: XmlReader, name: string): void {
  const token = reader.nextTag();
  if (!isOn(reader, token, name)) throw unexpected(reader, token, `<${name}>`);
}

export function expectEnd(reader: XmlReader, name: string): void {
  const token = reader.nextTag();
  if (token !== END) throw unexpected(reader, token, `</${name}>`);
}

/** Moves to the next child, which must have this name, or else to the parent's END. */
export function hasChild(reader: XmlReader, name: string): boolean {
  const token = reader.nextTag();
  if (token === END) return false;
  if (!isOn(reader, token, name)) throw unexpected(reader, token, `<${name}>`);
  return true;
}

export function leafText(reader: XmlReader): string {
  const { name } = reader;
  const text = reader.readText();
  if (text === undefined) throw unexpected(reader, START, `only text in <${name}>`);
  return text;
}
