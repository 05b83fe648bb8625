import { readAttributeValue } from './characters.js';
import { skipAttributeType, skipContentModel, skipExternalId } from './dtd-syntax.js';
import { type Entity, enterEntity, internalEntity, readCharacterReference, readEntityReference } from './entities.js';
import { skipMisc } from './misc.js';
import type { Name } from './name-table.js';
import type { Scanner } from './scanner.js';

export interface AttributeDefault {
  readonly name: Name;
  readonly value: string;
}

/** What the DTD says about the attributes of one element. */
export interface AttributeList {
  /** By attribute: false for CDATA, and true for the types whose spaces are collapsed. */
  readonly isTokenized: Map<string, boolean>;
  readonly defaults: AttributeDefault[];
}

/** The part of an internal subset that changes how a document reads. Of two declarations, the first counts. */
export class Dtd {
  readonly entities = new Map<string, Entity>();
  readonly unparsedEntities = new Set<string>();
  readonly attributeLists = new Map<string, AttributeList>();
}

const QUOTE_MARK = /["']/y;
const ENTITY_TEXT = /[\t\n\r !#$(-\xff]+/y;

export const collapseSpaces = (value: string): string => value.replace(/ +/g, ' ').replace(/^ | $/g, '');

/** After `<!DOCTYPE`. An external subset is named here, and never opened. */
export function readDoctype(scanner: Scanner): Dtd {
  const dtd = new Dtd();
  scanner.expectSpace('after "<!DOCTYPE"');
  scanner.qualifiedName('the name of the root element');
  if (scanner.skipSpace() && skipExternalId(scanner)) scanner.skipSpace();
  if (scanner.accept('[')) readInternalSubset(scanner, dtd);
  scanner.skipSpace();
  scanner.expect('>', 'to close the DOCTYPE');
  return dtd;
}

function readInternalSubset(scanner: Scanner, dtd: Dtd): void {
  for (;;) {
    skipMisc(scanner);
    const { at, expansion } = scanner;
    if (expansion === undefined && scanner.accept(']')) return;
    if (expansion !== undefined && scanner.isAtEnd) scanner.leave(expansion);
    else if (scanner.sees('%')) enterEntity(scanner, dtd.entities, readEntityReference(scanner, '%'), at, 0);
    else readDeclaration(scanner, dtd);
  }
}

const DECLARATIONS: Record<string, (scanner: Scanner, dtd: Dtd) => void> = {
  '<!ELEMENT': skipElement,
  '<!ATTLIST': readAttributeList,
  '<!ENTITY': readEntity,
  '<!NOTATION': skipNotation,
};

function readDeclaration(scanner: Scanner, dtd: Dtd): void {
  const keyword = Object.keys(DECLARATIONS).find((candidate) => scanner.accept(candidate));
  if (keyword === undefined) throw scanner.unexpected('a declaration or "]" in the DOCTYPE');
  scanner.expectSpace(`after "${keyword}"`);
  DECLARATIONS[keyword](scanner, dtd);
  scanner.skipSpace();
  scanner.expect('>', `to close "${keyword}"`);
}

function skipElement(scanner: Scanner): void {
  scanner.qualifiedName('an element name');
  scanner.expectSpace('after the element name');
  skipContentModel(scanner);
}

function skipNotation(scanner: Scanner): void {
  scanner.colonlessName('a notation name');
  scanner.expectSpace('after the notation name');
  if (!skipExternalId(scanner, { publicAlone: true })) throw scanner.unexpected('SYSTEM or PUBLIC');
}

function readAttributeList(scanner: Scanner, dtd: Dtd): void {
  const element = scanner.qualifiedName('an element name').text;
  const list: AttributeList = dtd.attributeLists.get(element) ?? { isTokenized: new Map(), defaults: [] };
  dtd.attributeLists.set(element, list);
  while (scanner.skipSpace() && !scanner.sees('>')) {
    const name = scanner.qualifiedName('an attribute name');
    scanner.expectSpace('after the attribute name');
    const isTokenized = !scanner.sees('CDATA');
    skipAttributeType(scanner);
    scanner.expectSpace('after the attribute type');
    const value = readDefault(scanner, dtd);
    if (list.isTokenized.has(name.text)) continue;
    list.isTokenized.set(name.text, isTokenized);
    if (value !== undefined) list.defaults.push({ name, value: isTokenized ? collapseSpaces(value) : value });
  }
}

function readDefault(scanner: Scanner, dtd: Dtd): string | undefined {
  if (scanner.accept('#REQUIRED') || scanner.accept('#IMPLIED')) return undefined;
  if (scanner.accept('#FIXED')) scanner.expectSpace('after "#FIXED"');
  return readAttributeValue(scanner, dtd.entities);
}

function readEntity(scanner: Scanner, dtd: Dtd): void {
  const isParameter = scanner.accept('%');
  if (isParameter) scanner.expectSpace('after "%"');
  const name = scanner.colonlessName('an entity name');
  scanner.expectSpace('after the entity name');
  const entity = readEntityDefinition(scanner, isParameter);
  const reference = `${isParameter ? '%' : '&'}${name};`;
  if (dtd.entities.has(reference)) return;
  dtd.entities.set(reference, entity);
  if (entity.kind === 'unparsed') dtd.unparsedEntities.add(name);
}

function readEntityDefinition(scanner: Scanner, isParameter: boolean): Entity {
  if (!skipExternalId(scanner)) return internalEntity(readEntityValue(scanner));
  if (isParameter || !scanner.skipSpace() || !scanner.accept('NDATA')) return { kind: 'external' };
  scanner.expectSpace('after "NDATA"');
  scanner.colonlessName('a notation name');
  return { kind: 'unparsed' };
}

/** Character references are replaced now, and entity references when the entity is used. */
function readEntityValue(scanner: Scanner): string {
  const quote = scanner.match(QUOTE_MARK);
  if (quote === undefined) throw scanner.unexpected('a value in quotes, SYSTEM or PUBLIC');
  let value = '';
  while (!scanner.accept(quote)) {
    const start = scanner.at;
    if (scanner.match(ENTITY_TEXT) || scanner.match(QUOTE_MARK)) value += scanner.normalizedText(start, scanner.at);
    else if (scanner.sees('&#')) value += readCharacterReference(scanner);
    else if (scanner.sees('&')) value += readEntityReference(scanner, '&');
    else if (scanner.sees('%')) throw scanner.fault('"%" is not allowed in an entity value here (write "&#37;")');
    else throw scanner.unexpected('the closing quote of an entity value');
  }
  return value;
}
