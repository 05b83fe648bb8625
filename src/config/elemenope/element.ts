import type { Position } from '../../../rosetta/fault.js';
import { settingsFrom } from '../../../rosetta/options.js';
import { toUtf8 } from '../../../rosetta/text/decode.js';
import { positionAt } from '../../../rosetta/text/position.js';
import { XSI_NAMESPACE } from '../../../rosetta/xml/names.js';
import { declaredEncoding } from '../../../rosetta/xml/prolog.js';
import { openXml } from '../../../rosetta/xml/reader.js';
import { readTree, type XmlNode } from '../../../rosetta/xml/tree.js';
import type { Findings } from '../findings.js';
import { type Place, put, type Written } from '../source/origin.js';
import { parseFile } from '../source/read-file.js';
import { withVariables } from '../source/variables.js';

interface XmlFile {
  readonly file: string;
  readonly lines: readonly string[];
  readonly findings: Findings;
}

export function readXml(file: string, rootName: string, findings: Findings): Promise<Element | undefined> {
  return parseFile(file, findings, (bytes) => {
    const node = readTree(openXml(bytes, settingsFrom()));
    const lines = String(toUtf8(bytes, undefined, declaredEncoding)).split(/\r\n?|\n/);
    const root = new Element(node, { file, lines, findings });
    return root.name === rootName ? root : root.reject(`expected <${rootName}> as the root element`);
  });
}

/** An XML element that keeps track of what has been read of it, so that the rest can be warned about. */
export class Element {
  readonly name: string;
  readonly place: Place;
  private readonly unreadChildren: Set<Element>;
  private readonly readChildren: Element[] = [];
  private readonly unread = new Map<string, { readonly value: string; readonly place: Place }>();

  constructor(
    private readonly node: XmlNode,
    private readonly source: XmlFile,
  ) {
    this.name = node.name;
    this.place = { file: source.file, ...node.position };
    this.unreadChildren = new Set(node.children.map((child) => new Element(child, source)));
    const positions = attributePositions(node, source.lines);
    for (const { name, prefix, namespace, value } of node.attributes) {
      const key = prefix ? `${prefix}:${name}` : name;
      if (namespace !== XSI_NAMESPACE) this.unread.set(key, { value, place: { ...this.place, ...positions.get(key) } });
    }
  }

  get findings(): Findings {
    return this.source.findings;
  }

  /** The attributes that have not been read yet. */
  get remaining(): string[] {
    return [...this.unread.keys()];
  }

  /** Reads an attribute, once. */
  take(name: string): Written<string> | undefined {
    const attribute = this.unread.get(name);
    if (!attribute) return undefined;
    this.unread.delete(name);
    const { value, origin } = withVariables(attribute.value, attribute.place, this.findings);
    return { value, origin: { ...origin, place: attribute.place, text: value, isAttribute: true } };
  }

  /** An attribute as it is written, whether or not it has been read. */
  peek(name: string): string | undefined {
    return this.node.attributes.find((attribute) => attribute.name === name)?.value;
  }

  require(name: string): Written<string> | undefined {
    return this.take(name) ?? this.reject(`the attribute "${name}" is missing`);
  }

  /** Makes a setting of an attribute, if it is there. The schema then gives its text a type. */
  move(name: string, settings: object, setting = name): void {
    const attribute = this.take(name);
    if (attribute) put(settings, setting, attribute);
  }

  text(): Written<string> {
    return withVariables(this.node.text, this.place, this.findings);
  }

  /** Reads the children that have one of these names. */
  children(...names: string[]): Element[] {
    const found = [...this.unreadChildren].filter(({ name }) => names.includes(name));
    for (const child of found) this.unreadChildren.delete(child);
    this.readChildren.push(...found);
    return found;
  }

  child(...names: string[]): Element | undefined {
    const [first, ...others] = this.children(...names);
    for (const other of others) other.reject(`<${this.name}> takes only one`);
    return first;
  }

  /** A value that this element as a whole stands for. */
  gives<Value>(value: Value, isBroken = false): Written<Value> {
    return { value, origin: { place: this.place, isBroken } };
  }

  reject(reason: string, about?: Written): undefined {
    if (about?.origin?.isBroken) return;
    this.findings.mistake(reason, { ...(about?.origin?.place ?? this.place), path: `<${this.name}>` });
  }

  /** Leaves the rest of it out, without warnings. */
  passOver(): void {
    this.unread.clear();
    this.unreadChildren.clear();
  }

  warnOfUnread(): void {
    const warn = (what: string, place: Place): void =>
      this.findings.warn(`${what} has no meaning here, and is ignored`, { ...place, path: `<${this.name}>` });
    for (const [name, { place }] of this.unread) warn(`the attribute "${name}"`, place);
    for (const { name, place } of this.unreadChildren) warn(`the element <${name}>`, place);
    for (const child of this.readChildren) child.warnOfUnread();
  }
}

const MAX_TAG_LINES = 200;

/** The reader places only elements, and these files tend to give each attribute a line of its own. */
function attributePositions({ position: { line, column } }: XmlNode, lines: readonly string[]): Map<string, Position> {
  const [first = '', ...rest] = lines.slice(line - 1, line + MAX_TAG_LINES);
  const tag = [' '.repeat(column - 1) + [...first].slice(column - 1).join(''), ...rest].join('\n');
  const positions = new Map<string, Position>();
  for (const match of tag.matchAll(/((?:^ *<[^\s>]+)?\s+)([^\s=<>]+)\s*=\s*(?:"[^"]*"|'[^']*')/gy)) {
    const within = positionAt(tag, match.index + match[1].length);
    positions.set(match[2], { line: line + within.line - 1, column: within.column });
  }
  return positions;
}
