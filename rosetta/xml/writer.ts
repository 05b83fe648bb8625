import { quote, unsupported } from '../fault.js';
import { GREATER, LESS, QUOTE, SLASH, SPACE } from './ascii.js';
import { isXmlText, XML_NAMESPACE } from './names.js';
import type { NamespaceScope } from './namespace-scope.js';
import { IN_ATTRIBUTE, IN_TEXT, notXmlText, Output } from './output.js';
import { Prefixes } from './prefixes.js';

export interface XmlWriterOptions {
  readonly pretty?: boolean;
  /** Preferred prefixes, from prefix to namespace. */
  readonly prefixes?: Readonly<Record<string, string>>;
}

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const INDENT = '  ';
const NOWHERE = Number.MAX_SAFE_INTEGER;

/** Writes one document, declaring namespaces as they are needed. Names are trusted, and text is checked. */
export class XmlWriter {
  private readonly output = new Output();
  private readonly prefixes: Prefixes;
  private readonly scope: NamespaceScope;
  private readonly pretty: boolean;
  private readonly openNames: string[] = [];
  private readonly openPrefixes: string[] = [];
  /** Nothing is indented inside the open element at this depth. */
  private keptFrom = NOWHERE;

  // The latest start tag is held back until its content begins, since a declaration may yet change its prefix.
  private isTagOpen = false;
  private tagNamespace = '';
  private isPrefixGiven = false;
  private attributes: (readonly [name: string, value: string])[] | undefined = undefined;
  /** The prefixes that the tag's attributes and text count on. */
  private relied: Set<string> | undefined = undefined;

  constructor({ pretty = false, prefixes }: XmlWriterOptions = {}) {
    this.pretty = pretty;
    this.prefixes = new Prefixes(prefixes);
    this.scope = this.prefixes.scope;
    this.output.raw(DECLARATION);
  }

  /** Without a prefix given, it takes one that is in scope, else the preferred one, else one that it makes up. */
  start(namespace: string, name: string, prefix?: string): void {
    this.beginChild();
    const depth = this.openNames.push(name);
    let chosen = prefix ?? '';
    if (this.scope.resolve(chosen) !== namespace) {
      if (prefix !== undefined || namespace === '') this.prefixes.bind(chosen, namespace, depth);
      else chosen = this.prefixes.inScope(namespace) ?? this.prefixes.obtain(namespace, depth, { allowDefault: true });
    }
    this.openPrefixes.push(chosen);
    this.isTagOpen = true;
    this.tagNamespace = namespace;
    this.isPrefixGiven = prefix !== undefined;
  }

  /** Binds a prefix on the open start tag, unless it is so bound already. */
  declare(prefix: string, namespace: string): void {
    const current = this.scope.resolve(prefix);
    if (current !== namespace) {
      const depth = this.openNames.length;
      const isTagPrefix = prefix === this.openPrefixes[depth - 1];
      const isTagStuck = this.isPrefixGiven || this.tagNamespace === '';
      if (this.relied?.has(prefix) || (isTagPrefix && isTagStuck)) {
        const what = prefix === '' ? 'the default namespace' : `the prefix ${quote(prefix)}`;
        throw unsupported(`${what} cannot be both ${quote(current ?? '')} and ${quote(namespace)} on one element`);
      }
      this.prefixes.bind(prefix, namespace, depth);
      if (isTagPrefix) this.openPrefixes[depth - 1] = this.prefixFor(this.tagNamespace);
    }
    this.rely(prefix);
  }

  /** Spells a name for an attribute value of the open start tag, or for its element's text. */
  qualify(namespace: string, name: string): string {
    if (namespace !== '') return `${this.prefixFor(namespace)}:${name}`;
    // Such a name can be spelt only where there is no default namespace, so the element may have to take a prefix.
    if (this.openPrefixes.at(-1) === '') this.isPrefixGiven = false;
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
    this.keptFrom = Math.min(this.keptFrom, this.openNames.length);
  }

  text(text: string): void {
    if (text === '') return;
    if (this.isTagOpen) this.writeStartTag(false);
    if (this.pretty) this.keepSpace();
    this.output.escaped(text, IN_TEXT);
  }

  end(): void {
    const depth = this.openNames.length - 1;
    if (this.isTagOpen) this.writeStartTag(true);
    else {
      if (this.pretty) this.newLine(depth);
      this.writeEndTag(this.openPrefixes[depth], this.openNames[depth]);
    }
    this.openNames.pop();
    this.openPrefixes.pop();
    this.scope.leaveTo(depth);
    if (!this.pretty) return;
    if (this.keptFrom > depth) this.keptFrom = NOWHERE;
    if (depth === 0) this.newLine(0);
  }

  /** An element with only text in it. */
  element(namespace: string, name: string, text: string): void {
    const prefix = namespace === this.scope.resolve('') ? '' : this.prefixes.inScope(namespace);
    if (prefix === undefined || text === '' || this.openNames.length === 0) {
      this.start(namespace, name);
      this.text(text);
      this.end();
      return;
    }
    const { output } = this;
    this.beginChild();
    output.byte(LESS);
    this.writeName(prefix, name);
    output.byte(GREATER);
    output.escaped(text, IN_TEXT);
    this.writeEndTag(prefix, name);
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.scope.resolve(prefix);
  }

  toString(): string {
    return this.output.toString();
  }

  toBytes(): Buffer {
    return this.output.toBytes();
  }

  private prefixFor(namespace: string): string {
    const prefix = this.prefixes.obtain(namespace, this.openNames.length, { allowDefault: false });
    this.rely(prefix);
    return prefix;
  }

  private rely(prefix: string): void {
    this.relied ??= new Set();
    this.relied.add(prefix);
  }

  private beginChild(): void {
    if (this.isTagOpen) this.writeStartTag(false);
    if (this.pretty) this.newLine(this.openNames.length);
  }

  private newLine(depth: number): void {
    if (this.openNames.length < this.keptFrom) this.output.raw(`\n${INDENT.repeat(depth)}`);
  }

  private writeStartTag(isEmpty: boolean): void {
    const { output, attributes } = this;
    const depth = this.openNames.length;
    output.byte(LESS);
    this.writeName(this.openPrefixes[depth - 1], this.openNames[depth - 1]);
    if (this.scope.innermost.depth === depth) {
      for (const { prefix, namespace } of this.scope.declaredAt(depth)) {
        this.writeAttribute(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, namespace);
      }
    }
    if (attributes) for (const [name, value] of attributes) this.writeAttribute(name, value);
    if (isEmpty) output.byte(SLASH);
    output.byte(GREATER);
    this.isTagOpen = false;
    this.attributes = undefined;
    this.relied = undefined;
  }

  private writeAttribute(name: string, value: string): void {
    const { output } = this;
    output.byte(SPACE);
    output.raw(name);
    output.raw('="');
    output.escaped(value, IN_ATTRIBUTE);
    output.byte(QUOTE);
  }

  private writeEndTag(prefix: string, name: string): void {
    const { output } = this;
    output.byte(LESS);
    output.byte(SLASH);
    this.writeName(prefix, name);
    output.byte(GREATER);
  }

  private writeName(prefix: string, name: string): void {
    if (prefix !== '') {
      this.output.raw(prefix);
      this.output.raw(':');
    }
    this.output.raw(name);
  }
}
