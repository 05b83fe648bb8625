import type { Lexical, ScalarType } from '../../model/types.js';
import { isName, isNCName, isNmtoken } from '../../xml/names.js';
import { collapse, preserve, replace } from '../whitespace.js';
import { isAnyUri } from './any-uri.js';
import type { Primitive, Size } from './primitive.js';

interface Rule {
  readonly description: string;
  readonly test: (text: string) => boolean;
}

const NO_COLON_NAME: Rule = { description: 'an XML name without a colon', test: isNCName };

const RULES: Partial<Record<Lexical, Rule>> = {
  language: { description: 'a language tag such as en-GB', test: isLanguage },
  Name: { description: 'an XML name', test: isName },
  NMTOKEN: { description: 'an XML name token', test: isNmtoken },
  anyURI: { description: 'a URI', test: isAnyUri },
  NCName: NO_COLON_NAME,
  ID: NO_COLON_NAME,
  IDREF: NO_COLON_NAME,
  ENTITY: NO_COLON_NAME,
};

const WHITE_SPACE = {
  preserve: { normalize: preserve, description: 'a string' },
  replace: { normalize: replace, description: 'a string without tabs or line breaks' },
  collapse: {
    normalize: collapse,
    description: 'a string without tabs, line breaks, or leading, trailing or double spaces',
  },
};

const CODE_POINTS: Size<string> = {
  unit: 'character',
  of(text) {
    let count = 0;
    for (let index = 0; index < text.length; index += (text.codePointAt(index) as number) > 0xffff ? 2 : 1) count++;
    return count;
  },
  surelyWithin: (text, min, max) => text.length <= max && text.length >= 2 * min - 1,
};

function isLanguage(text: string): boolean {
  return /^[a-zA-Z]{1,8}(?:-|$)/.test(text) && !/[^a-zA-Z0-9-]|--|-$|[^-]{9}/.test(text);
}

export function stringPrimitive({ lexical, whitespace }: ScalarType): Primitive<string> {
  const rule = lexical && RULES[lexical];
  const { normalize, description } = WHITE_SPACE[whitespace ?? (rule ? 'collapse' : 'preserve')];
  const read = rule ? (text: string): string | undefined => (rule.test(text) ? text : undefined) : preserve;
  const family = lexical === 'anyURI' ? 'anyURI' : 'string';
  return {
    textDescription: rule?.description ?? description,
    valueDescription: rule?.description ?? description,
    normalize,
    read,
    take:
      normalize === preserve
        ? (value) => (typeof value === 'string' ? value : undefined)
        : (value) => (typeof value === 'string' && normalize(value) === value ? read(value) : undefined),
    write: preserve,
    key: (value) => `${family}:${value}`,
    size: CODE_POINTS,
  };
}
