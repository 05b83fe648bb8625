import { codecFor } from '../../rosetta/codec.js';
import type { Model } from '../../rosetta/model/types.js';
import type { CodecOptions } from '../../rosetta/options.js';

/** A validated copy of a value, as it would arrive over any transport. */
export function copyOf(value: unknown, model: Model | undefined, { references, limits }: CodecOptions = {}): unknown {
  if (!model && (typeof value !== 'object' || value === null) && typeof value !== 'function') return value;
  const { encode, decode } = codecFor('msgpack', model, references || limits ? { references, limits } : undefined);
  return decode(encode(value));
}
