import { quote } from '../fault.js';
import { isXmlText } from './names.js';
import type { Scanner } from './scanner.js';
import { Source } from './source.js';

export type Entity =
  | { readonly kind: 'internal'; readonly text: Source; readonly characters: number }
  | { readonly kind: 'external' | 'unparsed' };

/** By reference, as it is written: `&name;` or `%name;`. */
export type Entities = ReadonlyMap<string, Entity>;

const PREDEFINED = new Map([
  ['&lt;', '<'],
  ['&gt;', '>'],
  ['&amp;', '&'],
  ['&quot;', '"'],
  ['&apos;', "'"],
]);

const CHARACTER_REFERENCE = /&#(?:[0-9]+|x[0-9a-fA-F]+);/y;

export function internalEntity(text: string): Entity {
  return { kind: 'internal', text: new Source(Buffer.from(text)), characters: text.length };
}

/** At an ampersand: gives the character that it stands for, or enters the entity and gives ''. */
export function readReference(scanner: Scanner, entities: Entities, openElements: number): string {
  if (scanner.sees('&#')) return readCharacterReference(scanner);
  const start = scanner.at;
  const reference = readEntityReference(scanner, '&');
  const character = PREDEFINED.get(reference);
  if (character !== undefined) return character;
  enterEntity(scanner, entities, reference, start, openElements);
  return '';
}

export function readCharacterReference(scanner: Scanner): string {
  const start = scanner.at;
  const reference = scanner.match(CHARACTER_REFERENCE);
  if (reference === undefined) throw scanner.fault('a character reference must be like "&#233;" or "&#xE9;"');
  const code = Number(`0${reference.slice(2, -1)}`);
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
  if (character !== undefined && isXmlText(character)) return character;
  throw scanner.fault(`${quote(reference)} refers to a character that is not allowed in XML`, start);
}

export function readEntityReference(scanner: Scanner, sigil: '&' | '%'): string {
  scanner.at++;
  const name = scanner.colonlessName(sigil === '&' ? 'an entity name (write "&amp;" for "&")' : 'an entity name');
  if (scanner.accept(';')) return `${sigil}${name};`;
  const hint = sigil === '&' ? ' (write "&amp;" for "&")' : '';
  throw scanner.unexpected(`";" after ${quote(sigil + name)}${hint}`);
}

export function enterEntity(
  scanner: Scanner,
  entities: Entities,
  reference: string,
  start: number,
  openElements: number,
): void {
  const entity = entities.get(reference);
  if (entity?.kind === 'internal') {
    scanner.enter(reference, start, entity.text, entity.characters, openElements);
    return;
  }
  const trouble = {
    undeclared: 'is not declared in the document (an external DTD is never read)',
    external: 'is external, and external entities are never read',
    unparsed: 'is unparsed, so it cannot be referred to',
  }[entity?.kind ?? 'undeclared'];
  throw scanner.fault(`the entity ${quote(reference)} ${trouble}`, start);
}
