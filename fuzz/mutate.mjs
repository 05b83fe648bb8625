// Inputs are changed as strings of one character a byte.

export const LARGEST_INPUT = 32 * 1024;

const AWKWARD = [
  ...['', '0', '-0', '-1', '1e400', '255', '65536', '2147483648', '4294967295', '9007199254740993', '9'.repeat(40)],
  ...['__proto__', 'constructor', 'prototype', 'toString', 'length', 'then', '$rt', '$type', '$types', '$nil'],
  ...['null', '[]', '{}', '\\ud800', '&#0;', '&#x10FFFF;', '<!--', '<![CDATA[', '\r\n', ' ', '\xef\xbb\xbf'],
  ...['\x00', '\x7f', '\x80', '\xff', '\xff\xff\xff\x7f', '\x7f\xff\xff\xff', '\xff\xff\xff\xff', '\xed\xa0\x80'],
];

const PIECES = [
  /[\w$.+-]+/g,
  /(?<=")[^"<>]*(?=")|(?<=>)[^<>]+(?=<)/g,
  / [\w:]+="[^"]*"|"[^"]*":[^,{}[\]]*,?/g,
  /<([\w:]+)[^<>]*\/>|<([\w:]+)[^<>]*>.{0,600}?<\/\2>|\{[^{}]*\}|\[[^[\]]*\]/gs,
  /.*\n/g,
];

/** Values and whole elements most often, as changing them leaves a document well formed. */
const KINDS = [0, 1, 1, 1, 1, 2, 2, 3, 3, 3, 4];
const IN_VALUES = '019-+.:eEZT ';

/** `random` gives a whole number below its argument. */
export function mutator(random, words) {
  const pick = (items) => items[random(items.length)];
  const word = () => pick(words.length === 0 || random(2) ? AWKWARD : words);

  function anySpan(text) {
    const start = random(text.length + 1);
    return [start, Math.min(text.length, start + random(2 ** random(7)))];
  }

  /** A word, a value, an attribute, an element or a line. */
  function pieceOf(text, kind) {
    const pattern = PIECES[kind];
    pattern.lastIndex = random(text.length + 1);
    const match = pattern.exec(text);
    return match ? [match.index, pattern.lastIndex] : anySpan(text);
  }

  function changeBytes(text, other) {
    const [start, end] = anySpan(text);
    const byte = text.charCodeAt(start) || 0;
    const asByte = (code) => String.fromCharCode(code & 0xff);
    const overwrite = (bytes) => [start, start + bytes.length, bytes];
    return pick([
      () => overwrite(asByte(byte ^ (1 << random(8)))),
      () => overwrite(asByte(byte + random(9) - 4)),
      () => overwrite(asByte(random(256))),
      () => overwrite(word()),
      () => [start, start, word()],
      () => [start, end, ''],
      () => [start, end, other.slice(...anySpan(other))],
      () => [start, start, text.slice(start, end).repeat(2 ** random(10))],
    ])();
  }

  function changePiece(text, other) {
    const kind = pick(KINDS);
    const [start, end] = pieceOf(text, kind);
    const borrowed = () => other.slice(...pieceOf(other, kind));
    const made = [word, word, () => ` ${word()}="${word()}"`, () => `<xs:${word()} value="${word()}"/>`, borrowed][
      kind
    ];
    return pick([
      () => [start, end, made()],
      () => [start, end, borrowed()],
      () => [start, end, text.slice(...pieceOf(text, kind))],
      () => [end, end, random(2) ? made() : borrowed()],
      () => [start, start, text.slice(start, end)],
      () => [start, end, ''],
      (at = start + random(end - start + 1)) => [at, Math.min(end, at + random(2)), pick(IN_VALUES)],
    ])();
  }

  return (input, other) => {
    // A document whose syntax is broken reaches little, so text is mostly changed in whole pieces.
    const isText = /^[\t\n\r -~]{16}/.test(input);
    let text = input;
    for (let left = 1 + random(1 + random(4)); left > 0; left--) {
      const [start, end, replacement] = (isText && random(5) ? changePiece : changeBytes)(text, other);
      text = (text.slice(0, start) + replacement + text.slice(end)).slice(0, LARGEST_INPUT);
    }
    return text;
  };
}
