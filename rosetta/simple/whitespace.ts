const TAB_OR_LINE_END = /[\t\n\r]/;
const UNCOLLAPSED = /[\t\n\r]|^ | $| {2}/;

function isSpace(code: number): boolean {
  return code <= 0x20 && (code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d);
}

export function preserve(text: string): string {
  return text;
}

/** Strips XML's four white space characters, where `String.prototype.trim` strips many more. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return end - start === text.length ? text : text.slice(start, end);
}

export function replace(text: string): string {
  return TAB_OR_LINE_END.test(text) ? text.replace(/[\t\n\r]/g, ' ') : text;
}

export function collapse(text: string): string {
  return UNCOLLAPSED.test(text) ? withGapsAs(' ', trim(text)) : text;
}

/** From this length, the pieces that `replace` makes outlive the young generation, and cost more than linear time. */
const LONG_TEXT = 2 ** 16;

/** Puts one space, or nothing, in the place of each run of white space. */
export function withGapsAs(gap: ' ' | '', text: string): string {
  if (text.length < LONG_TEXT) return text.replace(/[ \t\n\r]+/g, gap);
  const units = Buffer.allocUnsafe(2 * text.length);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const isGap = isSpace(code);
    if (isGap && (gap === '' || isSpace(text.charCodeAt(index - 1)))) continue;
    units[length++] = isGap ? 0x20 : code & 0xff;
    units[length++] = code >> 8;
  }
  return units.toString('utf16le', 0, length);
}
