import { RosettaError } from '../../rosetta/error.js';
import { isDataName } from './entries.js';
import { schemaError, type Token, wordOf } from './token.js';

/** The sentences of one record. They are parsed only if it is chosen, so the rest of a program can be anything. */
export interface Description {
  /** Undefined for the items of a copybook that has no level 01. */
  readonly name: string | undefined;
  readonly sentences: Token[][];
  /** The FD that it belongs to. */
  readonly file: string | undefined;
}

export interface DataDivision {
  readonly records: readonly Description[];
  /** A clause of the environment division that changes what edited pictures mean. */
  readonly localization: Token | undefined;
}

function sentencesOf(tokens: readonly Token[]): Token[][] {
  const sentences: Token[][] = [];
  let sentence: Token[] = [];
  for (const token of tokens) {
    if (token.kind === 'period' && sentence.length === 0) continue;
    sentence.push(token);
    if (token.kind !== 'period' && wordOf(token) !== 'END-EXEC') continue;
    sentences.push(sentence);
    sentence = [];
  }
  if (sentence.length > 0) throw schemaError(sentence[0], 'this entry does not end with a period');
  return sentences;
}

/** SQL that adds no field to a record. */
const HARMLESS_SQL = /^EXEC SQL (DECLARE|BEGIN DECLARE|END DECLARE|INCLUDE SQL[CD]A) /;

export function dataDivisionOf(tokens: readonly Token[]): DataDivision {
  const records: Description[] = [];
  let localization: Token | undefined;
  let current: Description | undefined;
  let file: string | undefined;
  let isData = true;
  for (const sentence of sentencesOf(tokens)) {
    const first = wordOf(sentence[0]);
    // After a level number, it is the name of an item.
    const second = /^\d/.test(first) ? '' : wordOf(sentence[1]);
    if (second === 'DIVISION') isData = first === 'DATA';
    else if (!isData) localization ??= sentence.find((token) => ['DECIMAL-POINT', 'CURRENCY'].includes(wordOf(token)));
    else if (second === 'SECTION' || first === 'FD' || first === 'SD') {
      file = second === 'SECTION' ? undefined : sentence[1].text;
      current = undefined;
    } else if (first === 'REPLACE' || first.startsWith('>>'))
      throw schemaError(sentence[0], `${first} is not supported`);
    else if (!HARMLESS_SQL.test(sentence.map(wordOf).join(' '))) {
      const isRecord = /^(0?1|77)$/.test(first);
      if (isRecord || !current) {
        const name = !isRecord ? undefined : isDataName(sentence[1]) ? sentence[1].text : 'FILLER';
        current = { name, sentences: [], file };
        records.push(current);
      }
      current.sentences.push(sentence);
    }
  }
  return { records, localization };
}

/** The one record that `root` names, or all those of the file that it names, which share their bytes. */
export function chooseRecords(records: readonly Description[], root: string | undefined, file: string): Description[] {
  const isRoot = (name: string | undefined): boolean => name?.toUpperCase() === root?.toUpperCase();
  const named = root === undefined ? records : records.filter(({ name }) => isRoot(name));
  if (named.length === 1) return [...named];
  const ofFile = root === undefined ? [] : records.filter((record) => isRoot(record.file));
  if (ofFile.length > 0) return ofFile;

  const [stray] = records.find(({ name }) => name === undefined)?.sentences[0] ?? [];
  if (stray && root === undefined) throw schemaError(stray, `expected level 01, found ${JSON.stringify(stray.text)}`);
  const names = records.flatMap(({ name }) => name ?? []).join(', ') || 'no level 01';
  const problem =
    root === undefined ? 'name one of its records as the root' : `it has ${named.length || 'no'} records named ${root}`;
  throw new RosettaError('schema', records.length === 0 ? 'it describes no data' : `${problem}; it has ${names}`, {
    file,
  });
}
