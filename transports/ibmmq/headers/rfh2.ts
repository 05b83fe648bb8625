import { isUtf8 } from 'node:buffer';
import { RosettaError } from '../../../rosetta/error.js';
import { UTF_8 } from '../constants.js';
import {
  damaged,
  isLittleEndian,
  type Representation,
  type Shape,
  Structure,
  shapeAfter,
  viewOf,
} from './structure.js';

export const RFH2 = new Structure('MQRFH2', 'RFH', 2, 36, {
  StrucLength: [8, 4, 'integer'],
  Encoding: [12, 4, 'integer'],
  CodedCharSetId: [16, 4, 'integer'],
  Format: [20, 8, 'text'],
  Flags: [28, 4, 'integer'],
  NameValueCCSID: [32, 4, 'integer'],
});

export const UTF_16_CCSIDS: readonly number[] = [1200, 13488, 17584];

export interface Rfh2 {
  /** The text of each, without its padding. */
  readonly folders: readonly string[];
  readonly next: Shape;
}

export function readRfh2(bytes: Uint8Array, own: Representation): Rfh2 & { readonly rest: Uint8Array } {
  const fields = RFH2.read(bytes, own);
  const { StrucLength: length, NameValueCCSID: ccsid } = fields;
  if (length < RFH2.length || length > bytes.length)
    throw damaged('MQRFH2', `expected a length from ${RFH2.length} to ${bytes.length}, found ${length}`, 8);
  if (ccsid !== UTF_8 && !UTF_16_CCSIDS.includes(ccsid))
    throw damaged('MQRFH2', `expected folders in UTF-8 or UTF-16, found CCSID ${ccsid}`, 32);
  const isLittle = isLittleEndian(own);
  const folders: string[] = [];
  for (let offset = RFH2.length; offset < length; ) {
    const start = offset + 4;
    const end = start <= length ? start + viewOf(bytes).getInt32(offset, isLittle) : Infinity;
    if (end < start || end > length) throw damaged('MQRFH2', "a folder's length does not fit the header", offset);
    const text = folderText(Buffer.from(bytes.subarray(start, end)), ccsid, isLittle);
    if (text === undefined) throw damaged('MQRFH2', `a folder is not text in CCSID ${ccsid}`, start);
    const folder = text.split('\0', 1)[0].trim();
    if (folder !== '') folders.push(folder);
    offset = end;
  }
  return { folders, next: shapeAfter(fields, own), rest: bytes.subarray(length) };
}

function folderText(bytes: Buffer, ccsid: number, isLittle: boolean): string | undefined {
  if (ccsid === UTF_8) return isUtf8(bytes) ? bytes.toString() : undefined;
  if (bytes.length % 2 !== 0) return undefined;
  const text = (isLittle ? bytes : bytes.swap16()).toString('utf16le');
  return text.isWellFormed() ? text : undefined;
}

export function writeRfh2({ folders, next }: Rfh2, own: Representation): Buffer {
  const parts = folders.map((folder) => {
    if (!folder.isWellFormed() || folder.includes('\0'))
      throw new RosettaError('unsupported', 'an MQRFH2 folder cannot hold NUL or half of a surrogate pair');
    const length = Math.ceil(Buffer.byteLength(folder) / 4) * 4;
    const part = Buffer.alloc(4 + length, ' ');
    viewOf(part).setInt32(0, length, isLittleEndian(own));
    part.write(folder, 4);
    return part;
  });
  const fields = {
    StrucLength: parts.reduce((sum, { length }) => sum + length, RFH2.length),
    Encoding: next.encoding,
    CodedCharSetId: next.ccsid,
    Format: next.format,
    NameValueCCSID: UTF_8,
  };
  return Buffer.concat([RFH2.write(fields, own), ...parts]);
}
