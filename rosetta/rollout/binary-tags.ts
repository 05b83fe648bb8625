import { endianness } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { malformed } from '../fault.js';
import { refuseExtras } from './own-properties.js';
import type { Kind, TagReader } from './tag.js';

interface ViewClass {
  new (buffer: ArrayBuffer): ArrayBufferView;
  readonly prototype: object;
  readonly BYTES_PER_ELEMENT?: number;
}

type TypedArray = ArrayBufferView & { readonly length: number; subarray(): object };

const VIEWS: ViewClass[] = [
  Int8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
  DataView,
];

/** Listing the keys of a typed array makes a string of every index; comparing it with a bare view of itself does not. */
export function refuseViewExtras(view: TypedArray): void {
  if (!isDeepStrictEqual(view, view.subarray())) refuseExtras(view, view.length);
}

/** Between the host's byte order and the wire's, which is little-endian. */
function reorder(bytes: Buffer, width: number): Buffer {
  if (width === 1 || endianness() === 'LE') return bytes;
  return Buffer.from(bytes)[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
}

const viewKind = ({ name, BYTES_PER_ELEMENT: width = 1 }: ViewClass): Kind<TypedArray | DataView> => ({
  tag: name,
  write(view, to) {
    if ('subarray' in view) refuseViewExtras(view);
    else refuseExtras(view);
    return to.bytes(reorder(Buffer.from(view.buffer, view.byteOffset, view.byteLength), width));
  },
});

const ARRAY_BUFFER: Kind<ArrayBuffer> = {
  tag: 'ArrayBuffer',
  write(buffer, to) {
    refuseExtras(buffer);
    return to.bytes(Buffer.from(buffer, 0, buffer.byteLength));
  },
};

// A Buffer may be a window on Node's shared pool, so its bytes get memory of their own.
const ownBuffer = (bytes: Buffer): ArrayBuffer => new Uint8Array(bytes).buffer;

const viewReader =
  (View: ViewClass): TagReader =>
  (payload, from) => {
    const bytes = from.bytes(payload);
    const width = View.BYTES_PER_ELEMENT ?? 1;
    if (bytes.length % width !== 0) {
      throw malformed(`expected a multiple of ${width} bytes in this tag, found ${bytes.length}`);
    }
    return new View(ownBuffer(reorder(bytes, width)));
  };

export const BINARY_KINDS: [{ prototype: object }, Kind][] = [
  [ArrayBuffer, ARRAY_BUFFER],
  ...VIEWS.map((View): [ViewClass, Kind] => [View, viewKind(View)]),
];

export const BINARY_READERS: Record<string, TagReader> = {
  bytes: (payload, from) => from.bytes(payload),
  ArrayBuffer: (payload, from) => ownBuffer(from.bytes(payload)),
  ...Object.fromEntries(VIEWS.map((View) => [View.name, viewReader(View)])),
};
