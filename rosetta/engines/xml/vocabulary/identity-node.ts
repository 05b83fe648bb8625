import type { PathSegment } from '../../../fault.js';
import type { XmlName } from '../../../model/xml-notes.js';

/** A simple value as identity constraints see it. */
export interface KeyedValue {
  /** Equal for values that XSD holds equal. */
  readonly key: string;
  readonly value: unknown;
}

/** What identity constraints need to know of an element. Such nodes are kept only while a constraint is in scope. */
export interface IdentityNode extends XmlName {
  readonly parent: IdentityNode | undefined;
  /** The path from the parent node, or from the payload for the outermost one. */
  readonly segments: readonly PathSegment[];
  readonly offset: number;
  readonly children: IdentityNode[];
  readonly attributes: (XmlName & KeyedValue)[];
  /** Undefined for element content. */
  text: KeyedValue | 'nil' | undefined;
  isNillable: boolean;
  /** The keys found at or below this element, by constraint. */
  tables: Map<string, Set<string>> | undefined;
}
