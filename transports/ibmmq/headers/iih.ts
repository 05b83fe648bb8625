import { damaged, type Representation, Structure } from './structure.js';

export const IIH = new Structure('MQIIH', 'IIH', 1, 84, {
  StrucLength: [8, 4, 'integer'],
  Encoding: [12, 4, 'integer'],
  CodedCharSetId: [16, 4, 'integer'],
  Format: [20, 8, 'text'],
  Flags: [28, 4, 'integer'],
  LTermOverride: [32, 8, 'text'],
  MFSMapName: [40, 8, 'text'],
  ReplyToFormat: [48, 8, 'text'],
  Authenticator: [56, 8, 'text'],
  TranInstanceId: [64, 16, 'bytes'],
  TranState: [80, 1, 'text'],
  CommitMode: [81, 1, 'text'],
  SecurityScope: [82, 1, 'text'],
  Reserved: [83, 1, 'text'],
});

export type Iih = ReturnType<typeof IIH.read>;

/** Unlike other headers, it is followed by data in its own representation, whatever its fields say. */
export function readIih(bytes: Uint8Array, own: Representation): { readonly iih: Iih; readonly rest: Uint8Array } {
  const iih = IIH.read(bytes, own);
  if (iih.StrucLength !== IIH.length)
    throw damaged('MQIIH', `expected the length ${IIH.length}, found ${iih.StrucLength}`, 8);
  return { iih, rest: bytes.subarray(IIH.length) };
}

export const writeIih = (fields: Partial<Iih>, own: Representation): Buffer =>
  IIH.write(
    {
      ...fields,
      StrucLength: IIH.length,
      CommitMode: fields.CommitMode ?? '0',
      SecurityScope: fields.SecurityScope ?? 'C',
    },
    own,
  );
