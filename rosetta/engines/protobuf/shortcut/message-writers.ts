import type { Field } from '../../../model/types.js';
import {
  checkAbsent,
  checkLength,
  checkTogether,
  declareFields,
  eachProperty,
  type ObjectPlan,
} from '../../../shortcut/containers.js';
import { lines, quoted, type Source } from '../../../shortcut/source.js';
import { absentStep } from '../../../typed/records.js';
import type { Walk } from '../../../typed/walk.js';
import { type FieldLayout, fieldsByNumber } from '../layout/layout.js';
import type { WriterCompiler } from '../typed/write.js';
import { isPackable, LEN, tagOf } from '../wire/tags.js';
import type { WireWriter } from '../wire/writer.js';
import { MessageGenerator } from './message-generator.js';
import { type FieldPlan, fieldPlan, type MessagePlan } from './message-plan.js';

type Write = (writer: WireWriter, value: unknown, depth: number, walk: Walk) => void;

/** Generates functions that check a value while they write its message's fields. */
export class MessageWriters extends MessageGenerator<Write> {
  protected readonly parameters = 'writer, value, depth, walk';

  constructor(
    private readonly careful: WriterCompiler,
    ...context: ConstructorParameters<typeof MessageGenerator>
  ) {
    super(...context);
  }

  protected body(source: Source, { message, object }: MessagePlan): string {
    if (!object) return `let item = value; ${this.field(source, message.fields[0])}`;
    const write = (field: FieldLayout): string =>
      `if ((item = field${message.fields.indexOf(field)}) !== undefined) { ${this.field(source, field)} }`;
    return `
      ${this.gather(source, object)}
      let item;
      ${lines(fieldsByNumber(message), write)}`;
  }

  private gather(source: Source, object: ObjectPlan): string {
    const keep = ({ name }: Field, index: number): string => `case ${quoted(name)}: field${index} = item; break;`;
    const fill = (field: Field, index: number): string => `
      walk.depth = depth;
      field${index} = ${source.lazy(() => absentStep(field, this.checker))}(undefined, walk);`;
    return `
      ${declareFields(object)}
      ${eachProperty(source, object, `switch (key) { ${lines(object.fields, keep)} default: giveUp(); }`)}
      ${checkAbsent(object, fill)}
      ${checkTogether(source, this.model, object, '{ ...value }')}`;
  }

  /** Writes the variable `item` as the whole field. */
  private field(source: Source, field: FieldLayout): string {
    const plan = fieldPlan(this.model, this.layout, field);
    if (!plan) {
      return `
        ${this.accept(source, field.source)}
        writer.depth = depth;
        ${source.lazy(() => this.careful.field(field, 0))}(writer, item);`;
    }
    if (!plan.list)
      return `${field.label === 'nullable' ? 'if (item !== null)' : ''} { ${this.item(source, field, plan)} }`;
    const isPacked = field.type.kind !== 'message' && isPackable(this.leaves(field.type).wireType) && !field.expanded;
    const items = `
      for (let index = 0; index < length; index++) {
        item = list[index];
        if (item === undefined) giveUp();
        ${this.item(source, field, plan, isPacked)}
      }`;
    return `
      if (!Array.isArray(item)) giveUp();
      const list = item;
      const { length } = list;
      ${checkLength(source, plan.list, 'length')}
      ${isPacked ? `if (length > 0) { ${delimited(field, items)} }` : items}`;
  }

  private item(source: Source, field: FieldLayout, { item }: FieldPlan, isPacked = false): string {
    const { type, label, number } = field;
    if (type.kind === 'message') {
      const write = source.lazy(() => this.functionFor(type.name));
      return delimited(field, `${write}(writer, item, depth + ${label === 'repeated' ? 1 : 0}, walk);`);
    }
    const { wireType, write, isDefault } = this.leaves(type);
    return `
      ${this.accept(source, item)}
      ${label === 'required' && isDefault ? `if (!${source.constant(isDefault)}(item))` : ''} {
        ${isPacked ? '' : writeTag(tagOf(number, wireType))}
        ${source.constant(write)}(writer, item);
      }`;
  }
}

const writeTag = (tag: number): string => `writer.${tag < 0x80 ? 'byte' : 'varint'}(${tag});`;

const delimited = ({ number }: FieldLayout, content: string): string => `
  ${writeTag(tagOf(number, LEN))}
  const start = writer.open();
  ${content}
  writer.close(start);`;
