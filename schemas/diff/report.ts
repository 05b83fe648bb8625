import { ALL, type Change, type Formats } from './changes.js';
import { isBreaking } from './index.js';

/** The changes as text: those that break, those that do not, and then a line for each format. */
export function diffReport(changes: readonly Change[], formats: Formats = ALL): string {
  if (changes.length === 0) return 'No changes.\n';
  const heading = ({ path, description }: Change): string => `  ${path}: ${description}`;
  const list = (broken: Formats): string =>
    broken.length === ALL.length && !formats.includes('record') ? 'every format' : broken.join(', ');
  const breaking = changes.filter(isBreaking).flatMap((change) => {
    const victims = [
      change.breaksOldWriters.length > 0 && `old writers in ${list(change.breaksOldWriters)}`,
      change.breaksOldReaders.length > 0 && `old readers in ${list(change.breaksOldReaders)}`,
    ];
    return [
      heading(change),
      `      ${change.isUndecided ? 'undecided, so taken to break' : 'breaks'} ${victims.filter(Boolean).join('; ')}`,
    ];
  });
  const harmless = changes.filter((change) => !isBreaking(change)).map(heading);
  const summary = formats.map((format) => {
    const [writers, readers] = (['breaksOldWriters', 'breaksOldReaders'] as const).map((direction) => {
      const count = changes.filter((change) => change[direction].includes(format)).length;
      return count === 0 ? 'safe' : `${count} breaking`;
    });
    return summaryRow(format, writers, readers);
  });
  const sections = [
    breaking.length > 0 ? ['Breaking', ...breaking] : [],
    harmless.length > 0 ? ['Harmless', ...harmless] : [],
    [summaryRow('format', 'old writers', 'old readers'), ...summary],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

const summaryRow = (format: string, writers: string, readers: string): string =>
  format.padEnd(10) + writers.padEnd(15) + readers;
