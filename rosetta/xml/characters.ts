import { Pieces } from '../text/pieces.js';
import {
  AMPERSAND,
  APOSTROPHE,
  byteSet,
  CLOSE_BRACKET,
  CR,
  FIRST_NON_ASCII,
  isTagAt,
  LESS,
  LF,
  QUOTE,
  SPACES,
} from './ascii.js';
import { type Entities, readReference } from './entities.js';
import { skipCommentOrInstruction, skipMisc } from './misc.js';
import type { Scanner } from './scanner.js';

// The ASCII characters that stand for themselves.
const PLAIN_IN_TEXT = byteSet(/(?![<&\]])[\t\n -\x7f]/);
const PLAIN_IN_VALUE = byteSet(/(?![<&"'])[ -\x7f]/);

/** Moves to the next tag if only comments and layout lie between `from` and it, which saves building blank text. */
export function skipCommentsToTag(scanner: Scanner, from: number): boolean {
  const start = scanner.at;
  scanner.at = from;
  skipMisc(scanner);
  if (isTagAt(scanner.source.bytes, scanner.at)) return true;
  scanner.at = start;
  return false;
}

/** All the text up to the next tag, or up to the end of the document. */
export function readCharacterData(scanner: Scanner, entities: Entities, openElements: number): string {
  const text = readRun(scanner, PLAIN_IN_TEXT);
  return isTagAt(scanner.source.bytes, scanner.at) ? text : readMoreData(scanner, text, entities, openElements);
}

function readMoreData(scanner: Scanner, start: string, entities: Entities, openElements: number): string {
  const text = new Pieces();
  for (text.add(start); !isTagAt(scanner.source.bytes, scanner.at); text.add(readRun(scanner, PLAIN_IN_TEXT))) {
    const byte = scanner.source.bytes[scanner.at];
    if (byte === AMPERSAND) text.add(readReference(scanner, entities, openElements));
    else if (byte === CR) text.add(readLineEnd(scanner));
    else if (byte === LESS) text.add(readMarkupInText(scanner));
    else if (byte === CLOSE_BRACKET) {
      if (scanner.sees(']]>')) throw scanner.fault('"]]>" is not allowed in text (write "]]&gt;")');
      scanner.at++;
      text.add(']');
    } else if (!scanner.isAtEnd) throw scanner.illegalCharacter(scanner.at);
    else if (scanner.expansion === undefined) break;
    else if (scanner.expansion.openElements === openElements) scanner.leave(scanner.expansion);
    else throw scanner.fault('an element is not closed');
  }
  return text.toString();
}

function readMarkupInText(scanner: Scanner): string {
  if (scanner.accept('<![CDATA[')) {
    const start = scanner.at;
    return scanner.normalizedText(start, scanner.skipPast(']]>', 'this CDATA section'));
  }
  if (skipCommentOrInstruction(scanner)) return '';
  throw scanner.fault('inside an element, "<!" can only begin "<!--" or "<![CDATA["');
}

/** A quoted value, with its references replaced and its literal white space turned into spaces. */
export function readAttributeValue(scanner: Scanner, entities: Entities): string {
  const quote = scanner.source.bytes[scanner.at];
  if (quote !== QUOTE && quote !== APOSTROPHE) throw scanner.unexpected('an attribute value in quotes');
  scanner.at++;
  const start = readRun(scanner, PLAIN_IN_VALUE);
  if (scanner.source.bytes[scanner.at] !== quote) return readMoreValue(scanner, start, entities, quote);
  scanner.at++;
  return start;
}

function readMoreValue(scanner: Scanner, start: string, entities: Entities, quote: number): string {
  const home = scanner.expansion;
  const value = new Pieces();
  for (value.add(start); ; value.add(readRun(scanner, PLAIN_IN_VALUE))) {
    const byte = scanner.source.bytes[scanner.at];
    if (byte === QUOTE || byte === APOSTROPHE) {
      scanner.at++;
      if (byte === quote && scanner.expansion === home) return value.toString();
      value.add(String.fromCharCode(byte));
    } else if (byte === AMPERSAND) value.add(readReference(scanner, entities, 0));
    else if (SPACES[byte] === 1) {
      if (byte === CR) readLineEnd(scanner);
      else scanner.at++;
      value.add(' ');
    } else if (byte === LESS) throw scanner.fault('"<" is not allowed in an attribute value (write "&lt;")');
    else if (!scanner.isAtEnd) throw scanner.illegalCharacter(scanner.at);
    else if (scanner.expansion && scanner.expansion !== home) scanner.leave(scanner.expansion);
    else throw scanner.unexpected('the closing quote of an attribute value');
  }
}

/** At a CR. In an entity's text it came from a character reference, and stays. */
function readLineEnd(scanner: Scanner): string {
  scanner.at++;
  if (scanner.expansion !== undefined) return '\r';
  if (scanner.source.bytes[scanner.at] === LF) scanner.at++;
  return '\n';
}

/** The characters from here that stand for themselves. */
function readRun(scanner: Scanner, plain: Uint8Array): string {
  const { source, at: start } = scanner;
  const { bytes } = source;
  let at = start;
  while (plain[bytes[at]] === 1) at++;
  if (bytes[at] < FIRST_NON_ASCII && at - start < source.sliceBound) {
    scanner.at = at;
    return source.latin1.slice(start, at);
  }
  while (bytes[at] >= FIRST_NON_ASCII || plain[bytes[at]] === 1) at++;
  scanner.at = at;
  return source.decode(start, at);
}
