import type { Filler, Leaf } from '../../model/record-notes.js';
import type { Dialect, FieldCodec } from './dialect.js';
import { floatCodec } from './floats.js';
import { numberCodec } from './numbers.js';
import { fillerCodec, textCodec } from './text.js';

export function leafCodec(field: Leaf, dialect: Dialect): FieldCodec {
  if (field.kind === 'text') return textCodec(field, dialect);
  return field.kind === 'float' ? floatCodec(field.size, dialect) : numberCodec(field, dialect);
}

/** For a FILLER, slack bytes, or bytes that are left unused. */
export function unnamedCodec(filler: Pick<Filler, 'size' | 'isText' | 'initial'>, dialect: Dialect): FieldCodec {
  const { size, initial = dialect.padByte } = filler;
  const bytes = Buffer.alloc(size, typeof initial === 'number' ? initial : dialect.padByte);
  if (typeof initial === 'object' && 'hex' in initial) bytes.write(initial.hex, 'hex');
  else if (typeof initial === 'object') {
    const { field, text } = initial;
    const codec = leafCodec(field, { ...dialect, mayPad: true, mayRound: true });
    for (let at = 0; at < size; at += field.size) codec.write(field.kind === 'float' ? Number(text) : text, bytes, at);
  }
  return fillerCodec(filler, bytes, dialect);
}
