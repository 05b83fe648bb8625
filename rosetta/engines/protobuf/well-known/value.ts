import { malformed } from '../../../fault.js';
import { isPlainObject, type PlainObject } from '../../../objects.js';
import { checkDepth } from '../../../options.js';
import { always, isWellFormed, type NativeSupport, never } from '../../../rollout/native.js';
import { readEntry, readItem, writeEntry } from '../wire/collections.js';
import type { WireReader } from '../wire/reader.js';
import { BOOL, DOUBLE, NULL_VALUE, STRING } from '../wire/scalars.js';
import { I64, LEN, numberOf, tagOf, VARINT } from '../wire/tags.js';
import type { ValueCodec } from '../wire/value-codec.js';
import type { WireWriter } from '../wire/writer.js';

/** What google.protobuf.Value carries. Its number is a double, so -0, NaN and the infinities are among it. */
export const VALUE_SUPPORT: NativeSupport = {
  null: true,
  number: always,
  bigint: never,
  string: isWellFormed,
  key: isWellFormed,
  date: never,
  bytes: never,
};

const NULL = 1;
const NUMBER = 2;
const TEXT = 3;
const BOOLEAN = 4;
const STRUCT = 5;
const LIST = 6;
/** The one field of Struct, and of ListValue. */
const MEMBERS = 1;

const LEAVES: readonly (ValueCodec | undefined)[] = [undefined, NULL_VALUE, DOUBLE, STRING, BOOL];

/** A tree as a google.protobuf.Value inside another message. Its draft is the tree itself. */
export const VALUE: ValueCodec = {
  wireType: LEN,
  write(writer, tree): void {
    const start = writer.open();
    writeValueFields(writer, tree);
    writer.close(start);
  },
  read(reader, earlier): unknown {
    const outerEnd = reader.open();
    const draft = readValueFields(reader, earlier);
    reader.close(outerEnd);
    return draft;
  },
  finish(_, draft = NO_KIND): unknown {
    if (draft === NO_KIND) throw malformed('expected a google.protobuf.Value with a kind, found an empty one');
    return draft;
  },
};

const NO_KIND = Symbol('no kind');

export function writeValueFields(writer: WireWriter, tree: unknown): void {
  if (typeof tree === 'string') {
    writer.varint(tagOf(TEXT, LEN));
    writer.string(tree);
  } else if (typeof tree === 'number') {
    writer.varint(tagOf(NUMBER, I64));
    writer.double(tree);
  } else if (typeof tree === 'boolean' || tree === null) {
    writer.varint(tagOf(tree === null ? NULL : BOOLEAN, VARINT));
    writer.varint(Number(tree));
  } else if (Array.isArray(tree)) writeList(writer, tree);
  else writeStruct(writer, tree as PlainObject);
}

function writeList(writer: WireWriter, list: readonly unknown[]): void {
  writer.varint(tagOf(LIST, LEN));
  const start = writer.open();
  for (const item of list) {
    writer.varint(tagOf(MEMBERS, LEN));
    VALUE.write(writer, item);
  }
  writer.close(start);
}

function writeStruct(writer: WireWriter, struct: PlainObject): void {
  writer.varint(tagOf(STRUCT, LEN));
  const start = writer.open();
  for (const key of Object.keys(struct)) writeEntry(writer, tagOf(MEMBERS, LEN), key, struct[key], VALUE);
  writer.close(start);
}

/** Returns a draft. The kind that comes last wins, and a struct or a list that comes twice is merged. */
export function readValueFields(reader: WireReader, earlier: unknown = NO_KIND): unknown {
  let draft = earlier;
  while (reader.hasMore()) {
    const tag = reader.tag();
    const number = numberOf(tag);
    if (number > LIST) {
      reader.unknown(tag);
      continue;
    }
    const leaf = LEAVES[number];
    reader.expectWireType(tag, leaf ? leaf.wireType : LEN);
    if (leaf) draft = leaf.read(reader, undefined);
    else if (number === LIST) draft = readMembers(reader, Array.isArray(draft) ? draft : []);
    else draft = readMembers(reader, isPlainObject(draft) ? draft : {});
  }
  return draft;
}

function readMembers(reader: WireReader, container: unknown[] | PlainObject): unknown {
  checkDepth(reader.path.length + 1, reader.settings.limits);
  const outerEnd = reader.open();
  while (reader.hasMore()) {
    const tag = reader.tag();
    if (numberOf(tag) !== MEMBERS) {
      reader.unknown(tag);
      continue;
    }
    reader.expectWireType(tag, LEN);
    if (Array.isArray(container)) readItem(reader, container, VALUE);
    else readEntry(reader, container, VALUE);
  }
  reader.close(outerEnd);
  return container;
}
