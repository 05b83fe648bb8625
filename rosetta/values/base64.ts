/** The same memory, as a Buffer. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function toBase64(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('base64');
}

/** Reads padded base64 in the standard alphabet, with no white space and no stray bits. */
export function fromBase64(text: string): Buffer | undefined {
  // Buffer.from skips whatever it does not understand, so the proof is that the bytes give the text back.
  const bytes = Buffer.from(text, 'base64');
  return bytes.toString('base64') === text ? bytes : undefined;
}
