import type { Position } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { getOwn } from '../../../rosetta/objects.js';
import { XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlAttribute } from '../../../rosetta/xml/reader.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';
import { attributeOf, placedReason } from '../nodes.js';

/** Old toolkits still use the namespaces of XSD's drafts. */
export const isXsdNamespace = (namespace: string): boolean =>
  /^http:\/\/www\.w3\.org\/(2001|2000\/10|1999)\/XMLSchema$/.test(namespace);

/** An element of a schema that can be mended before it is compiled. Its place and prefixes are those of its origin. */
export class Draft implements XmlNode {
  readonly namespace = XSD_NAMESPACE;
  attributes: XmlAttribute[] = [];
  children: Draft[] = [];
  text = '';
  declarations: Record<string, string> = {};

  constructor(
    public name: string,
    readonly file: string,
    readonly origin: XmlNode,
    readonly parent?: Draft,
  ) {}

  get position(): Position {
    return this.origin.position;
  }

  resolvePrefix(prefix: string): string | undefined {
    return getOwn(this.declarations, prefix) ?? this.origin.resolvePrefix(prefix);
  }

  get(name: string): string | undefined {
    return attributeOf(this, name);
  }

  /** Undefined removes the attribute. */
  set(name: string, value: string | undefined): this {
    this.attributes = this.attributes.filter((attribute) => attribute.name !== name || attribute.namespace !== '');
    if (value !== undefined) this.attributes.push({ name, namespace: '', prefix: '', value });
    return this;
  }

  /** Gives an attribute these names as its value, each with a prefix of its own. */
  refer(attribute: string, ...names: XmlName[]): this {
    const qnames = names.map(({ namespace, name }, index) => {
      const prefix = `_${attribute}${index}`;
      this.declarations[prefix] = namespace;
      return `${prefix}:${name}`;
    });
    return this.set(attribute, qnames.join(' '));
  }

  append(
    name: string,
    attributes: Readonly<Record<string, string>> = {},
    origin = this.origin,
    file = this.file,
  ): Draft {
    const child = new Draft(name, file, origin, this);
    for (const [key, value] of Object.entries(attributes)) child.set(key, value);
    this.children.push(child);
    return child;
  }

  child(...names: string[]): Draft | undefined {
    return this.children.find((child) => names.includes(child.name));
  }

  remove(): void {
    if (this.parent) this.parent.children = this.parent.children.filter((child) => child !== this);
  }

  /** Itself and all that it holds. */
  subtree(found: Draft[] = []): Draft[] {
    found.push(this);
    for (const child of this.children) child.subtree(found);
    return found;
  }

  placed(reason: string): string {
    return placedReason(this.file, this, reason);
  }
}

export const isGlobal = ({ parent }: Draft): boolean => parent?.name === 'schema' || parent?.name === 'redefine';
