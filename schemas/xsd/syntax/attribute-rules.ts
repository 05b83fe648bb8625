import { isNCName } from '../../../rosetta/xml/names.js';
import { words } from './schema-node.js';

export interface AttributeRule {
  readonly expectation: string;
  readonly test: (text: string) => boolean;
  /** The text belongs to a user's type, which has its own white space rule. */
  readonly verbatim?: boolean;
}

const matching = (expectation: string, pattern: RegExp): AttributeRule => ({
  expectation,
  test: (text) => pattern.test(text),
});

export const oneOf = (...choices: string[]): AttributeRule => ({
  expectation: choices.join(' or '),
  test: (text) => choices.includes(text),
});

export const allOrSome = (...choices: string[]): AttributeRule => ({
  expectation: `#all or a list of ${choices.join(', ')}`,
  test: (text) => text === '#all' || words(text).every((word) => choices.includes(word)),
});

function isQName(text: string): boolean {
  const parts = text.split(':');
  return parts.length <= 2 && parts.every((part) => isNCName(part));
}

export const TEXT: AttributeRule = { expectation: 'text', test: () => true };
export const VERBATIM: AttributeRule = { ...TEXT, verbatim: true };
export const NAME: AttributeRule = { expectation: 'a name without a colon', test: (text) => isNCName(text) };
export const QNAME: AttributeRule = { expectation: 'a name such as prefix:local', test: isQName };
export const QNAMES: AttributeRule = { expectation: 'a list of names', test: (text) => words(text).every(isQName) };
export const BOOLEAN = matching('true or false', /^(true|false|1|0)$/);
export const COUNT = matching('a whole number that is not negative', /^(\+?\d+|-0+)$/);
export const POSITIVE = matching('a whole number above 0', /^\+?0*[1-9]\d*$/);
export const MAX_OCCURS = matching('a whole number or unbounded', /^(\+?\d+|-0+|unbounded)$/);
export const ZERO_OR_ONE = matching('0 or 1 (more needs XSD 1.1, which is not supported)', /^\+?0*[01]$/);
export const FORM = oneOf('qualified', 'unqualified');

export const NAMESPACES: AttributeRule = {
  expectation: '##any, ##other, or a list of namespaces, ##targetNamespace and ##local',
  test: (text) =>
    text === '##any' ||
    text === '##other' ||
    words(text).every((word) => !word.startsWith('##') || word === '##targetNamespace' || word === '##local'),
};
