import { type Fault, overLimit, type Position } from '../fault.js';
import type { Limits } from '../options.js';
import { toUtf8 } from '../text/decode.js';
import { GREATER, isTagAt, SLASH, SPACES } from './ascii.js';
import { AttributeReader, NO_ATTRIBUTES, undeclaredPrefix, type XmlAttribute } from './attributes.js';
import { readCharacterData, skipCommentsToTag } from './characters.js';
import type { Dtd } from './dtd.js';
import { NAME_BYTES, type Name } from './name-table.js';
import { isBlank } from './names.js';
import { type Binding, NamespaceScope } from './namespace-scope.js';
import { declaredEncoding, NO_DTD, readEpilog, readProlog } from './prolog.js';
import { Scanner, type ScannerState } from './scanner.js';
import { Source } from './source.js';

export type { XmlAttribute };

export const START = 1;
export const END = 2;
export const TEXT = 3;
export const EOF = 4;
export type Token = typeof START | typeof END | typeof TEXT | typeof EOF;

export interface XmlReaderOptions {
  readonly limits: Limits;
  /** Goes before the XML declaration, and after a byte-order mark. */
  readonly charset?: string;
}

/** A start tag that the reader can go back to, from anywhere in the document. */
export interface XmlMark {
  readonly scanner: ScannerState;
  readonly scope: Binding;
  readonly elements: readonly Name[];
  readonly attributes: readonly XmlAttribute[];
  readonly defaultedLength: number;
  readonly isEmpty: boolean;
  readonly offset: number;
}

/** Reads the prolog. The first token is the root element's START. */
export function openXml(input: Uint8Array | string, { limits, charset }: XmlReaderOptions): XmlReader {
  return new XmlReader(new Source(toUtf8(input, charset, declaredEncoding)), limits);
}

/** A pull reader for XML 1.0 with namespaces, which checks every well-formedness constraint as it goes. */
export class XmlReader {
  /** The local name, on START and END. */
  name = '';
  namespace = '';
  prefix = '';
  /** Those of the latest START, without namespace declarations. */
  attributes = NO_ATTRIBUTES;
  text = '';
  /** 1 on the root's START and END, and on the text directly in it. */
  depth = 0;
  /** Where the current token begins. It means something only to `position`. */
  offset = 0;
  /** The current START was written `<a/>`. */
  isEmpty = false;

  /** For streaming, which moves its window and pins places in it. */
  readonly scanner: Scanner;
  private readonly scope = new NamespaceScope();
  private readonly dtd: Dtd;
  private readonly attributeReader: AttributeReader;
  private readonly maxDepth: number;
  /** The first `open` of these have not been closed. On END, `open` is one less than `depth`. */
  private readonly elements: Name[] = [];
  private open = 0;

  constructor(document: Source, limits: Limits) {
    this.maxDepth = limits.maxDepth;
    this.scanner = new Scanner(document, limits.maxEntityExpansion);
    this.dtd = readProlog(this.scanner);
    this.attributeReader = new AttributeReader(this.scanner, this.scope, this.dtd, limits.maxEntityExpansion);
  }

  get hasDoctype(): boolean {
    return this.dtd !== NO_DTD;
  }

  get unparsedEntities(): ReadonlySet<string> {
    return this.dtd.unparsedEntities;
  }

  /** On START or END: the namespaces that the element itself declares, by prefix. */
  get declarations(): Record<string, string> {
    return Object.fromEntries(this.scope.declaredAt(this.depth).map(({ prefix, namespace }) => [prefix, namespace]));
  }

  /** TEXT is whole, across CDATA sections, references, comments and processing instructions, and is never empty. */
  next(): Token {
    if (this.isEmpty) return this.endEmpty();
    if (this.open === 0) return this.outsideRoot();
    const { scanner } = this;
    if (isTagAt(scanner.source.bytes, scanner.at)) return this.tag();
    const offset = scanner.documentOffset(scanner.at);
    const text = readCharacterData(scanner, this.dtd.entities, this.open);
    if (text === '' || scanner.isAtEnd) return this.tag();
    this.scope.leaveTo(this.open);
    this.depth = this.open;
    this.offset = offset;
    this.text = text;
    return TEXT;
  }

  /** As `next`, but it passes over blank text. */
  nextTag(): Token {
    if (this.isEmpty) return this.endEmpty();
    const { scanner } = this;
    const { bytes } = scanner.source;
    let { at } = scanner;
    while (SPACES[bytes[at]] === 1) at++;
    if (this.open > 0 && isTagAt(bytes, at)) {
      scanner.at = at;
      return this.tag();
    }
    if (this.open > 0 && skipCommentsToTag(scanner, at)) return this.tag();
    const token = this.next();
    return token === TEXT && isBlank(this.text) ? this.next() : token;
  }

  /**
   * On START: the element's text, leaving the reader on its END. If there is a child element it gives undefined,
   * with the reader on the child's START and whatever text came before the child in `text`.
   */
  readText(): string | undefined {
    if (this.isEmpty) {
      this.endEmpty();
      return '';
    }
    const text = readCharacterData(this.scanner, this.dtd.entities, this.open);
    if (this.tag() === END) return text;
    this.text = text;
    return undefined;
  }

  /** Whether the element at that depth has yet to reach its END. */
  isInside(depth: number): boolean {
    return this.open >= depth && this.open > 0;
  }

  /** Reads on to the END of the open element at that depth, unless the reader is on it. */
  skipTo(depth: number): void {
    while (this.isInside(depth)) this.nextTag();
  }

  /** Checks the rest of the document. */
  finish(): void {
    while (this.nextTag() !== EOF);
  }

  /** Before the first token: what a prefix stands for wherever the document does not declare it. */
  assumePrefix(prefix: string, namespace: string): void {
    this.scope.bind(prefix, namespace, 0);
  }

  /** The empty prefix gives the default namespace, or ''. An element's declarations last through its END. */
  resolvePrefix(prefix: string): string | undefined {
    return this.scope.resolve(prefix);
  }

  position(offset: number = this.offset): Position {
    return this.scanner.position(offset);
  }

  /** On START. */
  mark(): XmlMark {
    return {
      scanner: this.scanner.save(),
      scope: this.scope.innermost,
      elements: this.elements.slice(0, this.open),
      attributes: this.attributes,
      defaultedLength: this.attributeReader.defaultedLength,
      isEmpty: this.isEmpty,
      offset: this.offset,
    };
  }

  /** Puts the reader on the marked START again. */
  rewind(mark: XmlMark): void {
    const { elements } = mark;
    this.scanner.restore(mark.scanner);
    this.scope.restore(mark.scope);
    for (let index = 0; index < elements.length; index++) this.elements[index] = elements[index];
    this.depth = this.open = elements.length;
    this.attributes = mark.attributes;
    this.attributeReader.defaultedLength = mark.defaultedLength;
    this.isEmpty = mark.isEmpty;
    this.offset = mark.offset;
    this.setName(elements[elements.length - 1], this.scanner.at);
  }

  private outsideRoot(): Token {
    if (this.elements.length === 0) return this.tag();
    readEpilog(this.scanner);
    this.scope.leaveTo(0);
    this.depth = 0;
    this.offset = this.scanner.documentOffset(this.scanner.at);
    return EOF;
  }

  /** At a tag, or at the end of a document that lacks one. */
  private tag(): Token {
    const { scanner } = this;
    const start = scanner.at;
    this.scope.leaveTo(this.open);
    this.offset = scanner.documentOffset(start);
    return scanner.source.bytes[start + 1] === SLASH ? this.endTag(start) : this.startTag(start);
  }

  private startTag(start: number): Token {
    const { scanner } = this;
    if (scanner.isAtEnd) throw scanner.unexpected(`</${this.elements[this.open - 1].text}>`);
    const depth = this.open + 1;
    if (depth > this.maxDepth) throw this.tooDeep();
    scanner.at = start + 1;
    const name = scanner.qualifiedName('an element name (write "&lt;" for "<")');
    const { bytes } = scanner.source;
    const isBare = bytes[scanner.at] === GREATER && this.dtd.attributeLists.size === 0;
    this.attributes = isBare ? NO_ATTRIBUTES : this.attributeReader.read(name, depth, start);
    if (bytes[scanner.at++] === SLASH) {
      scanner.expect('>', 'after "/"');
      this.isEmpty = true;
    }
    this.setName(name, start);
    this.elements[depth - 1] = name;
    this.depth = this.open = depth;
    return START;
  }

  private endTag(start: number): Token {
    const { scanner } = this;
    const { bytes, view } = scanner.source;
    const name = this.elements[this.open - 1];
    const end = start + 2 + name.byteLength;
    if (!name.isAt(view, start + 2) || NAME_BYTES[bytes[end]] === 1) throw this.wrongEndTag(name, start);
    if (scanner.expansion?.openElements === this.open) throw scanner.fault('an end tag has no start tag');
    if (bytes[end] === GREATER) scanner.at = end + 1;
    else {
      scanner.at = end;
      scanner.skipSpace();
      scanner.expect('>', 'to close the end tag');
    }
    this.setName(name, start);
    this.depth = this.open--;
    return END;
  }

  private endEmpty(): Token {
    this.isEmpty = false;
    this.open--;
    return END;
  }

  private setName({ local, prefix }: Name, at: number): void {
    const namespace = this.scope.resolve(prefix);
    if (namespace === undefined) throw undeclaredPrefix(this.scanner, prefix, at);
    this.name = local;
    this.prefix = prefix;
    this.namespace = namespace;
  }

  private wrongEndTag(wanted: Name, start: number): Fault {
    this.scanner.at = start + 2;
    const found = this.scanner.qualifiedName(`the name in </${wanted.text}>`);
    return this.scanner.fault(`expected </${wanted.text}>, found </${found.text}>`, start);
  }

  private tooDeep(): Fault {
    return overLimit(`elements are nested more than ${this.maxDepth} deep (limits.maxDepth)`).at(this.position());
  }
}
