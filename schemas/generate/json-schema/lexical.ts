import type { Lexical, ScalarKind } from '../../../rosetta/model/types.js';

// These do without lookaround and named groups, which the validators of some languages lack.

const YEAR = String.raw`-?(?:[1-9]\d{3,}|0\d{3})`;
const LEAP_YEAR = String.raw`-?\d*(?:\d\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)`;
const MONTH = '(?:0[1-9]|1[0-2])';
const COMMON_DAY = String.raw`(?:${MONTH}-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)`;
const DATE = `(?:${YEAR}-${COMMON_DAY}|${LEAP_YEAR}-02-29)`;
const CLOCK = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d`;
const TIME = String.raw`(?:${CLOCK}(?:\.\d+)?|24:00:00(?:\.0+)?)`;
const ZONE = String.raw`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;
const SECONDS = String.raw`(?:\d+|\d*\.\d+)S`;
const TIME_SPAN = String.raw`T(?:\d+H(?:\d+M)?(?:${SECONDS})?|\d+M(?:${SECONDS})?|${SECONDS})`;
const DATE_SPAN = String.raw`(?:\d+Y(?:\d+M)?(?:\d+D)?|\d+M(?:\d+D)?|\d+D)`;

/** The text that we write for each kind that JSON holds as a string. */
export const WRITTEN: Readonly<Partial<Record<ScalarKind, string>>> = {
  bigint: String.raw`(?:0|-?[1-9]\d*)`,
  decimal: String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?`,
  bytes: '(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)?',
  instant: String.raw`(?:\d{4}|[+-]\d{6})-(?:${COMMON_DAY}|02-29)T${CLOCK}\.\d{3}Z`,
  dateTime: `${DATE}T${TIME}${ZONE}`,
  date: DATE + ZONE,
  time: TIME + ZONE,
  gYear: YEAR + ZONE,
  gYearMonth: `${YEAR}-${MONTH}${ZONE}`,
  gMonth: `--${MONTH}${ZONE}`,
  gMonthDay: `--(?:${COMMON_DAY}|02-29)${ZONE}`,
  gDay: String.raw`---(?:0[1-9]|[12]\d|3[01])${ZONE}`,
  duration: `-?P(?:${DATE_SPAN}(?:${TIME_SPAN})?|${TIME_SPAN})`,
  qname: String.raw`(?:\{[\s\S]*\})?[^{}:\s]+`,
};

/** A number whose type has patterns is spelt as they demand. */
export const RESPELT: Readonly<Partial<Record<ScalarKind, string>>> = {
  bigint: String.raw`[+-]?\d+`,
  decimal: String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)`,
};

const NO_COLON_NAME = String.raw`[\i-[:]][\c-[:]]*`;

/** In XSD's dialect. */
export const LEXICAL_RULES: Readonly<Partial<Record<Lexical, string>>> = {
  language: '[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*',
  Name: String.raw`\i\c*`,
  NMTOKEN: String.raw`\c+`,
  NCName: NO_COLON_NAME,
  ID: NO_COLON_NAME,
  IDREF: NO_COLON_NAME,
  ENTITY: NO_COLON_NAME,
};

export const WHITE_SPACE_RULES = {
  replace: String.raw`^[^\t\n\r]*$`,
  collapse: String.raw`^(?:[^ \t\n\r]+(?: [^ \t\n\r]+)*)?$`,
};
