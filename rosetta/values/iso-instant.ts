// Date's own conversions to and from text take several times as long as these, which cover four-digit years.

const DAY = 86_400_000;
const FIRST = Date.UTC(1000, 0, 1);
const END = Date.UTC(10_000, 0, 1);
const ZERO = 0x30;
const [DASH, T, COLON, POINT, Z] = Buffer.from('-T:.Z');

const USUAL = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;

const digit = (number: number, unit: number): number => ZERO + (((number / unit) | 0) % 10);

/** What `toISOString` gives. */
export function isoText(date: Date): string {
  const time = date.getTime();
  if (!(time >= FIRST && time < END)) return date.toISOString();
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const ofDay = (time - Math.floor(time / DAY) * DAY) | 0;
  const hour = (ofDay / 3_600_000) | 0;
  const minute = ((ofDay / 60_000) | 0) % 60;
  const ofMinute = ofDay % 60_000;
  // biome-ignore format: a line for each field
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH,
    digit(day, 10), digit(day, 1), T,
    digit(hour, 10), digit(hour, 1), COLON,
    digit(minute, 10), digit(minute, 1), COLON,
    digit(ofMinute, 10_000), digit(ofMinute, 1000), POINT,
    digit(ofMinute, 100), digit(ofMinute, 10), digit(ofMinute, 1), Z,
  );
}

const pairAt = (text: string, at: number): number => (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;

/** The Date for which `isoText` gives this text. Undefined if there is none, or its year is not of four digits. */
export function usualInstant(text: string): Date | undefined {
  if (!USUAL.test(text)) return undefined;
  const day = pairAt(text, 8);
  const midnight = Date.UTC(pairAt(text, 0) * 100 + pairAt(text, 2), pairAt(text, 5) - 1, day);
  const seconds = (pairAt(text, 11) * 60 + pairAt(text, 14)) * 60 + pairAt(text, 17);
  const date = new Date(midnight + seconds * 1000 + pairAt(text, 20) * 10 + text.charCodeAt(22) - ZERO);
  return day <= 28 || date.getUTCDate() === day ? date : undefined;
}
