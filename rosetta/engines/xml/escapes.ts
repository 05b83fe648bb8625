import { replaceEach } from '../../text/pieces.js';
import { isNCName, isXmlText } from '../../xml/names.js';

/** The namespace of what RosettaType adds to XML. */
export const ROSETTA_NAMESPACE = 'urn:rosettatype:1';

// The `_xHHHH_` convention of SQL/XML and .NET, one UTF-16 code unit at a time.
const escapeUnits = (text: string): string =>
  text.replace(/[\s\S]/g, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);

// An underscore before `xHHHH` is escaped whatever comes next, since the escape of the next character begins with `_`.
const UNUSUAL_IN_NAME = /^[^A-Za-z_]|_(?=x[\dA-Fa-f]{4})|[^\w.-]/gu;
const UNUSUAL_IN_TEXT = /_(?=x[\dA-Fa-f]{4})|[^ -\ud7ff]/gu;

/** An XML name for any text. No two texts get the same one. */
export function escapeName(name: string): string {
  if (name === '') return '_x_';
  if (name === '_x_') return '_x005F_x_';
  return name.replace(UNUSUAL_IN_NAME, (character, offset) =>
    character !== '_' && isNCName(offset === 0 ? character : `a${character}`) ? character : escapeUnits(character),
  );
}

/** Text that XML can hold, for any string. */
export function escapeText(text: string): string {
  return replaceEach(text, UNUSUAL_IN_TEXT, ([character]) =>
    character !== '_' && isXmlText(character) ? character : escapeUnits(character),
  );
}

export function unescapeText(text: string): string {
  return replaceEach(text, /_x([\dA-Fa-f]{4})_/g, ([, hex]) => String.fromCharCode(Number.parseInt(hex, 16)));
}
