import { expandedName, isNCName } from '../xml/names.js';
import { ExactValue, refusal } from './exact.js';

/** xs:QName: a name in a namespace. The prefix that spelled it belongs to one document, and is not kept. */
export class QName extends ExactValue {
  declare protected readonly nominal: 'qname';
  /** Empty for no namespace. */
  declare readonly namespace: string;
  declare readonly localName: string;

  constructor(namespace: string, localName: string) {
    super();
    if (typeof namespace !== 'string') throw refusal('a namespace, or "" for none', namespace);
    if (typeof localName !== 'string' || !isNCName(localName)) throw refusal('an XML name without a colon', localName);
    this.namespace = namespace;
    this.localName = localName;
    Object.freeze(this);
  }

  /** Reads `{namespace}local`, or `local` for a name in no namespace. */
  static tryParse(text: string): QName | undefined {
    if (typeof text !== 'string') return undefined;
    const close = text.startsWith('{') ? text.lastIndexOf('}') : -1;
    const localName = text.slice(close + 1);
    return isNCName(localName) ? new QName(close < 0 ? '' : text.slice(1, close), localName) : undefined;
  }

  equals(other: QName): boolean {
    return other instanceof QName && this.namespace === other.namespace && this.localName === other.localName;
  }

  override toString(): string {
    return expandedName(this.namespace, this.localName);
  }
}
