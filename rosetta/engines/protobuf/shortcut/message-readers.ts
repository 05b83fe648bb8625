import { addItem, checkAbsent, checkLength, checkTogether } from '../../../shortcut/containers.js';
import { lines, quoted, type Source } from '../../../shortcut/source.js';
import type { Walk } from '../../../typed/walk.js';
import type { FieldLayout } from '../layout/layout.js';
import { FINGERPRINT_TAG } from '../typed/fingerprint-field.js';
import { hasPresence, type ReaderCompiler } from '../typed/read.js';
import type { WireReader } from '../wire/reader.js';
import { isPackable, LEN, tagOf } from '../wire/tags.js';
import { MessageGenerator } from './message-generator.js';
import { type FieldPlan, fieldPlan, type MessagePlan } from './message-plan.js';

type Read = (reader: WireReader, depth: number, walk: Walk) => unknown;

/** The code of one field, whose draft and then value is in a variable of its own. */
interface FieldCode {
  /** For each time that the field's `tag` is met. */
  readonly read: string;
  /** For the end of the message. Turns the draft in `item` into the value. */
  readonly finish: string;
}

/** Generates functions that check a value while they read it from the message that is open. */
export class MessageReaders extends MessageGenerator<Read> {
  protected readonly parameters = 'reader, depth, walk';

  constructor(
    private readonly careful: ReaderCompiler,
    ...context: ConstructorParameters<typeof MessageGenerator>
  ) {
    super(...context);
  }

  protected body(source: Source, { message, object }: MessagePlan): string {
    const { fields, unknownKey } = message;
    const codes = fields.map((field, index) => this.field(source, field, `field${index}`));
    // Without its one field, a wrapper is what an empty message of that field's type is.
    const ifAbsent = object ? '' : 'else giveUp();';
    const finish = (field: FieldLayout, index: number): string => `
      if ((item = field${index}) !== undefined || ${!hasPresence(field) && field.label !== 'oneof'}) {
        ${codes[index].finish}
        if (item === undefined) giveUp();
        ${object ? `output[${quoted(field.key as string)}] = field${index} = item;` : 'return item;'}
      } ${ifAbsent}`;
    return `
      let item;
      ${lines(fields, (_, index) => `let field${index};`)}
      while (reader.hasMore()) {
        const tag = reader.tag();
        switch (tag >>> 3) {
          ${lines(fields, ({ number }, index) => `case ${Number(number)}: { ${codes[index].read} break; }`)}
          default: ${unknownKey === undefined ? `if (tag === ${FINGERPRINT_TAG}) reader.skip(tag); else` : ''} giveUp();
        }
      }
      const output = {};
      ${lines(fields, finish)}
      ${object ? checkAbsent(object) + checkTogether(source, this.model, object, 'output') : ''}
      return output;`;
  }

  private field(source: Source, field: FieldLayout, draft: string): FieldCode {
    const plan = fieldPlan(this.model, this.layout, field);
    if (!plan) {
      const careful = source.lazy(() => this.careful.field(field));
      // The careful reader knows its depth by the length of its path.
      return {
        read: `reader.path.length = depth; ${draft} = ${careful}.read(reader, tag, ${draft});`,
        finish: `reader.path.length = depth; item = ${careful}.finish(reader, item); ${this.accept(source, field.source)}`,
      };
    }
    const { wireType, read, finish } = this.item(source, field, plan, plan.list ? 'undefined' : draft);
    const checkTag = `if (tag !== ${tagOf(field.number, wireType)}) giveUp();`;
    if (!plan.list) {
      const ifPresent = field.label === 'nullable' ? 'if (item === undefined) item = null; else' : '';
      return { read: `${checkTag} ${read} ${draft} = item;`, finish: `${ifPresent} { ${finish} }` };
    }
    const add = `${read} ${finish} ${addItem(draft)}`;
    const packed = `if (tag === ${tagOf(field.number, LEN)}) { ${delimited(`while (reader.hasMore()) { ${add} }`)} } else`;
    return {
      read: `${draft} ??= []; ${isPackable(wireType) ? packed : ''} { ${checkTag} ${add} }`,
      finish: `item ??= []; ${checkLength(source, plan.list, 'item.length')}`,
    };
  }

  /** Code that reads into `item`. `earlier` is the draft of the same field, if it came before. */
  private item(source: Source, field: FieldLayout, plan: FieldPlan, earlier: string): FieldCode & { wireType: number } {
    const { type } = field;
    if (type.kind === 'message') {
      const read = `item = ${source.lazy(() => this.functionFor(type.name))}(reader, depth + ${plan.list ? 1 : 0}, walk);`;
      // Its parts would have to be merged before they are checked.
      return { wireType: LEN, read: `if (${earlier} !== undefined) giveUp(); ${delimited(read)}`, finish: '' };
    }
    const { wireType, read, finish } = this.leaves(type);
    return {
      wireType,
      read: `item = ${source.constant(read)}(reader, ${earlier});`,
      finish: `item = ${source.constant(finish)}(reader, item); ${this.accept(source, plan.item)}`,
    };
  }
}

const delimited = (content: string): string => `const outerEnd = reader.open(); ${content} reader.close(outerEnd);`;
