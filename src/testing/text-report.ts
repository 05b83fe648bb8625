import { counted } from '../../rosetta/simple/checks.js';
import { type ConformanceReport, type FixtureResult, hasFailed, problemText, type Tally } from './results.js';

const LISTED_FAILURES = 10;

/** The report as the command prints it: each fixture with its failures, then the matrix of all of them. */
export function textReport(report: ConformanceReport): string {
  const samples = report.fixtures.flatMap((fixture) => fixture.samples);
  const failures = samples.filter(hasFailed).length;
  const scope = `${counted(samples.length, 'sample')} in ${counted(report.fixtures.length, 'fixture')}`;
  const seed = report.seed === undefined ? '' : ` (seed ${report.seed})`;
  const verdict = `${failures === 0 ? 'Passed:' : `Failed: ${failures} of`} ${scope}${seed}`;
  return [...report.fixtures.flatMap(fixtureLines), '', ...matrixLines(report), '', verdict, ''].join('\n');
}

function fixtureLines({ name, samples, updated }: FixtureResult): string[] {
  const failed = samples.filter(hasFailed);
  const unlisted = failed.length - LISTED_FAILURES;
  return [
    `${failed.length === 0 ? 'ok  ' : 'FAIL'} ${name} (${counted(samples.length, 'sample')})`,
    ...updated.map((file) => `     wrote ${file}`),
    ...failed
      .slice(0, LISTED_FAILURES)
      .flatMap((sample) => sample.problems.map((problem) => `     ${sample.name}: ${problemText(problem)}`)),
    ...(unlisted > 0 ? [`     and ${unlisted} more, which the JSON and JUnit reports list`] : []),
  ];
}

function matrixLines({ formats, fixtures }: ConformanceReport): string[] {
  const cell = (from: string, to: string): string => {
    const sum = (outcome: keyof Tally): number =>
      fixtures.reduce((total, { matrix }) => total + matrix[from][to][outcome], 0);
    if (sum('failed') > 0) return `${sum('failed')} FAILED`;
    if (sum('refused') > 0) return `${sum('refused')} refused`;
    return sum('passed') > 0 ? 'ok' : '-';
  };
  const rows = [['from \\ to', ...formats], ...formats.map((from) => [from, ...formats.map((to) => cell(from, to))])];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((text, column) => text.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}
