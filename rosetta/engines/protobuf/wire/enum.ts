import { expected } from '../../../fault.js';
import type { ProtoEnum } from '../../../model/proto-notes.js';
import { intCodec } from './scalars.js';
import { VARINT } from './tags.js';
import type { ValueCodec } from './value-codec.js';

const INT32 = intCodec('int32');

/** A value is a name or, in an open enum, a number that has none. */
export function enumCodec({ name, values, open }: ProtoEnum): ValueCodec {
  const numbers = new Map<unknown, number>(values.map((value) => [value.name, value.number]));
  const names = new Map<unknown, string>(values.map((value) => [value.number, value.name]));
  return {
    wireType: VARINT,
    write: (writer, value) => writer.varint64(numbers.get(value) ?? (value as number)),
    isDefault: (value) => numbers.get(value) === 0,
    read(reader): unknown {
      const number = INT32.read(reader, undefined);
      const known = names.get(number);
      if (known === undefined && !open) throw expected(`a number of the closed enum ${name}`, number);
      return known ?? number;
    },
    finish: (_, draft) => draft ?? values[0].name,
  };
}
