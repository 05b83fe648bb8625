import { invalid, within } from '../../../fault.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { RETYPED_ATTRIBUTE, retypingKey } from './vocabulary.js';

/** The xsi:type of a child whose value is simple, and the attributes that the type adds. */
export interface Retyping {
  type: string;
  readonly attributes: [name: string, text: string][];
}

export const declarationName = (prefix: string): string => (prefix === '' ? 'xmlns' : `xmlns:${prefix}`);

/** The prefix that an attribute of this name declares, if it declares one. */
export const declaredPrefix = (name: string): string | undefined =>
  name === 'xmlns' || name.startsWith('xmlns:') ? name.slice('xmlns:'.length) : undefined;

export type WriteElement = (writer: XmlWriter, value: unknown, retyping?: Retyping) => void;

/** A record's `$types`, handed out child by child. */
export class Retypings {
  private readonly unused = new Map<string, Retyping>();

  constructor(types: Record<string, string>) {
    for (const [key, text] of Object.entries(types)) {
      const split = key.indexOf(RETYPED_ATTRIBUTE);
      const child = split < 0 ? key : key.slice(0, split);
      const retyping = this.unused.get(child) ?? { type: '', attributes: [] };
      if (split < 0) retyping.type = text;
      else retyping.attributes.push([key.slice(split + RETYPED_ATTRIBUTE.length), text]);
      this.unused.set(child, retyping);
    }
  }

  take(field: string, index: number): Retyping | undefined {
    const key = retypingKey(field, index);
    const retyping = this.unused.get(key);
    this.unused.delete(key);
    return retyping;
  }

  checkAllUsed(): void {
    for (const key of this.unused.keys()) throw within(within(invalid('there is no such child'), key), '$types');
  }
}
