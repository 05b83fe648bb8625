import { type Fault, malformed, overLimit, type Position, quote } from '../fault.js';
import { Locator } from '../text/position.js';
import { codePointName } from '../text/wrong-bytes.js';
import { SPACES } from './ascii.js';
import { NAME_BYTES, type Name, nameAt } from './name-table.js';
import { Source } from './source.js';

const MAX_ENTITY_NESTING = 64;
const CONTROL_CHARACTER = /[^\t\n\r -\xff]/;

export const notAllowed = (code: number): string => `the character ${codePointName(code)} is not allowed in XML`;

/** An entity that is being read, and where to go on after it. */
export interface Expansion {
  /** As it is written: `&name;` or `%name;`. */
  readonly reference: string;
  /** How many elements were open at the reference. */
  readonly openElements: number;
  readonly nesting: number;
  /** The offset in the document of the outermost reference. */
  readonly origin: number;
  readonly resumeSource: Source;
  readonly resumeAt: number;
  readonly outer: Expansion | undefined;
}

export type ScannerState = Readonly<Pick<Scanner, 'source' | 'at' | 'expansion' | 'expandedLength'>>;

/** A place in a document, or in an entity that it refers to, with the small steps and the errors of XML's grammar. */
export class Scanner {
  source: Source;
  at = 0;
  expansion: Expansion | undefined = undefined;
  expandedLength = 0;
  /** How many bytes of a streamed document lie before the window that is at hand. */
  private base = 0;
  private locator: Locator | undefined = undefined;
  /** The places that are still wanted when the window has left them. Only a streamed document has it. */
  private pinned: Map<number, Position> | undefined = undefined;

  constructor(
    private document: Source,
    private readonly maxExpansion: number,
  ) {
    this.source = document;
  }

  get isAtEnd(): boolean {
    return this.at >= this.source.length;
  }

  /** Of a streamed document, as far as it has come. */
  get documentLength(): number {
    return this.base + this.document.length;
  }

  /** Outside any entity: drops the text before a document offset, and adds more at the end. */
  slide(from: number, more: readonly Buffer[]): void {
    const { document } = this;
    const start = this.position(from);
    const dropped = from - this.base;
    const window = new Source(Buffer.concat([document.bytes.subarray(dropped, document.length), ...more]), true);
    this.source = this.document = window;
    this.locator = new Locator(window.bytes, start);
    this.base = from;
    this.at -= dropped;
  }

  /** Lets `position` find this offset for good. */
  pin(documentOffset: number): void {
    if (!this.document.isWindow) return;
    this.pinned ??= new Map();
    this.pinned.set(documentOffset, this.position(documentOffset));
  }

  sees(literal: string): boolean {
    return this.source.latin1.startsWith(literal, this.at);
  }

  accept(literal: string): boolean {
    if (!this.sees(literal)) return false;
    this.at += literal.length;
    return true;
  }

  expect(literal: string, purpose: string): void {
    if (!this.accept(literal)) throw this.unexpected(`"${literal}" ${purpose}`);
  }

  /** Steps over what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    const start = this.at;
    pattern.lastIndex = start;
    if (!pattern.test(this.source.latin1)) return undefined;
    this.at = pattern.lastIndex;
    return this.source.latin1.slice(start, this.at);
  }

  /** Whether there was any. */
  skipSpace(): boolean {
    const { bytes } = this.source;
    const start = this.at;
    let at = start;
    while (SPACES[bytes[at]] === 1) at++;
    this.at = at;
    return at > start;
  }

  expectSpace(where: string): void {
    if (!this.skipSpace()) throw this.unexpected(`white space ${where}`);
  }

  qualifiedName(what: string): Name {
    const name = nameAt(this.source, this.at);
    if (name === undefined) throw this.unexpected(what);
    if (!name.isQualified) throw this.fault(`the name ${quote(name.text)} must be "name" or "prefix:name"`);
    this.at += name.byteLength;
    return name;
  }

  colonlessName(what: string): string {
    const name = nameAt(this.source, this.at);
    if (name === undefined) throw this.unexpected(what);
    if (name.text !== name.local) throw this.fault(`${what} cannot have a colon, as ${quote(name.text)} has`);
    this.at += name.byteLength;
    return name.text;
  }

  /** Steps over any characters and then the terminator, and returns the offset at which the characters end. */
  skipPast(terminator: string, what: string): number {
    const { latin1 } = this.source;
    const start = this.at;
    const end = latin1.indexOf(terminator, start);
    if (end < 0) throw this.fault(`${what} is never closed`);
    const control = latin1.slice(start, end).search(CONTROL_CHARACTER);
    if (control >= 0) throw this.illegalCharacter(start + control);
    this.at = end + terminator.length;
    return end;
  }

  /** Line ends become LF. An entity's have been through this already, and a CR there came from a reference. */
  normalizedText(start: number, end: number): string {
    const text = this.source.decode(start, end);
    return this.expansion === undefined ? text.replace(/\r\n?/g, '\n') : text;
  }

  /** Goes on in the text of an entity, whose reference has just been read and began at `start`. */
  enter(reference: string, start: number, text: Source, characters: number, openElements: number): void {
    const outer = this.expansion;
    for (let open = outer; open; open = open.outer) {
      if (open.reference === reference) throw this.fault(`the entity ${reference} refers to itself`);
    }
    const origin = this.documentOffset(start);
    const nesting = (outer?.nesting ?? 0) + 1;
    if (nesting > MAX_ENTITY_NESTING) {
      throw overLimit(`entities are nested more than ${MAX_ENTITY_NESTING} deep`).at(this.position(origin));
    }
    this.expandedLength += characters;
    if (this.expandedLength > this.maxExpansion) {
      const reason = `entities expand to more than ${this.maxExpansion} characters (limits.maxEntityExpansion)`;
      throw overLimit(reason).at(this.position(origin));
    }
    this.expansion = { reference, openElements, nesting, origin, resumeSource: this.source, resumeAt: this.at, outer };
    this.source = text;
    this.at = 0;
  }

  leave({ resumeSource, resumeAt, outer }: Expansion): void {
    this.source = resumeSource;
    this.at = resumeAt;
    this.expansion = outer;
  }

  save(): ScannerState {
    return { source: this.source, at: this.at, expansion: this.expansion, expandedLength: this.expandedLength };
  }

  restore(state: ScannerState): void {
    Object.assign(this, state);
  }

  /** Everything in an entity is at the place of its reference. */
  documentOffset(at: number): number {
    return this.expansion === undefined ? this.base + at : this.expansion.origin;
  }

  position(documentOffset: number): Position {
    if (documentOffset < this.base) return this.pinned?.get(documentOffset) as Position;
    this.locator ??= new Locator(this.document.bytes);
    return this.locator.positionAt(documentOffset - this.base);
  }

  fault(reason: string, at = this.at): Fault {
    const place = this.expansion ? `, in the entity ${this.expansion.reference}` : '';
    return malformed(reason + place).at(this.position(this.documentOffset(at)));
  }

  unexpected(expectation: string): Fault {
    return this.fault(`expected ${expectation}, found ${this.describeNext()}`);
  }

  illegalCharacter(at: number): Fault {
    const code = this.source.decode(at, at + 3).charCodeAt(0);
    return this.fault(notAllowed(code), at);
  }

  /** The next word, or else the next character. */
  private describeNext(): string {
    if (this.isAtEnd) return 'the end of the text';
    const { bytes } = this.source;
    let end = this.at;
    while (NAME_BYTES[bytes[end]] === 1) end++;
    return quote(this.source.decode(this.at, Math.max(end, this.at + 1)));
  }
}
