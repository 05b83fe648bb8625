import { RosettaError } from '../../error.js';
import { Fault, malformed } from '../../fault.js';
import type { RecordLayout } from '../../model/record-notes.js';
import type { Model } from '../../model/types.js';
import type { PlainObject } from '../../objects.js';
import type { Settings } from '../../options.js';
import type { Contract } from '../../typed/contract.js';
import { asBuffer } from '../../values/base64.js';
import type { Engine, WireCodec } from '../engine.js';
import { dialectOf } from './dialect.js';
import { atByte, lengthOf, offsetOf } from './offsets.js';
import { type Cursor, cursorOver } from './parts.js';
import { Structure } from './structure.js';

export const RECORD_MEDIA_TYPE = 'application/x-cobol-record';

export interface RecordCodec extends WireCodec {
  /** Reads the record that some bytes start with. */
  decodeFirst(bytes: Buffer): { value: unknown; length: number };
}

export function needCopybook(): never {
  throw new RosettaError('config', 'the record format needs a copybook (.cpy, .cob or .cbl) as its schema');
}

export const layoutOf = (model: Model | undefined): RecordLayout => model?.record ?? needCopybook();

export function recordCodec(contract: Contract, settings: Settings): RecordCodec {
  const layout = layoutOf(contract.model);
  const dialect = dialectOf(settings);
  const structure = new Structure(layout, dialect, settings);
  const root = structure.part(layout);
  const isPadded = settings.recordLength === 'longest';
  const endOf = (cursor: Cursor): number => (isPadded ? layout.size : cursor.offset);

  /** The contract knows fields by their paths alone. */
  function checked(check: (value: unknown) => unknown, value: unknown): PlainObject {
    try {
      return check(value) as PlainObject;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const [first, ...others] = [error, ...error.others.splice(0)].map((fault) => {
        const offset = fault.segments.length > 0 ? offsetOf(layout, value, fault.path) : undefined;
        return offset === undefined ? fault : (atByte(fault, offset) as Fault);
      });
      for (const other of others) first.others.push(other);
      throw first;
    }
  }

  function decodeFirst(bytes: Buffer): { value: unknown; length: number } {
    const cursor = cursorOver(bytes);
    const value = root.read(cursor) as PlainObject;
    if (layout.unused && isPadded) structure.unused(layout.unused, cursor, layout.size).read(cursor, value);
    return { value: checked(contract.verify, value), length: cursor.offset };
  }

  return {
    contentType: `${RECORD_MEDIA_TYPE}; charset=${dialect.characters.charset}`,
    decodeFirst,
    decode(input) {
      const { value, length } = decodeFirst(asBuffer(input as Uint8Array));
      if (length === input.length) return value;
      const hint =
        layout.unused && input.length === layout.size ? '; if it is padded, set recordLength to "longest"' : '';
      throw atByte(malformed(`the record has ${input.length} bytes, but its fields take ${length}${hint}`), length);
    },
    encode(given) {
      const value = checked(contract.accept, given);
      const cursor = cursorOver(Buffer.alloc(isPadded ? layout.size : lengthOf(layout, value)));
      root.write(value, cursor);
      if (layout.unused) structure.unused(layout.unused, cursor, endOf(cursor)).write(value, cursor);
      for (const check of cursor.checks) check();
      return cursor.bytes.subarray(0, cursor.offset);
    },
  };
}

export const recordEngine: Engine = {
  isText: false,
  untyped: needCopybook,
  typed: recordCodec,
};
