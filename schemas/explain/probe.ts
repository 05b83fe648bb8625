import { codecFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { BuiltInFormat } from '../../rosetta/formats.js';
import type { Model } from '../../rosetta/model/types.js';
import type { CodecOptions } from '../../rosetta/options.js';
import type { Sample } from './samples.js';
import { wireForm } from './wire-forms.js';

/** What a format does with some of a field's values. */
export interface Treatment {
  /** Which values, in words. */
  readonly values: string;
  /** How they are written. Absent when they are refused in any mode. */
  readonly form?: string;
  readonly isRefusedWhenPlain: boolean;
}

/** Encodes each sample with the real codec, once as usual and once in plain mode. */
export function probe(
  format: BuiltInFormat,
  model: Model,
  samples: readonly Sample[],
  options: CodecOptions,
): Treatment[] {
  const [usual, plain] = [false, true].map((isPlain) => codecFor(format, model, { ...options, plain: isPlain }).encode);
  return samples.map(({ label, value }) => {
    const bytes = unlessRefused(() => usual(value));
    const isRefusedWhenPlain = unlessRefused(() => plain(value)) === undefined;
    return { values: label, ...(bytes && { form: wireForm(format, bytes) }), isRefusedWhenPlain };
  });
}

function unlessRefused(encode: () => Uint8Array): Uint8Array | undefined {
  try {
    return encode();
  } catch (error) {
    if (error instanceof RosettaError && (error.code === 'unsupported' || error.code === 'invalid')) return undefined;
    throw error;
  }
}
