// The parts of a DTD that only a validating parser has a use for. They must be well formed all the same.
import { isNmtoken } from './names.js';
import type { Scanner } from './scanner.js';

const QUOTE_MARK = /["']/y;
const PUBLIC_ID = /"[-'()+,./:=?;!*#@$%\w \r\n]*"|'[-()+,./:=?;!*#@$%\w \r\n]*'/y;
const TYPE_KEYWORD = /CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?/y;
const TOKEN = /[\w.:\x80-\xff-]+/y;
const REPETITION = /[?*+]/y;
const SEPARATOR = /[,|]/y;

/** Steps over `SYSTEM "..."` or `PUBLIC "..." "..."`, if one starts here. */
export function skipExternalId(scanner: Scanner, { publicAlone = false } = {}): boolean {
  if (scanner.accept('PUBLIC')) {
    scanner.expectSpace('after "PUBLIC"');
    if (!scanner.match(PUBLIC_ID)) throw scanner.unexpected('a public identifier in quotes');
    const isSpaced = scanner.skipSpace();
    if (publicAlone && scanner.sees('>')) return true;
    if (!isSpaced) throw scanner.unexpected('white space and a system identifier');
  } else if (scanner.accept('SYSTEM')) scanner.expectSpace('after "SYSTEM"');
  else return false;

  const quote = scanner.match(QUOTE_MARK);
  if (quote === undefined) throw scanner.unexpected('a system identifier in quotes');
  scanner.skipPast(quote, 'this system identifier');
  return true;
}

export function skipAttributeType(scanner: Scanner): void {
  if (scanner.match(TYPE_KEYWORD)) return;
  const isNotation = scanner.accept('NOTATION');
  if (isNotation) scanner.expectSpace('after "NOTATION"');
  if (!scanner.accept('(')) throw scanner.unexpected('an attribute type');
  do {
    scanner.skipSpace();
    if (isNotation) scanner.colonlessName('a notation name');
    else skipNameToken(scanner);
    scanner.skipSpace();
  } while (scanner.accept('|'));
  scanner.expect(')', 'to close the list of values');
}

function skipNameToken(scanner: Scanner): void {
  const start = scanner.at;
  if (scanner.match(TOKEN) && isNmtoken(scanner.source.decode(start, scanner.at))) return;
  scanner.at = start;
  throw scanner.unexpected('a name token');
}

export function skipContentModel(scanner: Scanner): void {
  if (scanner.accept('EMPTY') || scanner.accept('ANY')) return;
  if (!scanner.accept('(')) throw scanner.unexpected('EMPTY, ANY or "("');
  scanner.skipSpace();
  if (scanner.accept('#PCDATA')) skipMixedContent(scanner);
  else skipGroups(scanner);
}

function skipMixedContent(scanner: Scanner): void {
  scanner.skipSpace();
  if (scanner.accept(')*') || scanner.accept(')')) return;
  while (scanner.accept('|')) {
    scanner.skipSpace();
    scanner.qualifiedName('an element name');
    scanner.skipSpace();
  }
  scanner.expect(')*', 'to close mixed content');
}

/** Inside the first parenthesis. It keeps its own stack, so that no nesting can overflow the call stack. */
function skipGroups(scanner: Scanner): void {
  const separators: (string | undefined)[] = [undefined];
  for (;;) {
    for (scanner.skipSpace(); scanner.accept('('); scanner.skipSpace()) separators.push(undefined);
    scanner.qualifiedName('an element name or "("');
    scanner.match(REPETITION);
    for (scanner.skipSpace(); scanner.accept(')'); scanner.skipSpace()) {
      scanner.match(REPETITION);
      separators.pop();
      if (separators.length === 0) return;
    }
    const separator = scanner.match(SEPARATOR);
    if (separator === undefined) throw scanner.unexpected('",", "|" or ")"');
    if (separator !== (separators.pop() ?? separator)) throw scanner.fault('one group cannot have both "," and "|"');
    separators.push(separator);
  }
}
