import { Dtd, readDoctype } from './dtd.js';
import { skipMisc } from './misc.js';
import type { Scanner } from './scanner.js';

const SPACE = '[ \\t\\r\\n]';
const pseudoAttribute = (name: string, value: string): string =>
  `${SPACE}+${name}${SPACE}*=${SPACE}*(?:"${value}"|'${value}')`;

const VERSION = pseudoAttribute('version', '1\\.[0-9]+');
const ENCODING = pseudoAttribute('encoding', '([A-Za-z][\\w.-]*)');
const STANDALONE = pseudoAttribute('standalone', '(?:yes|no)');

const DECLARATION = new RegExp(`<\\?xml${VERSION}(?:${ENCODING})?(?:${STANDALONE})?${SPACE}*\\?>`, 'y');
const DECLARATION_START = new RegExp(`<\\?xml(?:${SPACE}|\\?)`, 'y');
const DECLARED_ENCODING = new RegExp(`^<\\?xml${VERSION}${ENCODING}`);

/** U+FFFE and U+FFFF as UTF-8: the only characters beyond ASCII that XML lacks. */
const NONCHARACTERS = ['\xef\xbf\xbe', '\xef\xbf\xbf'];

/** In UTF-8 that is given as one character for each byte. -1 if there is none. */
export function firstNoncharacter(latin1: string): number {
  const one = latin1.indexOf(NONCHARACTERS[0]);
  const other = latin1.indexOf(NONCHARACTERS[1]);
  return one < 0 || other < 0 ? Math.max(one, other) : Math.min(one, other);
}

export const NO_DTD = new Dtd();

const USUAL_START = Buffer.from('<?xml version="1.0" encoding="UTF-8"');

function hasUsualStart(bytes: Buffer): boolean {
  for (let at = 0; at < USUAL_START.length; at++) if (bytes[at] !== USUAL_START[at]) return false;
  return true;
}

/** The encoding that the XML declaration names, in any encoding that extends ASCII. */
export function declaredEncoding(bytes: Buffer): string | undefined {
  if (hasUsualStart(bytes)) return 'UTF-8';
  const match = DECLARED_ENCODING.exec(bytes.toString('latin1', 0, bytes.indexOf(0x3e)));
  return match?.[1] ?? match?.[2];
}

/** Reads up to the root element's start tag. */
export function readProlog(scanner: Scanner): Dtd {
  const noncharacter = firstNoncharacter(scanner.source.latin1);
  if (noncharacter >= 0) throw scanner.illegalCharacter(noncharacter);
  if (!scanner.match(DECLARATION) && scanner.match(DECLARATION_START)) {
    const example = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';
    throw scanner.fault(`the XML declaration must be like ${example}, with the last two optional`, 0);
  }
  skipMisc(scanner);
  const dtd = scanner.accept('<!DOCTYPE') ? readDoctype(scanner) : NO_DTD;
  if (dtd !== NO_DTD) skipMisc(scanner);
  if (!scanner.sees('<') || scanner.sees('</')) throw scanner.unexpected('the root element');
  return dtd;
}

/** Reads from the root element's end tag to the end of the document. */
export function readEpilog(scanner: Scanner): void {
  skipMisc(scanner);
  if (scanner.isAtEnd) return;
  if (scanner.sees('<')) throw scanner.fault('a document has one root element, but there is more markup after it');
  throw scanner.unexpected('nothing after the root element');
}
