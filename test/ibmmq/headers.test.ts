import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RosettaError } from '../../src/index.js';
import { readDlh, writeDlh } from '../../transports/ibmmq/headers/dlh.js';
import { readFolder, writeFolder } from '../../transports/ibmmq/headers/folders.js';
import { readIih, writeIih } from '../../transports/ibmmq/headers/iih.js';
import { readRfh2, writeRfh2 } from '../../transports/ibmmq/headers/rfh2.js';
import { readSegments, writeSegments } from '../../transports/ibmmq/headers/segments.js';

const BIG = { encoding: 273, ccsid: 1208 };
const LITTLE = { encoding: 546, ccsid: 1208 };
const MAINFRAME = { encoding: 785, ccsid: 37 };
const TEXT = { format: 'MQSTR', ...BIG };
const SEEDED = { seed: 8, numRuns: 300 };

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const patched = (bytes: Buffer, offset: number, integer: number) => {
  const copy = Buffer.from(bytes);
  copy.writeInt32BE(integer, offset);
  return copy;
};

describe('MQRFH2', () => {
  const folder = '<usr><k>v</k></usr>';
  const header = writeRfh2({ folders: [folder], next: TEXT }, BIG);

  it.each([
    [BIG, '52464820 00000002 0000003c 00000111 000004b8 4d51535452202020 00000000 000004b8 00000014'],
    [LITTLE, '52464820 02000000 3c000000 11010000 b8040000 4d51535452202020 00000000 b8040000 14000000'],
    [MAINFRAME, 'd9c6c840 00000002 0000003c 00000111 000004b8 d4d8e2e3d9404040 00000000 000004b8 00000014'],
  ])('pads a folder of 19 bytes to 20, in a header of 60, and leaves the body intact: %o', (own, start) => {
    const written = writeRfh2({ folders: [folder], next: TEXT }, own);
    expect(written).toEqual(Buffer.concat([hex(start), Buffer.from(`${folder} `)]));
    expect(written).toHaveLength(60);
    const rest = Buffer.from(' \0body');
    expect(readRfh2(Buffer.concat([written, rest]), own)).toEqual({ folders: [folder], next: TEXT, rest });
  });

  it('counts a folder in bytes', () => {
    const folders = ['<usr><k>日本💶</k></usr>', '<mcd></mcd>'];
    expect(readRfh2(writeRfh2({ folders, next: TEXT }, BIG), BIG).folders).toEqual(folders);
  });

  it.each([BIG, LITTLE])('reads UTF-16 folders in the order of the integers: %o', (own) => {
    const bytes = writeRfh2({ folders: ['x'.repeat(40)], next: TEXT }, own);
    const wide = Buffer.from('<usr><k>日</k></usr>\0', 'utf16le');
    bytes.set(own === BIG ? wide.swap16() : wide, 40);
    bytes[own === BIG ? 'writeInt32BE' : 'writeInt32LE'](1200, 32);
    expect(readRfh2(bytes, own).folders).toEqual(['<usr><k>日</k></usr>']);
  });

  it('lets the body inherit its CCSID, also from a page that we lack', () => {
    const bytes = writeRfh2({ folders: [], next: { ...TEXT, ccsid: -2 } }, MAINFRAME);
    expect(readRfh2(bytes, { encoding: 785, ccsid: 285 }).next).toEqual({ ...TEXT, ccsid: 285 });
  });

  it.each([
    [header.subarray(0, 35), 'expected 36 bytes, found the end, at byte 35'],
    [patched(header, 0, 0x41424344), 'expected "RFH", found "ABCD", at byte 0'],
    [patched(header, 4, 1), 'expected version 2, found 1, at byte 4'],
    [patched(header, 8, 64), 'expected a length from 36 to 60, found 64, at byte 8'],
    [patched(header, 8, 38), 'does not fit the header, at byte 36'],
    [patched(header, 32, 37), 'found CCSID 37, at byte 32'],
    [patched(header, 36, -4), 'does not fit the header, at byte 36'],
    [patched(header, 44, -1), 'not text in CCSID 1208, at byte 40'],
  ])('says where it is damaged (%#)', (bytes, reason) => expect(() => readRfh2(bytes, BIG)).toThrow(reason));
});

describe('a folder', () => {
  it('has types, nulls, empty values, groups and references', () => {
    const text = `<usr content='properties'> <n dt="i4">7</n><z xsi:nil='true'/><e/><g><s> a&lt;&#x41;&\r\n</s></g></usr>`;
    expect(readFolder(text).value).toEqual([
      { name: 'n', type: 'i4', value: '7' },
      { name: 'z', value: null },
      { name: 'e', value: '' },
      { name: 'g', value: [{ name: 's', value: ' a<A&\r\n' }] },
    ]);
  });

  it('keeps any text as text', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('</k><j>', '&amp;', '&#0;\0', ' '));
    const survives = (value, type) => {
      const folder = { name: 'usr', value: [{ name: 'k', type, value }] };
      const { folders } = readRfh2(writeRfh2({ folders: [writeFolder(folder)], next: TEXT }, BIG), BIG);
      expect(readFolder(folders[0])).toEqual(folder);
    };
    fc.assert(fc.property(fc.option(text), text, survives), SEEDED);
    expect(() => writeFolder({ name: 'a><b', value: '' })).toThrow('cannot name');
  });

  it.each(['', '<usr>', '<usr><a>1</b></usr>', '<usr>x<a/></usr>', '<usr/><usr/>', '<a>'.repeat(100_000)])(
    'is refused when it is broken (%#)',
    (text) => expect(() => readFolder(text)).toThrow(/folder .*: expected .* at character \d+/),
  );
});

describe('MQIIH and segments', () => {
  it('writes the header in EBCDIC, with blanks and defaults', () => {
    const TranInstanceId = Buffer.alloc(16, 0xab);
    const bytes = writeIih({ Format: 'MQIMSVS', TranState: 'C', TranInstanceId }, MAINFRAME);
    const start = 'c9c9c840 00000001 00000054 00000000 00000000 d4d8c9d4e2e5e240 00000000';
    expect(bytes).toEqual(hex(`${start} ${'40'.repeat(32)} ${'ab'.repeat(16)} c3f0c340`));
    expect(readIih(bytes, MAINFRAME).iih).toMatchObject({ Format: 'MQIMSVS', TranInstanceId, LTermOverride: '' });
    expect(() => readIih(patched(bytes, 8, 80), MAINFRAME)).toThrow('expected the length 84, found 80');
  });

  it('never cuts a field short, nor shows it', () => {
    expect(() => writeIih({ Authenticator: 'ninechars' }, BIG)).toThrow(
      /^MQIIH.Authenticator: expected up to 8 ASCII characters$/,
    );
  });

  it.each([
    [BIG, '0006 0000 0102 0004 0000'],
    [LITTLE, '0600 0000 0102 0400 0000'],
  ])('counts LL and ZZ in LL: %o', (own, bytes) => {
    expect(writeSegments([hex('0102'), hex('')], own)).toEqual(hex(bytes));
    expect(readSegments(hex(bytes), own)).toEqual([hex('0102'), hex('')]);
  });

  it('refuses lengths that do not add up, or do not fit', () => {
    for (const bytes of ['0000 0000', '0006 0000 01', '0004 0000 00', `8000 ${'00'.repeat(32_766)}`])
      expect(() => readSegments(hex(bytes), BIG)).toThrow(/IMS segment \d: .* at byte/);
    expect(writeSegments([Buffer.alloc(32_760)], BIG)).toHaveLength(32_764);
    expect(() => writeSegments([Buffer.alloc(32_761)], BIG)).toThrow('has 32761 bytes, and may have 32760');
  });
});

it.each([BIG, LITTLE, MAINFRAME])('MQDLH takes over the shape of what follows: %o', (own) => {
  const fields = { Reason: 2362, DestQName: 'ORDERS', PutDate: '20250330' };
  const read = readDlh(Buffer.concat([writeDlh(fields, TEXT, own), hex('01')]), own);
  expect(read).toMatchObject({ dlh: fields, next: TEXT, rest: hex('01') });
});

it('answers any damage with a value or a RosettaError', () => {
  const samples = [
    [
      writeRfh2({ folders: [`<usr><k dt='i4'>1</k></usr>`], next: TEXT }, BIG),
      (bytes) => readRfh2(bytes, BIG).folders.map(readFolder),
    ],
    [Buffer.concat([writeIih({}, BIG), hex('0005000001')]), (bytes) => readSegments(readIih(bytes, BIG).rest, BIG)],
    [writeDlh({}, TEXT, BIG), (bytes) => readDlh(bytes, BIG)],
  ] as const;
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  const withstands = ([sample, read], changes, cut) => {
    const bytes = Buffer.from(sample);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    try {
      read(bytes.subarray(0, bytes.length - cut));
    } catch (error) {
      expect(error).toBeInstanceOf(RosettaError);
    }
  };
  const cuts = fc.constantFrom(0, 0, 0, 1, 5, 40);
  fc.assert(fc.property(fc.constantFrom(...samples), edits, cuts, withstands), { ...SEEDED, numRuns: 3000 });
});
