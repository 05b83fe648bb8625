import { isXmlText } from '../../rosetta/xml/names.js';
import { XmlWriter } from '../../rosetta/xml/writer.js';
import { type ConformanceReport, hasFailed, problemText, type SampleResult } from './results.js';

/** The report as JUnit XML: a test suite for each fixture, and a test case for each sample. */
export function junitReport({ fixtures }: ConformanceReport): string {
  const writer = new XmlWriter({ pretty: true });

  function open(element: string, attributes: Record<string, string | number>): void {
    writer.start('', element);
    for (const [name, value] of Object.entries(attributes)) writer.attribute('', name, writable(String(value)));
  }

  open('testsuites', { name: 'rosettatype conform', ...countsOf(fixtures.flatMap(({ samples }) => samples)) });
  for (const fixture of fixtures) {
    open('testsuite', { name: fixture.name, ...countsOf(fixture.samples) });
    for (const { name, problems } of fixture.samples) {
      open('testcase', { classname: fixture.name, name });
      if (problems.length > 0) {
        const lines = problems.map(problemText);
        open('failure', { message: lines[0] });
        writer.text(writable(lines.join('\n')));
        writer.end();
      }
      writer.end();
    }
    writer.end();
  }
  writer.end();
  return writer.toString();
}

function countsOf(samples: readonly SampleResult[]): Record<string, number> {
  return { tests: samples.length, failures: samples.filter(hasFailed).length, errors: 0 };
}

/** A message may quote the very characters that XML lacks. */
function writable(text: string): string {
  return [...text].map((character) => (isXmlText(character) ? character : '\ufffd')).join('');
}
