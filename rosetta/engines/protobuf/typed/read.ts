import { invalid, malformed, type PathSegment, quote, within } from '../../../fault.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import { checkDepth } from '../../../options.js';
import { type FieldLayout, type Layout, type MessageLayout, messageNamed } from '../layout/layout.js';
import type { WireReader } from '../wire/reader.js';
import { GROUP_END, GROUP_START, LEN, numberOf, tagOf } from '../wire/tags.js';
import type { ValueReader } from '../wire/value-codec.js';
import { FINGERPRINT_TAG } from './fingerprint-field.js';
import type { LeafCodecs } from './leaves.js';
import { type FieldReader, fieldReader } from './read-fields.js';

/** The drafts of a message's fields, by index, then the bytes of its unknown fields. For a oneof, the member that came last and its draft. */
type Drafts = unknown[];

export interface MessageReader {
  /** Reads to the end of the open message, or to a group's `endTag`, merging with the drafts of its earlier parts. */
  read(reader: WireReader, earlier?: Drafts, endTag?: number): Drafts;
  finish(reader: WireReader, drafts: Drafts): unknown;
}

interface Slot extends FieldReader {
  readonly field: FieldLayout;
  readonly index: number;
  /** What the field adds to a path. */
  readonly segment: PathSegment | undefined;
  /** Absent from the bytes, it has no default to stand in for it. */
  readonly hasPresence: boolean;
  /** The indexes of the other fields of its oneof, which it replaces. */
  readonly rivals: readonly number[] | undefined;
}

/** Compiles the readers of a layout's messages, each when the bytes first reach it. */
export class ReaderCompiler {
  private readonly compiled = new Map<string, MessageReader>();

  constructor(
    private readonly layout: Layout,
    private readonly leaves: LeafCodecs,
  ) {}

  message(name: string): MessageReader {
    let reader = this.compiled.get(name);
    if (!reader) {
      reader = this.compile(messageNamed(this.layout, name));
      this.compiled.set(name, reader);
    }
    return reader;
  }

  field(field: FieldLayout): FieldReader {
    return fieldReader(field, this.type(field));
  }

  private compile({ shape, fields, unknownKey }: MessageLayout): MessageReader {
    const slots = fields.map((field, index): Slot => {
      const { read, finish } = this.field(field);
      const segment = shape === 'tuple' ? index : shape === 'derived' ? undefined : field.key;
      return { read, finish, field, index, segment, hasPresence: hasPresence(field), rivals: rivalsOf(field, fields) };
    });
    switch (shape) {
      case 'record':
        return recordReader(slots, unknownKey);
      case 'tuple':
        return fieldsReader(slots, (reader, drafts) => finishTuple(reader, slots, drafts));
      case 'wrapper':
        return fieldsReader(slots, (reader, drafts) => slots[0].finish(reader, drafts[0]));
      case 'choice':
        return oneofReader(slots, (key, value) => ({ [key]: value }));
      case 'derived':
        return oneofReader(slots, ($type, record) => ({ $type, ...(record as PlainObject) }));
      case 'union':
        return oneofReader(slots, (_, value) => value);
    }
  }

  private type({ type, number, delimited }: FieldLayout): ValueReader {
    if (type.kind !== 'message') return this.leaves(type);
    let message: MessageReader | undefined;
    return {
      wireType: delimited ? GROUP_START : LEN,
      read: (reader, earlier: Drafts | undefined) => {
        message ??= this.message(type.name);
        checkDepth(reader.path.length, reader.settings.limits);
        if (delimited) return message.read(reader, earlier, tagOf(number, GROUP_END));
        const outerEnd = reader.open();
        const drafts = message.read(reader, earlier);
        reader.close(outerEnd);
        return drafts;
      },
      finish: (reader, drafts: Drafts = []) => {
        message ??= this.message(type.name);
        return message.finish(reader, drafts);
      },
    };
  }
}

export function hasPresence({ label, type }: FieldLayout): boolean {
  const isMessage = type.kind === 'scalar' ? type.scalar === 'instant' : type.kind !== 'null';
  return label === 'optional' || (label === 'required' && isMessage);
}

function rivalsOf(field: FieldLayout, fields: readonly FieldLayout[]): number[] | undefined {
  if (field.oneof === undefined) return undefined;
  return fields.flatMap((other, index) => (other !== field && other.oneof === field.oneof ? [index] : []));
}

function fieldsReader(slots: readonly Slot[], finish: MessageReader['finish'], keepsUnknown = false): MessageReader {
  const byNumber = slotsByNumber(slots);
  return {
    read(reader, drafts = new Array(slots.length), endTag = 0): Drafts {
      while (reader.hasMore()) {
        const tag = reader.tag();
        if (tag === endTag) return drafts;
        const slot = byNumber[numberOf(tag)];
        if (slot) {
          drafts[slot.index] = readSlot(reader, slot, tag, drafts[slot.index]);
          if (slot.rivals) for (const rival of slot.rivals) drafts[rival] = undefined;
        } else if (keepsUnknown && !reader.settings.onUnknown) drafts.push(reader.field(tag));
        else readUnknown(reader, tag);
      }
      if (endTag !== 0) throw malformed(`the message is cut short: group ${numberOf(endTag)} has no end`);
      return drafts;
    },
    finish,
  };
}

function recordReader(slots: readonly Slot[], unknownKey: string | undefined): MessageReader {
  if (unknownKey === undefined) return fieldsReader(slots, (reader, drafts) => finishRecord(reader, slots, drafts));
  const finish: MessageReader['finish'] = (reader, drafts) => {
    const record = finishRecord(reader, slots, drafts);
    if (drafts.length > slots.length) record[unknownKey] = Buffer.concat(drafts.slice(slots.length) as Buffer[]);
    return record;
  };
  return fieldsReader(slots, finish, true);
}

/** `keyed` makes the value of a member that has a key. */
function oneofReader(slots: readonly Slot[], keyed: (key: string, value: unknown) => unknown): MessageReader {
  const byNumber = slotsByNumber(slots);
  return {
    read(reader, drafts = [undefined, undefined]): Drafts {
      while (reader.hasMore()) {
        const tag = reader.tag();
        const slot = byNumber[numberOf(tag)];
        if (slot) {
          drafts[1] = readSlot(reader, slot, tag, drafts[0] === slot ? drafts[1] : undefined);
          drafts[0] = slot;
        } else readUnknown(reader, tag);
      }
      return drafts;
    },
    finish(reader, drafts): unknown {
      const slot = drafts[0] as Slot | undefined;
      if (!slot) throw invalid(`expected one of the fields of the oneof (${namesOf(slots)}), found none`);
      const value = finishSlot(reader, slot, drafts[1]);
      return slot.field.key === undefined ? value : keyed(slot.field.key, value);
    },
  };
}

function namesOf(slots: readonly Slot[]): string {
  const names = slots.slice(0, 5).map(({ field }) => field.name);
  return (slots.length > names.length ? [...names, '...'] : names).join(', ');
}

/** A sparse array, which is quicker than a Map for the small numbers that most fields have. */
function slotsByNumber(slots: readonly Slot[]): readonly (Slot | undefined)[] {
  const byNumber: Slot[] = [];
  for (const slot of slots) byNumber[slot.field.number] = slot;
  return byNumber;
}

function readUnknown(reader: WireReader, tag: number): void {
  if (tag === FINGERPRINT_TAG) reader.skip(tag);
  else reader.unknown(tag);
}

function readSlot(reader: WireReader, { segment, read }: Slot, tag: number, earlier: unknown): unknown {
  if (segment === undefined) return read(reader, tag, earlier);
  reader.path.push(segment);
  const draft = read(reader, tag, earlier);
  reader.path.pop();
  return draft;
}

function finishSlot(reader: WireReader, { segment, finish }: Slot, draft: unknown): unknown {
  if (segment === undefined) return finish(reader, draft);
  reader.path.push(segment);
  const value = finish(reader, draft);
  reader.path.pop();
  return value;
}

function finishTuple(reader: WireReader, slots: readonly Slot[], drafts: Drafts): unknown[] {
  return slots.map((slot, index) => {
    if (drafts[index] === undefined && slot.hasPresence) throw within(invalid('is required'), index);
    return finishSlot(reader, slot, drafts[index]);
  });
}

function finishRecord(reader: WireReader, slots: readonly Slot[], drafts: Drafts): PlainObject {
  const record: PlainObject = {};
  for (const slot of slots) {
    const draft = drafts[slot.index];
    if (draft === undefined && slot.hasPresence) continue;
    const value = finishSlot(reader, slot, draft);
    if (typeof slot.segment === 'string') setOwn(record, slot.segment, value);
    else addRest(record, value as PlainObject, slots);
  }
  return record;
}

function addRest(record: PlainObject, rest: PlainObject, slots: readonly Slot[]): void {
  for (const { field } of slots) {
    if (field.key !== undefined && Object.hasOwn(rest, field.key)) {
      throw invalid(`expected ${quote(field.key)} in field ${field.number}, found it among the other properties`);
    }
  }
  for (const key of Object.keys(rest)) setOwn(record, key, rest[key]);
}
