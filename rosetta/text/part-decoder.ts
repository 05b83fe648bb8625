/** Decodes a text part by part. A part may end in the middle of a character. */
export type PartDecoder<Text = string> = (bytes: Buffer, isLast: boolean) => Text;

/** Holds back a character that is cut short until the next part. */
export function byWholeCharacters<Text>(
  wholeLength: (bytes: Buffer) => number,
  decode: (bytes: Buffer) => Text,
): PartDecoder<Text> {
  let held: Buffer = Buffer.alloc(0);
  return (part, isLast) => {
    const bytes = held.length === 0 ? part : Buffer.concat([held, part]);
    const end = isLast ? bytes.length : wholeLength(bytes);
    held = bytes.subarray(end);
    return decode(bytes.subarray(0, end));
  };
}
