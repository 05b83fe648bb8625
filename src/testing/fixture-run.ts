import { asPublicError, contractFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Format } from '../../rosetta/formats.js';
import { getOwn } from '../../rosetta/objects.js';
import { settingsFrom } from '../../rosetta/options.js';
import { checkReadable, checkWritten, expectedFile, readExpected, writeExpected } from './expected-bytes.js';
import type { ExpectedError, Fixture } from './fixture.js';
import type { Pairs } from './pairs.js';
import { changeIn, problemOf } from './problems.js';
import type { Problem } from './results.js';
import { readSample } from './sample-files.js';

/** Checks the samples of one fixture. */
export class FixtureRun {
  readonly updated: string[] = [];

  constructor(
    private readonly fixture: Fixture,
    private readonly formats: readonly Format[],
    private readonly pairs: Pairs,
  ) {}

  async valid(name: string, files: readonly string[], update: boolean): Promise<Problem[]> {
    const { fixture } = this;
    const values: unknown[] = [];
    for (const file of files.map((each) => `valid/${each}`)) {
      try {
        values.push(await this.#valueIn(file));
      } catch (error) {
        return [problemOf(file, asPublicError(error))];
      }
      const change = changeIn(fixture, `valid/${files[0]} against ${file}`, values[0], values.at(-1));
      if (change) return [change];
    }
    const [value] = values;
    const { problems, bytes } = this.pairs.cross(fixture, value, getOwn(fixture.refused, name) ?? []);
    for (const format of this.formats) {
      const file = expectedFile(name, format);
      const [expected, written] = [await readExpected(fixture, file), bytes.get(format)];
      // Bytes that do not give the value back are never recorded.
      if (update && written) {
        if (expected?.equals(written)) continue;
        await writeExpected(fixture, file, written);
        this.updated.push(file);
      } else if (expected) {
        const unreadable = checkReadable(fixture, file, format, expected, value);
        problems.push(
          ...(unreadable.length > 0 || !written ? unreadable : checkWritten(file, format, expected, written)),
        );
      }
    }
    return problems;
  }

  /** A payload must be refused by its format, and a module's value by every format. */
  async invalid(name: string): Promise<Problem[]> {
    const { fixture } = this;
    const expected = getOwn(fixture.errors, name) ?? {};
    const sample = await readSample(fixture, `invalid/${name}`, this.formats);
    return ('value' in sample ? this.formats : [sample.format]).flatMap((format) => {
      const { encode, decode } = fixture.codec(format);
      return checkRefusal(format, expected, () => ('value' in sample ? encode(sample.value) : decode(sample.bytes)));
    });
  }

  async #valueIn(file: string): Promise<unknown> {
    const { model, options } = this.fixture;
    const sample = await readSample(this.fixture, file, this.formats);
    if ('bytes' in sample) return this.fixture.codec(sample.format).decode(sample.bytes);
    return model ? contractFor(model, settingsFrom(options)).accept(sample.value) : sample.value;
  }
}

function checkRefusal(check: string, { code, path }: ExpectedError, attempt: () => unknown): Problem[] {
  try {
    attempt();
    return [{ check, path: '', message: 'expected an error, but it was accepted' }];
  } catch (error) {
    const found = problemOf(check, error);
    if (!(error instanceof RosettaError)) return [found];
    if ((code ?? error.code) === error.code && (path ?? error.path) === error.path) return [];
    const wanted = [code && `the code ${code}`, path !== undefined && `the path "${path}"`]
      .filter(Boolean)
      .join(' and ');
    return [{ ...found, message: `expected ${wanted}, but the error was: ${found.message}` }];
  }
}
