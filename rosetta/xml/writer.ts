import { quote, unsupported } from '../fault.js';
import { checkDepth, type Limits } from '../options.js';
import { GREATER, QUOTE, SLASH, SPACE } from './ascii.js';
import { type ElementName, type ElementTags, Markup, tagsOf, XML_DECLARATION } from './markup.js';
import { isXmlText, XML_NAMESPACE } from './names.js';
import type { NamespaceScope } from './namespace-scope.js';
import { IN_ATTRIBUTE, IN_TEXT, notXmlText, Output } from './output.js';
import { Prefixes } from './prefixes.js';

export interface XmlWriterOptions {
  readonly pretty?: boolean;
  /** Preferred prefixes, from prefix to namespace. */
  readonly prefixes?: Readonly<Record<string, string>>;
}

const LINE_END = new Markup('\n');
const INDENT = new Markup('  ');
const NOWHERE = 2 ** 30 - 1;

/** Writes one document, declaring namespaces as they are needed. Names are trusted, and text is checked. */
export class XmlWriter {
  private readonly output = new Output();
  private readonly prefixes: Prefixes;
  private readonly scope: NamespaceScope;
  private readonly pretty: boolean;
  /** Those of the open elements, once their start tags are written. */
  private readonly openTags: ElementTags[] = [];
  private depth = 0;
  private limit: { readonly limits: Limits; readonly from: number } | undefined = undefined;
  /** Nothing is indented inside the open element at this depth. */
  private keptFrom = NOWHERE;

  // The latest start tag is held back until its content begins, since a declaration may yet change its prefix.
  private isTagOpen = false;
  private tagNamespace = '';
  private tagName: ElementName = '';
  private tagPrefix = '';
  private isPrefixGiven = false;
  private attributes: (readonly [name: string, value: string])[] | undefined = undefined;
  /** The prefixes that the tag's attributes and text count on. */
  private relied: Set<string> | undefined = undefined;

  constructor({ pretty = false, prefixes }: XmlWriterOptions = {}) {
    this.pretty = pretty;
    this.prefixes = new Prefixes(prefixes);
    this.scope = this.prefixes.scope;
    this.output.markup(XML_DECLARATION);
  }

  /** Holds what is written inside the open elements to the depth that a reader would take. */
  limitDepth(limits: Limits): void {
    this.limit = { limits, from: this.depth };
  }

  /** Without a prefix given, it takes one that is in scope, else the preferred one, else one that it makes up. */
  start(namespace: string, name: ElementName, prefix?: string): void {
    this.beginChild();
    const depth = ++this.depth;
    let chosen = prefix ?? '';
    if (this.scope.resolve(chosen) !== namespace) {
      if (prefix !== undefined || namespace === '') this.prefixes.bind(chosen, namespace, depth);
      else chosen = this.prefixes.inScope(namespace) ?? this.prefixes.obtain(namespace, depth, { allowDefault: true });
    }
    this.tagName = name;
    this.tagPrefix = chosen;
    this.isTagOpen = true;
    this.tagNamespace = namespace;
    this.isPrefixGiven = prefix !== undefined;
  }

  /** Binds a prefix on the open start tag, unless it is so bound already. */
  declare(prefix: string, namespace: string): void {
    const current = this.scope.resolve(prefix);
    if (current !== namespace) {
      const isTagPrefix = prefix === this.tagPrefix;
      const isTagStuck = this.isPrefixGiven || this.tagNamespace === '';
      if (this.relied?.has(prefix) || (isTagPrefix && isTagStuck)) {
        const what = prefix === '' ? 'the default namespace' : `the prefix ${quote(prefix)}`;
        throw unsupported(`${what} cannot be both ${quote(current ?? '')} and ${quote(namespace)} on one element`);
      }
      this.prefixes.bind(prefix, namespace, this.depth);
      if (isTagPrefix) this.tagPrefix = this.prefixFor(this.tagNamespace);
    }
    this.rely(prefix);
  }

  /** Spells a name for an attribute value of the open start tag, or for its element's text. */
  qualify(namespace: string, name: string): string {
    if (namespace !== '') return `${this.prefixFor(namespace)}:${name}`;
    // Such a name can be spelt only where there is no default namespace, so the element may have to take a prefix.
    if (this.tagPrefix === '') this.isPrefixGiven = false;
    this.declare('', '');
    return name;
  }

  attribute(namespace: string, name: string, value: string): void {
    if (!isXmlText(value)) throw notXmlText(value);
    if (namespace === XML_NAMESPACE && name === 'space' && value === 'preserve') this.keepSpace();
    this.attributes ??= [];
    this.attributes.push([namespace === '' ? name : this.qualify(namespace, name), value]);
  }

  /** Prefixes by namespace, for the namespaces that the constructor's option leaves open. */
  preferPrefixes(byNamespace: Readonly<Record<string, string>>): void {
    this.prefixes.suggest(byNamespace);
  }

  /** Indents nothing inside the open element, at any depth. */
  keepSpace(): void {
    this.keptFrom = Math.min(this.keptFrom, this.depth);
  }

  text(text: string): void {
    if (text === '') return;
    if (this.isTagOpen) this.writeStartTag(false);
    if (this.pretty) this.keepSpace();
    this.output.escaped(text, IN_TEXT);
  }

  end(): void {
    const depth = this.depth - 1;
    if (this.isTagOpen) this.writeStartTag(true);
    else {
      if (this.pretty) this.newLine(depth);
      this.output.markup(this.openTags[depth].end);
    }
    this.depth = depth;
    this.scope.leaveTo(depth);
    if (!this.pretty) return;
    if (this.keptFrom > depth) this.keptFrom = NOWHERE;
    if (depth === 0) this.newLine(0);
  }

  /** An element with only text in it. */
  element(namespace: string, name: ElementName, text: string): void {
    const prefix = namespace === this.scope.resolve('') ? '' : this.prefixes.inScope(namespace);
    if (prefix === undefined || text === '' || this.depth === 0) {
      this.start(namespace, name);
      this.text(text);
      this.end();
      return;
    }
    const { output } = this;
    const tags = tagsOf(prefix, name);
    this.beginChild();
    output.markup(tags.start);
    output.escaped(text, IN_TEXT);
    output.markup(tags.end);
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.scope.resolve(prefix);
  }

  toString(): string {
    return this.output.toString();
  }

  /** For a streamed document: the bytes since the last drain, once there are at least so many. */
  drain(least: number): Buffer | undefined {
    return this.output.length < least ? undefined : this.output.drain();
  }

  toBytes(): Buffer {
    return this.output.toBytes();
  }

  private prefixFor(namespace: string): string {
    const prefix = this.prefixes.obtain(namespace, this.depth, { allowDefault: false });
    this.rely(prefix);
    return prefix;
  }

  private rely(prefix: string): void {
    this.relied ??= new Set();
    this.relied.add(prefix);
  }

  private beginChild(): void {
    if (this.limit) checkDepth(this.depth + 1 - this.limit.from, this.limit.limits);
    if (this.isTagOpen) this.writeStartTag(false);
    if (this.pretty) this.newLine(this.depth);
  }

  private newLine(depth: number): void {
    if (this.depth >= this.keptFrom) return;
    this.output.markup(LINE_END);
    for (let level = 0; level < depth; level++) this.output.markup(INDENT);
  }

  private writeStartTag(isEmpty: boolean): void {
    const tags = tagsOf(this.tagPrefix, this.tagName);
    this.openTags[this.depth - 1] = tags;
    this.output.markup(tags.start);
    if (isEmpty || this.attributes || this.scope.innermost.depth === this.depth) this.extendStartTag(isEmpty);
    this.isTagOpen = false;
    this.relied = undefined;
  }

  private extendStartTag(isEmpty: boolean): void {
    const { output } = this;
    output.retract();
    for (const { prefix, namespace } of this.scope.declaredAt(this.depth)) {
      this.writeAttribute(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, namespace);
    }
    for (const [name, value] of this.attributes ?? []) this.writeAttribute(name, value);
    this.attributes = undefined;
    if (isEmpty) output.byte(SLASH);
    output.byte(GREATER);
  }

  private writeAttribute(name: string, value: string): void {
    const { output } = this;
    output.byte(SPACE);
    output.raw(name);
    output.raw('="');
    output.escaped(value, IN_ATTRIBUTE);
    output.byte(QUOTE);
  }
}
