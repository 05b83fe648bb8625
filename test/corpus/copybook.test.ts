import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RecordFile, type RecordFileOptions } from '../../rosetta/engines/record/stream.js';
import { BUILT_IN_FORMATS } from '../../rosetta/formats.js';
import type { Member } from '../../rosetta/model/record-notes.js';
import { codec, Decimal, loadSchema } from '../../src/index.js';
import { corpora } from '../support/project.js';

type Row = Record<string, unknown>;

interface Sample {
  set: string;
  expected: string;
  data?: RegExp;
  options?: RecordFileOptions;
  /** The bytes of a header and a footer. */
  skip?: [number, number];
  sortBy?: string;
  /** Upstream's values in the shape of ours. */
  theirs?: (rows: Row[]) => Row[];
  /** Applied to both sides' texts before they are compared. */
  text?: (text: string) => string;
  /** Branches that upstream decodes besides the one that is in use. */
  otherBranches?: RegExp;
  /** By record number. */
  errors?: Record<number, RegExp>;
  /** Fields that are not written as COBOL writes them, and so encode to other bytes. */
  illFormed?: RegExp;
}

// Upstream's tables turn some control characters into spaces or into other controls.
const blanked = (text: string) => text.replace(/\p{Cc}/gu, ' ');
const trimmed = (text: string) => blanked(text).replace(/^ +/, '');
const unwrap = (rows: Row[]) => rows.map((row) => row.RECORD as Row);
const bySegment = (rules: Record<string, string | number>) =>
  Object.fromEntries(Object.entries(rules).map(([branch, id]) => [branch, { 'SEGMENT-ID': id }]));

const companies = {
  recordLength: 'shortest',
  padding: 'low-values',
  redefines: { ...bySegment({ 'STATIC-DETAILS': 'C', CONTACTS: 'P' }), 'TAXPAYER-NUM': { 'TAXPAYER-TYPE': 'N' } },
} as const;
const SEGMENTS = ['COMPANY', 'DEPT', 'EMPLOYEE', 'OFFICE', 'CUSTOMER', 'CONTACT', 'CONTRACT'];
const hierarchy = {
  framing: 'rdw-le-data',
  lossy: ['padding'],
  recordLength: 'shortest',
  redefines: bySegment(Object.fromEntries(SEGMENTS.map((name, index) => [name, index + 1]))),
} as const;

const SAMPLES: Sample[] = [
  { set: 'test1', expected: 'test1', options: { framing: 'fixed' }, otherBranches: /_STR$|_X$/ },
  { set: 'test3', expected: 'test3' },
  ...['both', 'right'].map((side) => ({ set: 'test3', expected: `test3_trim_${side}` })),
  ...['none', 'left'].map((side) => ({ set: 'test3', expected: `test3_trim_${side}`, text: blanked })),
  ...(['test5', 'test5b'] as const).map((expected) => ({
    set: 'test5',
    expected,
    data: expected === 'test5' ? /SEP30/ : /\.BE\./,
    options: { ...companies, framing: expected === 'test5' ? ('rdw-le-data' as const) : ('rdw-data' as const) },
    otherBranches: /^(STATIC_DETAILS|CONTACTS|TAXPAYER_STR|TAXPAYER_NUM)$/,
  })),
  {
    set: 'test6',
    expected: 'test6',
    options: { floatFormat: 'ieee' },
    sortBy: 'ID',
    illFormed: /^(COMMON-U(03|P.5)DDC|EX-NUM-(INT0[34]|DEC0[23]))$/,
  },
  { set: 'test7', expected: 'test7', options: { redefines: { CONTACT_PERSON: true } }, sortBy: 'AMOUNT' },
  { set: 'test8', expected: 'test8_printable' },
  { set: 'test8', expected: 'test8_non_printable' },
  { set: 'test9', expected: 'test9_cp037' },
  ...[37, 273, 500, 1140, 1141, 1148].map((codePage) => ({
    set: 'test9',
    expected: codePage === 37 ? 'test9_cp037_ext' : `test9_cp${codePage}`,
    options: { codePage },
  })),
  { set: 'test10', expected: 'test10', options: { codePage: 'ascii' }, theirs: unwrap, otherBranches: /_NT$/ },
  { set: 'test13a', expected: 'test13a', skip: [10, 12], sortBy: 'COMPANY-ID' },
  { set: 'test14', expected: 'test14', options: { ...companies, framing: 'rdw-le' }, otherBranches: /^TAXPAYER_/ },
  {
    set: 'test16',
    expected: 'test16',
    options: { redefines: bySegment({ COMPANY: 'C', PERSON: 'P', 'PO-BOX': 'B' }) },
  },
  { set: 'test17', expected: 'test17a', options: hierarchy, illFormed: /^OFFICE.(FLOOR|ROOM-NUMBER)$/ },
  {
    set: 'test19',
    expected: 'test19',
    illFormed: /^WS-AMOUNT-FRACTION2$/,
    errors: { 6: /^WS-DATE-NUM: expected zoned digits/, 7: /^WS-DATE-NUM: expected zoned digits/ },
  },
  { set: 'test21', expected: 'test21', options: { codePage: 'ascii' }, theirs: unwrap },
];

/** Upstream's files are an array, or one object after another. Their numbers are kept as text. */
function rowsIn(file: string): Row[] {
  const text = readFileSync(file, 'utf8').replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.E-]*)/g, (all, number) =>
    number ? `{"$number":"${number}"}` : all,
  );
  return JSON.parse(text.startsWith('[') ? text : `[${text.replace(/\}\s*\n\{/g, '},{')}]`);
}

function differences(ours: unknown, theirs: unknown, path: string, sample: Sample): string[] {
  const { text = trimmed, otherBranches } = sample;
  if (typeof ours === 'string') {
    const [mine, other] = [ours, String(theirs ?? '')].map((each) => text(each).replace(/ +$/, ''));
    return mine === other ? [] : [`${path}: ${JSON.stringify(mine)} against ${JSON.stringify(other)}`];
  }
  if (typeof ours !== 'object' || ours instanceof Decimal) {
    const [mine, other] = [ours, (theirs as Row | undefined)?.$number].map((each) =>
      Decimal.fromNumberText(String(each)),
    );
    return other && mine?.equals(other) ? [] : [`${path}: ${ours} against ${other}`];
  }
  const mine = new Map(Object.entries(ours as Row).map(([key, value]) => [key.replaceAll('-', '_'), value]));
  const isGenerated = (key: string) => /^(File_Id|Record_|Seg_Id)|FILLER|UNUSED$/.test(key);
  return [...new Set([...mine.keys(), ...Object.keys(theirs ?? {})])]
    .filter((key) => !isGenerated(key) && (mine.has(key) || !otherBranches?.test(key)))
    .flatMap((key) => differences(mine.get(key), (theirs as Row | undefined)?.[key], `${path}.${key}`, sample));
}

async function load({ set, data = /./, options = {}, skip = [0, 0] }: Sample) {
  const folder = join(corpora, 'copybook', `cobrix-${set}`);
  const find = (part: string, name: RegExp) =>
    join(folder, part, readdirSync(join(folder, part)).find((file) => name.test(file)) as string);
  const schema = await loadSchema(find('.', /\.cob$/));
  const whole = readFileSync(find('data', data));
  const bytes = whole.subarray(skip[0], whole.length - skip[1]);
  const file = new RecordFile(schema.model, options);
  const records = [];
  for await (const record of file.scan([bytes])) records.push(record);
  return { folder, schema, bytes, file, records };
}

function fieldAt(node: Member, value: unknown, offset: number): string {
  if (node.kind !== 'group') return '';
  const inner = node.members
    .flatMap((member) => (member.kind === 'overlay' ? member.branches : [member]))
    .findLast((member) => member.offset <= offset && member.name in (value as Row));
  return inner ? [inner.name, fieldAt(inner, (value as Row)[inner.name], offset)].filter(Boolean).join('.') : '';
}

test('every set has a sample', () => {
  const sets = readdirSync(join(corpora, 'copybook')).filter((name) => name.startsWith('cobrix-'));
  expect(new Set(SAMPLES.map(({ set }) => `cobrix-${set}`))).toEqual(new Set(sets));
});

describe.each(SAMPLES)('$expected', (sample) => {
  test('decodes to the expected values', async () => {
    const { sortBy, errors = {}, theirs = (rows) => rows } = sample;
    const { folder, records } = await load(sample);
    const failures = records.flatMap((record, index) => record.errors.map(({ message }) => [index + 1, message]));
    expect(failures).toEqual(Object.entries(errors).map(([number, error]) => [+number, expect.stringMatching(error)]));

    const rows = records.map(({ value }) => value) as Row[];
    const order = (one: Row, other: Row, key: string) => Number(String(one[key])) - Number(String(other[key]));
    if (sortBy) rows.sort((one, other) => order(one, other, sortBy) || order(one, other, 'AMOUNT'));
    const expected = theirs(rowsIn(join(folder, 'expected', `${sample.expected}.txt`)));
    expect(rows.length).toBeGreaterThanOrEqual(expected.length);
    const found = expected.flatMap((row, index) =>
      index + 1 in errors ? [] : differences(rows[index], row, `${index}`, sample),
    );
    expect(found.slice(0, 12)).toEqual([]);
  });

  test('crosses the six formats, and encodes to the same bytes', async () => {
    const { schema, bytes, file, records } = await load(sample);
    const values = records.filter(({ errors }) => errors.length === 0).map(({ value }) => value);
    const crossed = values.map((value) =>
      BUILT_IN_FORMATS.reduce(
        (each, format) => codec(format, schema).decode(codec(format, schema).encode(each)),
        value,
      ),
    );
    expect(crossed).toEqual(values);
    let offset = 0;
    const changed = new Set<string>();
    for (const value of crossed) {
      const written = file.encode(value);
      const start = sample.options?.framing?.startsWith('rdw') ? 4 : 0;
      for (const [index, byte] of written.entries()) {
        if (byte !== bytes[offset + index]) changed.add(fieldAt(schema.model.record as Member, value, index - start));
      }
      offset += written.length;
    }
    expect([...changed].filter((name) => !sample.illFormed?.test(name))).toEqual([]);
    if (!sample.errors) expect(offset).toBe(bytes.length);
  });
});

test('test17c has the same segments, nested in their parents', async () => {
  const sample = {
    set: 'test17',
    expected: 'test17c',
    options: hierarchy,
    otherBranches: new RegExp(`^(${SEGMENTS.join('|')})$`),
  };
  const { folder, records } = await load(sample);
  const below = (row: Row, name: string): Row[] =>
    SEGMENTS.flatMap((key) =>
      [row[key] ?? []].flat().flatMap((child) => (key === name ? [child as Row] : below(child as Row, name))),
    );
  for (const name of SEGMENTS) {
    const theirs = rowsIn(join(folder, 'expected/test17c.txt')).flatMap((row) => below(row, name));
    const ours = records.flatMap(({ value }) => (value as Row)[name] ?? []);
    expect(theirs.length).toBeGreaterThan(0);
    expect(theirs.flatMap((row, index) => differences(ours[index], row, name, sample))).toEqual([]);
  }
});
