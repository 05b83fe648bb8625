import { codecFor } from '../../rosetta/codec.js';
import type { Model } from '../../rosetta/model/types.js';

// Those who ask for XML in place of a value get the document that the schema gives for that value.

export function toXmlText(value: unknown, model: Model | undefined): string {
  return new TextDecoder().decode(codecFor('xml', model).encode(value));
}

export function fromXmlText(xml: unknown, model: Model | undefined): unknown {
  return codecFor('xml', model).decode(xml as string);
}
