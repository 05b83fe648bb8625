import { type Representation, type Shape, Structure, shapeAfter } from './structure.js';

export const DLH = new Structure('MQDLH', 'DLH', 1, 172, {
  Reason: [8, 4, 'integer'],
  DestQName: [12, 48, 'text'],
  DestQMgrName: [60, 48, 'text'],
  Encoding: [108, 4, 'integer'],
  CodedCharSetId: [112, 4, 'integer'],
  Format: [116, 8, 'text'],
  PutApplType: [124, 4, 'integer'],
  PutApplName: [128, 28, 'text'],
  PutDate: [156, 8, 'text'],
  PutTime: [164, 8, 'text'],
});

export type Dlh = ReturnType<typeof DLH.read>;

export function readDlh(
  bytes: Uint8Array,
  own: Representation,
): { readonly dlh: Dlh; readonly next: Shape; readonly rest: Uint8Array } {
  const dlh = DLH.read(bytes, own);
  return { dlh, next: shapeAfter(dlh, own), rest: bytes.subarray(DLH.length) };
}

export const writeDlh = (fields: Partial<Dlh>, next: Shape, own: Representation): Buffer =>
  DLH.write({ ...fields, Format: next.format, Encoding: next.encoding, CodedCharSetId: next.ccsid }, own);
