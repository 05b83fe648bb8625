import type { Field, ListType, ScalarKind, TypeNode } from '../model/types.js';
import { TAG_KEY } from '../rollout/tag.js';
import { absentStep } from '../typed/records.js';
import type { Step, Walk } from '../typed/walk.js';
import { checkWireDepth } from '../typed/wire-depth.js';
import {
  checkAbsent,
  checkLength,
  checkTogether,
  declareFields,
  eachProperty,
  type ObjectPlan,
  unwrapped,
} from './containers.js';
import { scalarTest } from './scalar-test.js';
import { lines, quoted, type Source } from './source.js';
import { TreeGenerator } from './tree-generator.js';
import type { TreeSink } from './tree-stream.js';

type Write = (sink: TreeSink, value: unknown, depth: number, walk: Walk) => void;

const SINK_METHODS: Partial<Record<ScalarKind, keyof TreeSink>> = {
  string: 'string',
  boolean: 'boolean',
  int: 'number',
  double: 'double',
};

/** Generates functions that check a value while they write it. */
export class TreeWriters extends TreeGenerator<Write> {
  protected readonly parameters = 'sink, value, depth, walk';

  protected list(source: Source, type: ListType): string {
    return `
      if (!Array.isArray(value)) giveUp();
      const { length } = value;
      ${checkLength(source, type, 'length')}
      sink.openArray(length);
      for (let index = 0; index < length; index++) {
        const item = value[index];
        if (item === undefined) giveUp();
        ${this.item(source, type.item)}
      }
      sink.closeArray();`;
  }

  protected object(source: Source, plan: ObjectPlan): string {
    const key = ({ name }: Field): string => `sink.spelt(${source.constant(this.streams.spellKey(name))});`;
    const known = (field: Field, index: number): string =>
      `case ${quoted(field.name)}: field${index} = item; ${key(field)} ${this.item(source, field.type)} break;`;
    const other = plan.rest
      ? `if (key === ${quoted(TAG_KEY)}) giveUp(); sink.key(key); ${this.item(source, plan.rest)}`
      : 'giveUp();';
    const fill = (field: Field): string =>
      `count++; ${key(field)} ${this.carefully(source, () => absentStep(field, this.compiler), 'undefined')}`;
    return `
      ${declareFields(plan)}
      const start = sink.openObject();
      let count = 0;
      ${eachProperty(source, plan, `count++; switch (key) { ${lines(plan.fields, known)} default: ${other} }`)}
      ${checkAbsent(plan, fill)}
      ${checkTogether(source, this.model, plan, 'value')}
      sink.closeObject(start, count);`;
  }

  /** Writes the variable `item`. */
  private item(source: Source, node: TypeNode): string {
    const { type, isNullable } = unwrapped(this.model, node);
    const ifNull = isNullable ? 'if (item === null) sink.value(null); else ' : '';
    if (this.covers(type)) return `${ifNull}${source.lazy(() => this.functionFor(type))}(sink, item, depth, walk);`;
    const test = scalarTest(source, this.model, type);
    const ifSure = test && type.kind === 'scalar' ? `if (${test}) sink.${SINK_METHODS[type.scalar]}(item); else ` : '';
    return ifNull + ifSure + this.carefully(source, () => this.compiler.step(type), 'item');
  }

  private carefully(source: Source, step: () => Step, value: string): string {
    return `${source.constant(writeStep)}(sink, ${source.lazy(step)}, ${value}, depth, walk);`;
  }
}

function writeStep(sink: TreeSink, step: Step, value: unknown, depth: number, walk: Walk): void {
  walk.depth = depth;
  const wire = step(value, walk);
  if (walk.mayBeDeeper) checkWireDepth(wire, walk.settings.limits, depth + 1);
  walk.mayBeDeeper = false;
  sink.value(wire);
}
