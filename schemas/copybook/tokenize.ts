import { type CodeLine, codeLines } from './lines.js';
import { type Place, schemaError, type Token } from './token.js';

// A period, comma or semicolon is a separator only before a space; elsewhere it is part of a picture or a number.
const TOKEN =
  /\*>.*|([A-Z]{0,2})(["'])((?:(?!\2).|\2\2)*)(\2?)|==|[.,;](?=\s|$|==)|(?:(?![.,;](?:\s|$|==)|==)[^\s"'])+/gi;

/** A line with those that continue it. */
interface JoinedLine {
  text: string;
  /** Where each part starts in the text, and in the file. */
  readonly parts: { readonly index: number; readonly line: number; readonly column: number }[];
}

function joined(lines: readonly CodeLine[]): JoinedLine[] {
  const result: JoinedLine[] = [];
  for (const { text, line, isContinuation } of lines) {
    const last = result.at(-1);
    if (!isContinuation || !last) {
      result.push({ text, parts: [{ index: 0, line, column: 1 }] });
      continue;
    }
    const [, , quote, , closing] = [...last.text.matchAll(TOKEN)].at(-1) ?? [];
    const isInLiteral = quote !== undefined && closing === '';
    // A literal goes on after a quote of its own, and keeps the spaces up to the margin. A word does not.
    const start = text.search(/\S/) + (isInLiteral && text.trimStart().startsWith(quote) ? 1 : 0);
    if (!isInLiteral) last.text = last.text.trimEnd();
    last.parts.push({ index: last.text.length, line, column: start + 1 });
    last.text += text.slice(start);
  }
  return result;
}

/** The tokens of a file, up to any PROCEDURE DIVISION. */
export function tokenize(source: string, file: string): Token[] {
  const tokens: Token[] = [];
  let isProse = false;
  for (const { text, parts } of joined(codeLines(source, file))) {
    if (/^\s*PROCEDURE\s+DIVISION\b/i.test(text)) break;
    // The paragraphs that identify a program hold any text, such as a lone apostrophe.
    if (/^\s*(?:ID(?:ENTIFICATION)?\s+DIVISION|PROGRAM-ID|CBL\s|PROCESS\s)/i.test(text)) isProse = true;
    if (/\b(?:ENVIRONMENT|DATA)\s+DIVISION\b/i.test(text)) isProse = false;
    if (isProse) continue;
    for (const match of text.matchAll(TOKEN)) {
      const { index, line, column } = parts.findLast((part) => part.index <= match.index) ?? parts[0];
      const token = tokenOf(match, { file, line, column: column + match.index - index });
      if (token) tokens.push(token);
    }
  }
  return tokens;
}

function tokenOf([text, prefix, quote, content, closing]: RegExpMatchArray, place: Place): Token | undefined {
  if (text.startsWith('*>') || text === ',' || text === ';') return undefined;
  if (quote === undefined) return { ...place, kind: text === '.' ? 'period' : 'word', text };
  if (closing === '') throw schemaError(place, 'this literal has no closing quote');
  if (prefix === '') return { ...place, kind: 'string', text: content.replaceAll(quote + quote, quote) };
  // Other literals, such as national ones, are an error only in the record that is asked for.
  const isHex = prefix.toUpperCase() === 'X' && /^([\da-f]{2})+$/i.test(content);
  return isHex ? { ...place, kind: 'hex', text: content } : { ...place, kind: 'word', text };
}
