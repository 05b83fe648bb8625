import type { Field, ListType, TypeNode } from '../model/types.js';
import { TAG_KEY } from '../rollout/tag.js';
import { absentStep } from '../typed/records.js';
import type { Walk } from '../typed/walk.js';
import {
  addItem,
  checkAbsent,
  checkLength,
  checkTogether,
  declareFields,
  type ObjectPlan,
  unwrapped,
} from './containers.js';
import { FieldKeys } from './field-keys.js';
import { scalarTest } from './scalar-test.js';
import { lines, quoted, type Source } from './source.js';
import { TreeGenerator } from './tree-generator.js';
import type { TreeSource } from './tree-stream.js';

type Read = (input: TreeSource, depth: number, walk: Walk) => unknown;

/** Generates functions that check a value while they read it. */
export class TreeReaders extends TreeGenerator<Read> {
  protected readonly parameters = 'input, depth, walk';

  protected list(source: Source, type: ListType): string {
    return `
      let items = [];
      for (let left = input.openArray(), item; left !== 0; left = input.nextItem(left)) {
        ${this.item(source, type.item)}
        ${addItem('items')}
      }
      ${checkLength(source, type, 'items.length')}
      return items;`;
  }

  protected object(source: Source, plan: ObjectPlan): string {
    const keys = source.constant(new FieldKeys(plan.fields, this.streams));
    const known = ({ name, type }: Field, index: number): string => `
      case ${index}:
        if (field${index} !== undefined) giveUp();
        ${this.item(source, type)}
        output[${quoted(name)}] = field${index} = item;
        break;`;
    const other = (type: TypeNode): string => `
      const { key } = ${keys};
      if (key === ${quoted(TAG_KEY)} || key === "__proto__" || hasOwn.call(output, key)) giveUp();
      ${this.item(source, type)}
      output[key] = item;`;
    const fill = (field: Field): string => `
      walk.depth = depth;
      output[${quoted(field.name)}] = ${source.lazy(() => absentStep(field, this.compiler))}(undefined, walk);`;
    return `
      ${declareFields(plan)}
      const output = {};
      for (let left = input.openObject(), index = -1, item; left !== 0; left = input.nextProperty(left)) {
        switch (index = ${keys}.read(input, index)) {
          ${lines(plan.fields, known)}
          default: ${plan.rest ? other(plan.rest) : 'giveUp();'}
        }
        if (item === undefined) giveUp();
      }
      ${checkAbsent(plan, fill)}
      ${checkTogether(source, this.model, plan, 'output')}
      return output;`;
  }

  /** Reads into the variable `item`. */
  private item(source: Source, node: TypeNode): string {
    const { type, isNullable } = unwrapped(this.model, node);
    if (this.covers(type)) {
      const read = `${source.lazy(() => this.functionFor(type))}(input, depth, walk)`;
      return `item = ${isNullable ? `input.takeNull() ? null : ${read}` : read};`;
    }
    return `
      item = input.value(depth);
      if (!(${scalarTest(source, this.model, type) ?? false})) {
        walk.depth = depth;
        item = ${source.lazy(() => this.compiler.step(node))}(item, walk);
      }`;
  }
}
