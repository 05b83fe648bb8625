// Writes a run's ratios into the manual: the tables of docs/performance.md, and its chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { chartOf } from './chart.mjs';

const docs = new URL('../docs/', import.meta.url);
const CONCURRENCY = /, \d+ at a time$/;

/** One line for each contest, with its ratios in the order in which they were measured. */
function linesOf(rows) {
  const lines = new Map();
  for (const { work, against, ratio } of rows) {
    const name = work.replace(CONCURRENCY, '');
    const key = `${name} ${against}`;
    lines.set(key, { name, against, ratios: [...(lines.get(key)?.ratios ?? []), ratio] });
  }
  return [...lines.values()];
}

function tableOf(lines, columns) {
  const row = (cells) => `| ${cells.join(' | ')} |`;
  const cell = (ratio) => ratio?.toFixed(ratio < 10 ? 2 : 1) ?? '';
  const body = lines.map(({ name, against, ratios }) =>
    row([name, against, ...columns.map((_, at) => cell(ratios[at]))]),
  );
  return [row(['work', 'against', ...columns]), `|---|---|${'--:|'.repeat(columns.length)}`, ...body].join('\n');
}

export function record(machine, rows, notes) {
  const codecs = linesOf(rows.filter(({ work }) => !CONCURRENCY.test(work)));
  const calls = linesOf(rows.filter(({ work }) => CONCURRENCY.test(work)));
  const parts = [
    `${machine}.`,
    tableOf(codecs, ['message', 'batch']),
    tableOf(calls, ['1 at a time', '16', '64']),
    notes.map((note) => `- ${note}`).join('\n'),
  ];
  const page = new URL('performance.md', docs);
  const replace = (_, start, end) => `${start}\n${parts.join('\n\n')}\n${end}`;
  writeFileSync(page, readFileSync(page, 'utf8').replace(/(<!-- figures -->).*(<!-- end -->)/s, replace));
  writeFileSync(new URL('performance.svg', docs), chartOf(codecs, ['message', 'batch']));
}
