import type { Lexical, ScalarType } from '../../rosetta/model/types.js';
import { getOwn } from '../../rosetta/objects.js';
import { type Dice, type Lengths, times } from './dice.js';

/** Texts that some format, parser or careless conversion is known to change. */
const AWKWARD = [
  ...['', ' ', ' padded ', 'two  spaces', 'a\r\nb', '\r', '\t', '\n', '\u0085', '\u00a0', '\u2028', '\ufeffmark'],
  ...['<a href="x">&amp;</a>', ']]>', '<!--', "'", '"', '\\', '\\u0041', '_x0041_', '%20', '{a}b', '$rt', '__proto__'],
  ...[
    '007',
    '1e3',
    '-0',
    '19.90',
    'NaN',
    'true',
    'null',
    '2025-01-31',
    'Zoë',
    'e\u0301',
    'שלום',
    '中文',
    '😀',
    '\ufffd',
  ],
];
const BEYOND_XML = ['\0', 'a\u0001b', '\u001b[0m', '\uffff'];
const LETTERS = [...'abcdefghijklmnopqrstuvwxyzABCXYZ'];
const NAME_CHARACTERS = [...LETTERS, ...'0189_-.éЖ'];
const CHARACTERS = [...NAME_CHARACTERS, ...' &<>"\'/\\€中😀'];

const URIS = ['https://example.com/a%20b?x=1&y=2#top', 'urn:example:thing', 'mailto:ada@example.com'];

const BY_FORMAT: Readonly<Record<string, readonly string[]>> = {
  'date-time': ['2024-02-29T23:59:59.123456789+05:30', '1970-01-01T00:00:00Z'],
  date: ['2024-02-29', '0001-01-01', '9999-12-31'],
  time: ['23:59:59.5-08:00', '00:00:00Z'],
  duration: ['P1Y2M3DT4H5M6S', 'PT0S', 'P2W'],
  email: ['ada@example.com', "o'neil+tag@mail.example.org", 'a@b.example'],
  hostname: ['example.com', 'a-1.b.example', 'a'],
  ipv4: ['192.0.2.1', '0.0.0.0', '255.255.255.255'],
  ipv6: ['2001:db8::1', '::', '::ffff:192.0.2.1'],
  uri: URIS,
  'uri-reference': [...URIS, '../a', '#top'],
  iri: [...URIS, 'https://example.com/é'],
  'iri-reference': [...URIS, '../é'],
  'uri-template': ['https://example.com/{id}{?q}', '{x}'],
  uuid: ['00000000-0000-0000-0000-000000000000', '3F2504E0-4f89-41d3-9a0c-0305e82c3301'],
  regex: ['^a+$', '\\d{2}'],
  'json-pointer': ['', '/a~1b/0'],
  'relative-json-pointer': ['0#', '1/a'],
  byte: ['', 'AP8=', '+/+/'],
};

const BY_LEXICAL: Partial<Record<Lexical, readonly string[]>> = {
  language: ['en', 'de-CH', 'zh-Hant-TW', 'x-klingon'],
  anyURI: [...URIS, '../a', '#top'],
};

/** A text that probably suits a string type. The caller checks it. */
export function stringText(dice: Dice, { lexical, facets = {} }: ScalarType, isXmlOnly: boolean): string {
  const known = getOwn(BY_FORMAT, facets.format ?? '') ?? (lexical && BY_LEXICAL[lexical]);
  if (known && dice.chance(0.9)) return dice.pick(known);
  return known || lexical ? nameText(dice, facets) : freeText(dice, facets, isXmlOnly);
}

export function freeText(dice: Dice, lengths: Lengths, isXmlOnly: boolean): string {
  if (dice.chance(0.35)) return dice.pick(isXmlOnly || dice.chance(0.9) ? AWKWARD : BEYOND_XML);
  const alphabet = dice.pick([LETTERS, CHARACTERS]);
  return times(dice.length(lengths, 10), () => dice.pick(alphabet)).join('');
}

/** An XML name without a colon. */
export function nameText(dice: Dice, { minLength = 1, maxLength }: Lengths = {}): string {
  const length = dice.length({ minLength: Math.max(minLength, 1), maxLength }, 8);
  return times(length, (index) => dice.pick(index === 0 ? LETTERS : NAME_CHARACTERS)).join('');
}

export function randomBytes(dice: Dice, lengths: Lengths): Buffer {
  return Buffer.from(times(dice.length(lengths, 8), () => dice.pick([0, 0xff, dice.between(0, 0xff)])));
}
