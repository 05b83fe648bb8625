import { indent, wrap } from '../typescript/syntax.js';

/** Comment lines, each with its line break. Whatever a schema's author wrote stays inside them. */
export function comment(...paragraphs: (string | undefined)[]): string {
  return paragraphs
    .flatMap((text) => text?.split(/\n\s*\n/) ?? [])
    .map((text) => wrap(text.replace(/\p{Cc}/gu, ' ')))
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `// ${line}\n`).join(''))
    .join('//\n');
}

export function block(head: string, members: readonly string[]): string {
  return members.length === 0 ? `${head} {}` : `${head} {\n${indent(members.join('\n'))}\n}`;
}
