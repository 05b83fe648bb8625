import { isIdentifier } from './names.js';

const WIDTH = 100;

/** A string literal. Whatever a schema's author wrote stays text. */
export function literal(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'");
  return `'${escaped.replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}'`;
}

export const propertyName = (name: string): string => (isIdentifier(name) ? name : literal(name));

export const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ');

/** A documentation comment and its line break, or nothing. */
export function comment(...paragraphs: (string | undefined)[]): string {
  const blocks = paragraphs
    .flatMap((text) => text?.split(/\n\s*\n/) ?? [])
    .map((text) => wrap(text.replaceAll('*/', '*\\/').replaceAll('@', '\\@')))
    .filter((lines) => lines.length > 0);
  const lines = blocks.flatMap((block, index) => (index === 0 ? block : ['', ...block]));
  if (lines.length <= 1) return lines.map((line) => `/** ${line} */\n`).join('');
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

export function wrap(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

const fitsOneLine = (parts: readonly string[]): boolean =>
  parts.join('   ').length < WIDTH - 20 && !parts.some((part) => part.includes('\n'));

export function union(members: readonly string[]): string {
  const distinct = [...new Set(members)];
  if (distinct.length <= 1) return distinct[0] ?? 'never';
  if (fitsOneLine(distinct)) return distinct.join(' | ');
  return distinct.map((member) => `\n${indent(`| ${indent(member).trimStart().replace(/^\| /, '')}`)}`).join('');
}

export function objectType(members: readonly string[], isCompact = false): string {
  if (members.length === 0) return '{}';
  if (isCompact && fitsOneLine(members)) return `{ ${members.join(' ').slice(0, -1)} }`;
  return `{\n${indent(members.join('\n'))}\n}`;
}

/** A type after `=` or `:`, which takes no space when it begins on the next line. */
export const spaced = (type: string): string => (type.startsWith('\n') ? type : ` ${type}`);

export function arrayOf(item: string, isReadonly: boolean): string {
  const operand = /^[\p{ID_Continue}$.]+(\[\])*$/u.test(item) ? item : `(${item}${item.startsWith('\n') ? '\n' : ''})`;
  return `${isReadonly ? 'readonly ' : ''}${operand}[]`;
}
