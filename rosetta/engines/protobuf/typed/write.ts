import { type PathSegment, within } from '../../../fault.js';
import { getOwn, type PlainObject } from '../../../objects.js';
import type { Settings } from '../../../options.js';
import type { Contract } from '../../../typed/contract.js';
import { type FieldLayout, fieldsByNumber, type Layout, type MessageLayout, messageNamed } from '../layout/layout.js';
import { writeEntry } from '../wire/collections.js';
import { keyCodec } from '../wire/keys.js';
import { GROUP_END, GROUP_START, isPackable, LEN, tagOf } from '../wire/tags.js';
import type { ValueWriter } from '../wire/value-codec.js';
import type { WireWriter } from '../wire/writer.js';
import type { LeafCodecs } from './leaves.js';
import { withUnknownFields } from './unknown-fields.js';

/** Writes whole fields, tags included. It trusts the value, which the contract has accepted. */
export type Write<Value = unknown> = (writer: WireWriter, value: Value) => void;

/** Compiles the writers of a layout's messages, each when a value first reaches it. */
export class WriterCompiler {
  private readonly compiled = new Map<string, Write>();
  private readonly hasAny: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly contract: Contract,
    private readonly leaves: LeafCodecs,
    private readonly settings: Settings,
  ) {
    this.hasAny = [...layout.messages.values()].some(({ fields }) => fields.some(({ type }) => type.kind === 'any'));
  }

  message(name: string): Write {
    let write = this.compiled.get(name);
    if (!write) {
      write = this.compile(messageNamed(this.layout, name)) as Write;
      this.compiled.set(name, write);
    }
    return write;
  }

  private compile(message: MessageLayout): Write<never> {
    const { fields } = message;
    switch (message.shape) {
      case 'wrapper':
        return this.field(fields[0], 0);
      case 'record':
        return withUnknownFields(this.record(message), message, this.settings);
      case 'tuple': {
        const items = fields.map((field) => this.field(field, 1));
        return (writer, tuple: unknown[]) => {
          for (const [index, write] of items.entries()) writeAt(index, write, writer, tuple[index]);
        };
      }
      case 'union': {
        const members = fields.map((field) => this.field(field, 0));
        const memberOf = this.contract.memberOf(message.union);
        return (writer, value) => members[memberOf(value)](writer, value);
      }
      case 'choice': {
        const option = this.fieldsByKey(fields, 1);
        return (writer, value: PlainObject | string) => {
          if (typeof value === 'string') return option(undefined)(writer, value);
          const [key] = Object.keys(value);
          writeAt(key, option(key), writer, value[key]);
        };
      }
      case 'derived': {
        const subtype = this.fieldsByKey(fields, 0);
        return (writer, { $type, ...record }: PlainObject) => subtype($type as string | undefined)(writer, record);
      }
    }
  }

  private record(message: MessageLayout): Write<PlainObject> {
    const properties = fieldsByNumber(message).flatMap(({ key, ...field }) =>
      key === undefined ? [] : { key, isInherited: key in Object.prototype, write: this.field(field, 1) },
    );
    const writeProperties: Write<PlainObject> = (writer, record) => {
      let index = 0;
      try {
        for (; index < properties.length; index++) {
          const { key, isInherited, write } = properties[index];
          const value = isInherited ? getOwn(record, key) : record[key];
          if (value !== undefined) write(writer, value);
        }
      } catch (error) {
        throw within(error, properties[index].key);
      }
    };
    const rest = message.fields.find(({ key }) => key === undefined);
    if (!rest) return writeProperties;

    const known = new Set(properties.map(({ key }) => key));
    const writeRest = mapField(rest, this.nested(rest, 1), known);
    return (writer, record) => {
      writeProperties(writer, record);
      writeRest(writer, record);
    };
  }

  private fieldsByKey(fields: readonly FieldLayout[], levels: number): (key: string | undefined) => Write {
    const writers = new Map(fields.map((field) => [field.key, this.field(field, levels)]));
    return (key) => writers.get(key) as Write;
  }

  /** `levels` is 1 where the message is an object or an array in the value, and 0 where it only wraps the field. */
  field(field: FieldLayout, levels: number): Write {
    const { number, label } = field;
    const item = this.nested(field, label === 'map' || label === 'repeated' ? levels + 1 : levels);
    if (label === 'map') return mapField(field, item) as Write;
    if (label === 'repeated') return listField(field, item) as Write;
    const tag = tagOf(number, item.wireType);
    const isLeftOut = label === 'nullable' ? isNull : label === 'required' ? item.isDefault : undefined;
    const { write } = item;
    return (writer, value) => {
      if (isLeftOut?.(value)) return;
      writer.varint(tag);
      write(writer, value);
    };
  }

  /** The contract has counted the levels of typed values, but those of an `any` show only when it is written. */
  private nested(field: FieldLayout, levels: number): ValueWriter {
    const item = this.type(field);
    if (!this.hasAny || (field.type.kind !== 'message' && field.type.kind !== 'any')) return item;
    return {
      ...item,
      write(writer, value): void {
        writer.depth += levels;
        item.write(writer, value);
        writer.depth -= levels;
      },
    };
  }

  private type({ type, number, delimited }: FieldLayout): ValueWriter {
    if (type.kind !== 'message') return this.leaves(type);
    let writeFields: Write | undefined;
    if (delimited) {
      return {
        wireType: GROUP_START,
        write: (writer, value) => {
          writeFields ??= this.message(type.name);
          writeFields(writer, value);
          writer.varint(tagOf(number, GROUP_END));
        },
      };
    }
    return {
      wireType: LEN,
      write: (writer, value) => {
        writeFields ??= this.message(type.name);
        const start = writer.open();
        writeFields(writer, value);
        writer.close(start);
      },
    };
  }
}

const isNull = (value: unknown): boolean => value === null;

function writeAt(segment: PathSegment, write: Write, writer: WireWriter, value: unknown): void {
  try {
    write(writer, value);
  } catch (error) {
    throw within(error, segment);
  }
}

function listField({ number, expanded }: FieldLayout, { wireType, write }: ValueWriter): Write<unknown[]> {
  const isPacked = isPackable(wireType) && !expanded;
  const tag = tagOf(number, isPacked ? LEN : wireType);
  if (!isPacked) {
    return (writer, list) => {
      for (let index = 0; index < list.length; index++) {
        writer.varint(tag);
        writeAt(index, write, writer, list[index]);
      }
    };
  }
  return (writer, list) => {
    if (list.length === 0) return;
    writer.varint(tag);
    const start = writer.open();
    for (let index = 0; index < list.length; index++) writeAt(index, write, writer, list[index]);
    writer.close(start);
  };
}

function mapField(
  { number, mapKey }: FieldLayout,
  item: ValueWriter,
  except?: ReadonlySet<string>,
): Write<PlainObject> {
  const keys = keyCodec(mapKey);
  const tag = tagOf(number, LEN);
  return (writer, map) => {
    for (const key of Object.keys(map)) if (!except?.has(key)) writeEntry(writer, tag, key, map[key], item, keys);
  };
}
