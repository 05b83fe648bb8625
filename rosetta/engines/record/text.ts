import { invalid, quote } from '../../fault.js';
import type { Filler, Leaf, Literal, TextStorage } from '../../model/record-notes.js';
import { type Dialect, type FieldCodec, wouldChange } from './dialect.js';

type Text = Pick<Leaf, 'size'> & Pick<TextStorage, 'isJustified'>;

/** Padding is no part of a text: it is after the text, or before one that is JUSTIFIED. */
export function textCodec({ size, isJustified }: Text, dialect: Dialect): FieldCodec<string> {
  const { characters, padByte, mayPad } = dialect;

  function read(bytes: Buffer, at: number): string {
    let [start, end] = [at, at + size];
    if (isJustified) while (start < end && bytes[start] === padByte) start++;
    else while (end > start && bytes[end - 1] === padByte) end--;
    return characters.decode(bytes, start, end);
  }

  return {
    read,
    write(text, bytes, at) {
      const encoded = characters.encode(text);
      if (encoded.length > size) {
        throw invalid(`expected at most ${size} bytes, found ${encoded.length} in ${characters.charset}`);
      }
      bytes.fill(padByte, at, at + size).set(encoded, isJustified ? at + size - encoded.length : at);
      if (encoded.at(isJustified ? 0 : -1) === padByte && !mayPad) {
        throw wouldChange(quote(text), quote(read(bytes, at)), 'padding');
      }
    },
  };
}

/** The bytes of a literal in a field of this size. They are more than that when it does not fit. */
export function literalBytes(literal: Literal, { size, isJustified }: Text, dialect: Dialect): Buffer {
  const { characters, padByte } = dialect;
  if (typeof literal === 'object' && !('hex' in literal)) {
    return Buffer.alloc(size, 'all' in literal ? characters.encode(literal.all) : literal.byte);
  }
  const bytes = typeof literal === 'string' ? characters.encode(literal) : Buffer.from(literal.hex, 'hex');
  const padding = Buffer.alloc(Math.max(size - bytes.length, 0), padByte);
  return Buffer.concat(isJustified ? [padding, bytes] : [bytes, padding]);
}

/** Undefined stands for bytes that are as they initially are. */
export function fillerCodec(
  { size, isText }: Pick<Filler, 'size' | 'isText'>,
  initial: Buffer,
  dialect: Dialect,
): FieldCodec {
  const content: FieldCodec = isText ? textCodec({ size }, dialect) : bytesCodec(size);
  const isInitial = (bytes: Buffer, at: number): boolean => initial.compare(bytes, at, at + size) === 0;
  return {
    read: (bytes, at) => (isInitial(bytes, at) ? undefined : content.read(bytes, at)),
    write(value, bytes, at) {
      if (value === undefined) return bytes.set(initial, at);
      content.write(value, bytes, at);
      if (isInitial(bytes, at) && !dialect.mayPad) throw wouldChange('what it holds anyway', 'no property', 'padding');
    },
  };
}

function bytesCodec(size: number): FieldCodec<Uint8Array> {
  return {
    read: (bytes, at) => Buffer.from(bytes.subarray(at, at + size)),
    write(value, bytes, at) {
      if (value.length !== size) throw invalid(`expected exactly ${size} bytes, found ${value.length}`);
      bytes.set(value, at);
    },
  };
}
