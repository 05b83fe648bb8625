import { entryOf, groupBy } from '../xsd/collections.js';
import type { Cell } from './cells.js';
import type { ExplainedType } from './index.js';
import type { Treatment } from './probe.js';

const WIDTH = 120;
const GAP = '  ';
const LEGEND =
  'A form alone is native, ~ marks one that is mapped, and [n] points to a note on some values. In Protobuf, 3:int32 is field 3, and {int32} is inside a wrapper message.';

/** A table of 120 columns, with a heading for each type and notes below. */
export function explanationTable(types: readonly ExplainedType[], formats: readonly string[]): string {
  const notes = new Map<string, number>();
  function cellText({ form, isMapped, exceptions }: Cell): string {
    const mark = exceptions.length > 0 ? `[${entryOf(notes, noteText(exceptions), () => notes.size + 1)}]` : '';
    return (isMapped ? '~' : '') + form + mark;
  }
  const header = ['field', 'type', ...formats];
  const bodies = types.map(({ fields }) =>
    fields.map((field) => [
      `  ${printable(field.name)}${field.isOptional ? '?' : ''}`,
      printable(field.type),
      ...formats.map((format) => cellText(field.formats[format])),
    ]),
  );
  const widths = columnWidths([header, ...bodies.flat()]);
  const lines = [
    ...rowLines(header, widths),
    ...types.flatMap(({ name }, index) => [
      '',
      printable(name),
      ...bodies[index].flatMap((row) => rowLines(row, widths)),
    ]),
    '',
    ...wrapped(LEGEND, ''),
    ...[...notes].flatMap(([text, number]) => wrapped(`[${number}] ${text}`, '    ')),
  ];
  return `${lines.join('\n')}\n`;
}

const printable = (name: string): string => (/^$|[\p{Cc}\p{Cs}]/u.test(name) ? JSON.stringify(name) : name);

function noteText(exceptions: readonly Treatment[]): string {
  const outcomeOf = ({ form, isRefusedWhenPlain }: Treatment): string =>
    form === undefined ? 'refused' : `as ${form}${isRefusedWhenPlain ? ', refused in plain mode' : ''}`;
  return [...groupBy(exceptions, outcomeOf)]
    .map(([outcome, group]) => `${group.map(({ values }) => values).join(', ')}: ${outcome}`)
    .join('; ');
}

/** The names and the types share what the formats leave. */
function columnWidths(rows: readonly string[][]): number[] {
  const [name, type, ...forms] = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const room = WIDTH - forms.reduce((sum, width) => sum + width + GAP.length, GAP.length);
  const nameWidth = Math.min(name, Math.max(room - type, Math.floor(room / 2)));
  return [nameWidth, Math.min(type, room - nameWidth), ...forms];
}

/** After a cell that is too wide, the row goes on in the next line. */
function rowLines(cells: readonly string[], widths: readonly number[]): string[] {
  const lines = [''];
  let start = 0;
  for (const [column, cell] of cells.entries()) {
    if (column > 0 && lines[lines.length - 1].length >= start) lines.push('');
    lines[lines.length - 1] = lines[lines.length - 1].padEnd(start) + cell;
    start += widths[column] + GAP.length;
  }
  return lines;
}

function wrapped(text: string, indent: string): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent.length - 1}}(?= |$)`, 'g')) ?? [];
  return lines.map((line, index) => (index === 0 ? line : indent + line));
}
