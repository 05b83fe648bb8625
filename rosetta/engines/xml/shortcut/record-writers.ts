import { isSimple, resolve, resolveName } from '../../../model/resolve.js';
import type { Field, Model, RecordType, TypeNode } from '../../../model/types.js';
import type { ElementDeclaration } from '../../../model/xml-notes.js';
import type { Limits } from '../../../options.js';
import {
  checkAbsent,
  checkLength,
  checkTogether,
  declareFields,
  eachProperty,
  isPlainList,
  type ObjectPlan,
  objectPlan,
  unwrapped,
} from '../../../shortcut/containers.js';
import { scalarTest } from '../../../shortcut/scalar-test.js';
import { lines, quoted, Source } from '../../../shortcut/source.js';
import { compileSimple } from '../../../simple/compile.js';
import { checkerOf } from '../../../typed/directions.js';
import { absentStep } from '../../../typed/records.js';
import type { StepCompiler, Walk } from '../../../typed/walk.js';
import { FrequentName } from '../../../xml/markup.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { isBase64 } from '../attachments.js';
import type { ElementWriters } from '../vocabulary/element-writer.js';
import { isMixed } from '../vocabulary/vocabulary.js';

/** Checks a sender's record, and writes it into an element whose start tag is open. */
export type WriteRecord = (writer: XmlWriter, value: unknown, depth: number, walk: Walk) => void;

/** Generates a function for each complex type of a vocabulary, when a value first reaches it. */
export class RecordWriters {
  private readonly checker: StepCompiler;
  private readonly generated = new Map<RecordType, WriteRecord>();

  constructor(
    private readonly model: Model,
    private readonly careful: ElementWriters,
    private readonly limits: Limits,
  ) {
    this.checker = checkerOf(model);
  }

  /** The record that a value of the type is, unless it is null or has a `$type`, if code can be generated for it. */
  recordOf(node: TypeNode, element: ElementDeclaration): RecordType | undefined {
    const { model } = this;
    const { type } = unwrapped(this.model, node);
    if (type !== resolve(model, element.type) || (type.kind === 'derived' && type.abstract)) return undefined;
    const record = type.kind === 'derived' ? resolveName(model, type.base) : type;
    if (record.kind !== 'record' || record.rest || !objectPlan(model, record)) return undefined;
    return record.fields.some((field) => isMixed(model, field)) ? undefined : record;
  }

  functionFor(type: RecordType): WriteRecord {
    let write = this.generated.get(type);
    if (!write) {
      const source = new Source();
      write = source.compile<WriteRecord>('writer, value, depth, walk', this.record(source, type));
      this.generated.set(type, write);
    }
    return write;
  }

  private record(source: Source, type: RecordType): string {
    const plan = objectPlan(this.model, type) as ObjectPlan;
    const known = ({ name }: Field, index: number): string => `case ${quoted(name)}: field${index} = item; break;`;
    const fill = (field: Field, index: number): string =>
      `walk.depth = depth; field${index} = ${source.lazy(() => absentStep(field, this.checker))}(undefined, walk);`;
    const fields = (isAttribute: boolean): string =>
      lines(plan.fields, (field, index) =>
        (field.xml?.role === 'attribute') === isAttribute
          ? `if ((item = field${index}) !== undefined) { ${this.field(source, type, field)} }`
          : '',
      );
    const written = `{${plan.fields.map(({ name }, index) => `${quoted(name)}: field${index}`).join()}}`;
    // The depth leaves room for this record's lists.
    return `
      if (++depth >= ${source.constant(this.limits.maxDepth)}) giveUp();
      ${declareFields(plan)}
      ${eachProperty(source, plan, `switch (key) { ${lines(plan.fields, known)} default: giveUp(); }`)}
      ${checkAbsent(plan, fill)}
      let item;
      ${fields(true)}
      ${fields(false)}
      ${checkTogether(source, this.model, plan, written)}`;
  }

  /** Writes the variable `item`. */
  private field(source: Source, owner: RecordType, field: Field): string {
    const { xml, type } = field;
    const record = this.careful.record(owner);
    if (xml?.role === 'attribute') {
      return `${this.text(source, type)} writer.attribute(${quoted(xml.namespace)}, ${quoted(xml.name)}, item);`;
    }
    if (xml?.role === 'text') {
      const isPlain = !isBase64(resolve(this.model, type));
      return isPlain ? `${this.text(source, type)} if (item === "") giveUp(); writer.text(item);` : 'giveUp();';
    }
    if (xml?.role !== 'children' && xml?.role !== 'ordered') return 'giveUp();';
    const element = xml.role === 'children' ? record.declarationOf(field.name, '') : undefined;
    const list = resolve(this.model, type);
    if (element && xml.role === 'children' && !xml.repeated) return this.element(source, element, type, 'depth');
    if (!element || !isPlainList(this.model, list)) {
      return `${source.lazy(() => record.compileField(field))}(writer, ${this.accepted(source, type, 'depth')});`;
    }
    return `
      if (!Array.isArray(item)) giveUp();
      const items = item;
      const { length } = items;
      ${checkLength(source, list, 'length')}
      for (let index = 0; index < length; index++) {
        item = items[index];
        ${this.element(source, element, list.item, 'depth + 1')}
      }`;
  }

  private element(source: Source, element: ElementDeclaration, node: TypeNode, depth: string): string {
    const name = `${quoted(element.namespace)}, ${source.constant(new FrequentName(element.name))}`;
    const writeAccepted = source.lazy(() => this.careful.element(element));
    const carefully = `${writeAccepted}(writer, ${this.accepted(source, node, depth)});`;
    const record = this.recordOf(node, element);
    if (record) {
      return `
        if (item === null || item.$type !== undefined) ${carefully}
        else {
          writer.start(${name});
          ${source.lazy(() => this.functionFor(record))}(writer, item, ${depth}, walk);
          writer.end();
        }`;
    }
    const { type } = unwrapped(this.model, node);
    // A name's text depends on the open tag, and bytes may become an attachment.
    const isPlain = type.kind === 'scalar' && type.scalar !== 'qname' && !isBase64(type);
    if (!isPlain || type !== resolve(this.model, element.type)) return carefully;
    const isConstrained = (element.default ?? element.fixed) !== undefined;
    return `
      if (item === null) ${carefully}
      else {
        ${this.text(source, type)}
        ${isConstrained ? 'if (item === "") giveUp();' : ''}
        writer.element(${name}, item);
      }`;
  }

  /** Checks the variable `item`, and leaves its text there. */
  private text(source: Source, node: TypeNode): string {
    const type = resolve(this.model, node);
    if (!isSimple(type)) return 'giveUp();';
    const isString = type.kind === 'scalar' && type.scalar === 'string';
    const test = isString && scalarTest(source, this.model, type);
    const codec = source.lazy(() => compileSimple(this.model, type));
    return `if (!(${test ?? false})) item = ${codec}.format(${this.accepted(source, type, 'depth')}, writer);`;
  }

  private accepted(source: Source, node: TypeNode, depth: string): string {
    return `(walk.depth = ${depth}, ${source.lazy(() => this.checker.step(node))}(item, walk))`;
  }
}
