/** A few bytes that are written or compared many times, and so four at a time. */
export class Spelling {
  readonly length: number;
  /** Little-endian. The last is filled up with zeros. */
  readonly words: Int32Array;
  /** The bits of the last word that count. */
  readonly lastMask: number;

  constructor(bytes: Uint8Array) {
    this.length = bytes.length;
    this.words = new Int32Array((bytes.length + 3) >> 2);
    for (let index = 0; index < bytes.length; index++) this.words[index >> 2] |= bytes[index] << (8 * (index & 3));
    this.lastMask = (-1 >>> (8 * (-bytes.length & 3))) | 0;
  }
}
