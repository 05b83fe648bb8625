import { type Fault, overLimit, quote } from '../fault.js';
import { EQUALS, GREATER, SLASH } from './ascii.js';
import { readAttributeValue } from './characters.js';
import { type AttributeList, collapseSpaces, type Dtd } from './dtd.js';
import { internNamespace, type Name } from './name-table.js';
import { expandedName } from './names.js';
import { bindingProblem, type NamespaceScope } from './namespace-scope.js';
import type { Scanner } from './scanner.js';

export interface XmlAttribute {
  readonly name: string;
  readonly namespace: string;
  readonly prefix: string;
  readonly value: string;
}

type OpenAttribute = { -readonly [Key in keyof XmlAttribute]: XmlAttribute[Key] };

export const NO_ATTRIBUTES: readonly XmlAttribute[] = [];

/** Up to this many, comparing each pair is quicker than a set. */
const FEW = 8;

/** Attribute defaults multiply as entities do, but honest ones grow with the document, so their limit does too. */
const DEFAULTS_PER_BYTE = 10;

export function undeclaredPrefix(scanner: Scanner, prefix: string, at: number): Fault {
  return scanner.fault(`the prefix ${quote(prefix)} is not declared (it needs an xmlns attribute)`, at);
}

/** Reads the attributes of start tags, and puts their namespace declarations in scope. */
export class AttributeReader {
  /** The characters that the DTD's defaults have added to the document. */
  defaultedLength = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly scope: NamespaceScope,
    private readonly dtd: Dtd,
    private readonly maxExpansion: number,
  ) {}

  /** From the end of the element's name up to `>` or `/`. */
  read(element: Name, depth: number, tagStart: number): readonly XmlAttribute[] {
    const { scanner, dtd } = this;
    const list = dtd.attributeLists.size === 0 ? undefined : dtd.attributeLists.get(element.text);
    const given = list && new Set<string>();
    const attributes: OpenAttribute[] = [];
    while (this.hasAnother()) {
      const start = scanner.at;
      const name = scanner.qualifiedName('an attribute name, ">" or "/>"');
      const value = this.readValue(name);
      this.add(attributes, name, list?.isTokenized.get(name.text) ? collapseSpaces(value) : value, depth, start);
      given?.add(name.text);
    }
    if (list && given) this.addDefaults(attributes, list, given, depth, tagStart);
    if (attributes.length === 0) return NO_ATTRIBUTES;
    this.resolve(attributes, tagStart);
    return attributes;
  }

  private hasAnother(): boolean {
    const { scanner } = this;
    const isSpaced = scanner.skipSpace();
    const byte = scanner.source.bytes[scanner.at];
    if (byte === GREATER || byte === SLASH) return false;
    if (!isSpaced) throw scanner.unexpected('white space, ">" or "/>" in a start tag');
    return true;
  }

  private readValue(name: Name): string {
    const { scanner } = this;
    scanner.skipSpace();
    if (scanner.source.bytes[scanner.at] !== EQUALS) {
      throw scanner.unexpected(`"=" after the attribute ${quote(name.text)}`);
    }
    scanner.at++;
    scanner.skipSpace();
    return readAttributeValue(scanner, this.dtd.entities);
  }

  private add(attributes: OpenAttribute[], name: Name, value: string, depth: number, at: number): void {
    if (name.prefix !== 'xmlns' && name.text !== 'xmlns') {
      attributes.push({ name: name.local, namespace: '', prefix: name.prefix, value });
      return;
    }
    const prefix = name.prefix === '' ? '' : name.local;
    const namespace = internNamespace(value);
    const isRepeated = this.scope.bindingOf(prefix)?.depth === depth;
    const problem = isRepeated ? appearsTwice(name.text) : bindingProblem(prefix, namespace);
    if (problem !== undefined) throw this.scanner.fault(problem, at);
    this.scope.bind(prefix, namespace, depth);
  }

  private addDefaults(
    attributes: OpenAttribute[],
    list: AttributeList,
    given: ReadonlySet<string>,
    depth: number,
    at: number,
  ): void {
    for (const { name, value } of list.defaults) {
      if (given.has(name.text)) continue;
      this.add(attributes, name, value, depth, at);
      this.defaultedLength += ` ${name.text}=""`.length + value.length;
    }
    const most = this.maxExpansion + DEFAULTS_PER_BYTE * this.scanner.documentLength;
    if (this.defaultedLength > most) {
      const reason = `the DTD's attribute defaults add more than ${most} characters (limits.maxEntityExpansion)`;
      throw overLimit(reason).at(this.scanner.position(this.scanner.documentOffset(at)));
    }
  }

  /** This waits for the end of the tag, because a prefix may be declared after its use. */
  private resolve(attributes: OpenAttribute[], at: number): void {
    for (const attribute of attributes) {
      if (attribute.prefix === '') continue;
      const namespace = this.scope.resolve(attribute.prefix);
      if (namespace === undefined) throw undeclaredPrefix(this.scanner, attribute.prefix, at);
      attribute.namespace = namespace;
    }
    const repeated = attributes.length <= FEW ? repeatedAmongFew(attributes) : repeatedAmongMany(attributes);
    if (repeated) throw this.scanner.fault(appearsTwice(expandedName(repeated.namespace, repeated.name)), at);
  }
}

const appearsTwice = (name: string): string => `the attribute ${quote(name)} appears twice`;

function repeatedAmongFew(attributes: readonly XmlAttribute[]): XmlAttribute | undefined {
  for (let later = 1; later < attributes.length; later++) {
    const { name, namespace } = attributes[later];
    for (let earlier = 0; earlier < later; earlier++) {
      if (attributes[earlier].name === name && attributes[earlier].namespace === namespace) return attributes[later];
    }
  }
  return undefined;
}

function repeatedAmongMany(attributes: readonly XmlAttribute[]): XmlAttribute | undefined {
  const namesByNamespace = new Map<string, Set<string>>();
  for (const attribute of attributes) {
    const names = namesByNamespace.get(attribute.namespace) ?? new Set();
    if (names.has(attribute.name)) return attribute;
    namesByNamespace.set(attribute.namespace, names.add(attribute.name));
  }
  return undefined;
}
