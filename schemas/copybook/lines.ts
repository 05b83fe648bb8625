import { schemaError } from './token.js';

/** A line that holds code. */
export interface CodeLine {
  /** What is not code is blanked, so that an index is still a column. */
  readonly text: string;
  readonly line: number;
  readonly isContinuation: boolean;
}

const INDICATOR = 6;
const RIGHT_MARGIN = 72;
const TAB_WIDTH = 8;

const FORM_DIRECTIVE = /^.{0,6}\s*(?:>>\s*SOURCE|\$SET\s+SOURCEFORMAT)\b.*\b(FREE|FIXED)\b/i;
const LISTING_STATEMENT = /^\s*(?:EJECT|SKIP[123]|TITLE\s+(['"]).*\1)\s*\.?\s*$/i;
const START_OF_CODE =
  /^\s*(?:\d\d?|ID|IDENTIFICATION|PROGRAM-ID|DATA|[A-Z-]+\s+SECTION|COPY|EXEC|FD|CBL|PROCESS)(?:[\s.]|$)/i;

function withoutTabs(line: string): string {
  return line.split('\t').reduce((done, part) => done + ' '.repeat(TAB_WIDTH - (done.length % TAB_WIDTH)) + part);
}

const codeArea = (line: string): string => line.slice(INDICATOR + 1, RIGHT_MARGIN);
const hasIndicator = (line: string): boolean => /^[ */Dd-]?$/.test(line.charAt(INDICATOR));

function isFixedComment(line: string): boolean {
  if (/^.{6}[*/Dd]/.test(line) || /^\s*\*>/.test(line) || /^.{7}\s*\*>/.test(line)) return true;
  // An asterisk among the sequence numbers may also mark a changed line of code.
  if (!/^ {0,5}\*/.test(line) || (hasIndicator(line) && START_OF_CODE.test(codeArea(line)))) return false;
  return !hasIndicator(line) || /^\s*\*\s/.test(line);
}

function looksFixed(lines: readonly string[]): boolean {
  const code = lines.filter(
    (line) => !isFixedComment(line) && line.trim() !== '' && !LISTING_STATEMENT.test(codeArea(line)),
  );
  if (lines.some((line) => /^\d{6}/.test(line))) return true;
  // Column 7 of a line in free form can hold anything, such as the D of a name.
  const isFreeEntry = (line: string): boolean => /^ {0,3}\d\d? +[A-Z]/i.test(line.slice(0, INDICATOR + 1));
  return code.every(hasIndicator) && !lines.some(isFreeEntry) && START_OF_CODE.test(codeArea(code[0] ?? ''));
}

/** An entry that ends beyond column 72 was not written for a compiler that stops there. */
function runsPastMargin(line: string): boolean {
  const code = line.replace(/\s\*>.*/, '').trimEnd();
  return code.length > RIGHT_MARGIN && code.endsWith('.') && !/\.(\s|$)/.test(codeArea(code)) && !isFixedComment(line);
}

/** The lines of a source in fixed or free form, which a directive names or else the lines themselves show. */
export function codeLines(source: string, file: string): CodeLine[] {
  // Files from DOS end with a control-Z.
  const lines = source
    .replaceAll('\x1a', ' ')
    .split(/\r\n|[\r\n\x85]/)
    .map(withoutTabs);
  let isFixed = looksFixed(lines.filter((line) => !FORM_DIRECTIVE.test(line)));
  const margin = lines.some(runsPastMargin) ? undefined : RIGHT_MARGIN;
  const code: CodeLine[] = [];
  for (const [index, whole] of lines.entries()) {
    if (isFixed ? isFixedComment(whole) : /^\s*\*/.test(whole)) continue;
    const form = FORM_DIRECTIVE.exec(whole)?.[1];
    if (form) {
      isFixed = form.toUpperCase() === 'FIXED';
      continue;
    }
    const line = index + 1;
    if (isFixed && !hasIndicator(whole)) {
      throw schemaError(
        { file, line, column: INDICATOR + 1 },
        `expected a space, *, / or - in column 7, found "${whole[INDICATOR]}"`,
      );
    }
    const text = isFixed
      ? (' '.repeat(INDICATOR + 1) + whole.slice(INDICATOR + 1, margin)).padEnd(RIGHT_MARGIN)
      : whole;
    if (text.trim() !== '' && !LISTING_STATEMENT.test(text)) {
      code.push({ text, line, isContinuation: isFixed && whole[INDICATOR] === '-' });
    }
  }
  return code;
}
