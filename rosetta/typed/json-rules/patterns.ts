import type { Pattern } from '../../model/types.js';
import { Matcher } from '../../simple/pattern/matcher.js';

export function isUnicodePattern(source: string): boolean {
  try {
    return new RegExp(source, 'u').unicode;
  } catch {
    return false;
  }
}

/** JSON Schema's patterns are Unicode, but many in use have escapes such as `\_` that only the older syntax allows. */
export function jsonSchemaPattern(source: string): Pattern {
  return { dialect: 'ecma', source, flags: isUnicodePattern(source) ? 'u' : new RegExp(source).flags };
}

export const patternMatcher = (source: string): Matcher => new Matcher(jsonSchemaPattern(source));
