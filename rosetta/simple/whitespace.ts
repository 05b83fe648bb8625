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
  return UNCOLLAPSED.test(text) ? trim(text).replace(/[ \t\n\r]+/g, ' ') : text;
}
