import { invalid, malformed, overLimit, quote, unsupported } from '../../../fault.js';
import type { Limits } from '../../../options.js';
import { END, EOF, START, type XmlAttribute, type XmlMark, type XmlReader } from '../../../xml/reader.js';
import { isEncodingNamespace } from './encodings.js';

/** Sharing makes an honest message only so much smaller than its value. */
const EXPANSION_PER_BYTE = 20;

export const isId = ({ namespace, name }: XmlAttribute): boolean =>
  name === 'id' && (namespace === '' || isEncodingNamespace(namespace));

const isLink = ({ namespace, name, value }: XmlAttribute): boolean =>
  namespace === '' ? name === 'href' && value.startsWith('#') : name === 'ref' && isEncodingNamespace(namespace);

const idIn = ({ value }: XmlAttribute): string => value.trim().replace(/^#/, '');

/** Follows SOAP 1.1's `href` and 1.2's `ref`, by taking the reader to the element with that id and back. */
export class Links {
  private readonly start: XmlMark;
  /** An id that several elements have is here without a mark. */
  private targets: Map<string, XmlMark | undefined> | undefined;
  private readonly linked = new Set<string>();
  private readonly following = new Set<string>();
  private allowance = 0;

  /** The reader is on a start tag. Targets are looked for from there on. */
  constructor(
    private readonly reader: XmlReader,
    private readonly limits: Limits,
  ) {
    this.start = reader.mark();
  }

  /** Calls `read` on the current element, or on the one that it links to, and ends on the current one's end tag. */
  through<Value>(read: () => Value): Value {
    const { reader, following } = this;
    const link = reader.attributes.find(isLink);
    if (!link) return read();
    const id = idIn(link);
    const here = reader.mark();
    const target = this.find(id, here);
    if (following.has(id)) throw unsupported(`the value ${quote(id)} contains itself, and a payload has no cycles`);
    if (following.size >= this.limits.maxDepth) {
      throw overLimit(`links are nested more than ${this.limits.maxDepth} deep (limits.maxDepth)`);
    }
    following.add(id);
    reader.rewind(target);
    const value = this.through(read);
    this.spend(reader.offset - target.offset + target.attributes.reduce((sum, { value }) => sum + value.length, 1));
    following.delete(id);
    reader.rewind(here);
    if (reader.nextTag() !== END) throw invalid('is a link, so it must be empty');
    return value;
  }

  /** Whether anything links to the current element. */
  isOnTarget(): boolean {
    const { reader } = this;
    const id = reader.attributes.find(isId);
    if (id && !this.targets) {
      const here = reader.mark();
      this.targets = this.index();
      reader.rewind(here);
    }
    return id !== undefined && this.linked.has(id.value.trim());
  }

  private find(id: string, here: XmlMark): XmlMark {
    this.targets ??= this.index();
    const target = this.targets.get(id);
    if (target) return target;
    const count = this.targets.has(id) ? 'several elements have' : 'no element has';
    throw malformed(`links to ${quote(id)}, but ${count} that id`).at(this.reader.position(here.offset));
  }

  private index(): Map<string, XmlMark | undefined> {
    const { reader } = this;
    const targets = new Map<string, XmlMark | undefined>();
    reader.rewind(this.start);
    for (let token = reader.nextTag(); token !== EOF; token = reader.nextTag()) {
      if (token !== START) continue;
      const link = reader.attributes.find(isLink);
      if (link) this.linked.add(idIn(link));
      const id = reader.attributes.find(isId)?.value.trim();
      if (id !== undefined) targets.set(id, targets.has(id) ? undefined : reader.mark());
    }
    this.allowance = this.limits.maxEntityExpansion + EXPANSION_PER_BYTE * reader.offset;
    return targets;
  }

  private spend(bytes: number): void {
    this.allowance -= bytes;
    if (this.allowance < 0) throw overLimit('links repeat too much of the message (limits.maxEntityExpansion)');
  }
}
