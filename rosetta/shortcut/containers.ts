import { resolve } from '../model/resolve.js';
import type { Field, ListType, Model, ResolvedType, TypeNode } from '../model/types.js';
import { isPlainObject } from '../objects.js';
import { needsDocumentCheck } from '../typed/compiler.js';
import { compileRecordRules } from '../typed/xml-rules.js';
import { lines, type Source } from './source.js';

/** A record, a choice or a map, as generated code sees it. The code keeps each field's value in `fieldN`. */
export interface ObjectPlan {
  readonly type: ResolvedType;
  readonly fields: readonly Field[];
  readonly rest?: TypeNode;
}

/** V8 does not optimise a function that is much longer. */
const MAX_FIELDS = 256;

/** Assigning one changes the prototype, one marks a tag, and those that are digits change their place in an object. */
const isAwkward = ({ name }: Field): boolean => /^(?:__proto__|\$rt|\d+)$/.test(name) || !name.isWellFormed();

/** These change how the others are treated. Left out of the plan, they make the shortcut give up where they occur. */
const isSpecial = ({ xml, proto }: Field): boolean => xml?.role === 'nil' || proto?.unknown === true;

export function objectPlan(model: Model, type: ResolvedType): ObjectPlan | undefined {
  const plan = needsDocumentCheck(model, type) ? undefined : planOf(type);
  return plan && plan.fields.length <= MAX_FIELDS && !plan.fields.some(isAwkward) ? plan : undefined;
}

function planOf(type: ResolvedType): ObjectPlan | undefined {
  if (type.kind === 'map') return type.key || type.facets ? undefined : { type, fields: [], rest: type.value };
  if (type.kind === 'choice' && !type.text) {
    return { type, fields: type.options.map((option) => ({ ...option, optional: true })) };
  }
  if (type.kind !== 'record' || type.facets) return undefined;
  if (type.fields.some((field) => isSpecial(field) && (type.rest || !field.optional))) return undefined;
  return { type, fields: type.fields.filter((field) => !isSpecial(field)), rest: type.rest };
}

/** The type that a node has when its value is not null. */
export function unwrapped(model: Model, node: TypeNode): { type: ResolvedType; isNullable: boolean } {
  const type = resolve(model, node);
  return type.kind === 'nullable' ? { type: resolve(model, type.type), isNullable: true } : { type, isNullable: false };
}

export const isPlainList = (model: Model, type: ResolvedType): type is ListType =>
  type.kind === 'list' && !type.simple && !type.facets?.uniqueItems && !needsDocumentCheck(model, type);

export function checkLength(source: Source, { facets }: ListType, length: string): string {
  const { minLength = 0, maxLength = Number.POSITIVE_INFINITY } = facets ?? {};
  if (!facets) return '';
  return `if (${length} < ${source.constant(minLength)} || ${length} > ${source.constant(maxLength)}) giveUp();`;
}

/** Adds `item` to the array in the variable. A first `push` would set aside room for 17, and most lists are shorter. */
export const addItem = (list: string): string => `
  if (${list}.length > 1) ${list}.push(item);
  else ${list} = ${list}.length === 0 ? [item] : [${list}[0], item];`;

export const declareFields = ({ fields }: ObjectPlan): string => lines(fields, (_, index) => `let field${index};`);

/** Runs `body` with the `key` and `item` of each property of the sender's `value`, and reads each once. */
export function eachProperty(source: Source, { type }: ObjectPlan, body: string): string {
  return `
    if (!${source.constant(isPlainObject)}(value)) giveUp();
    for (const key in value) {
      if (!hasOwn.call(value, key)) continue;
      let item = value[key];
      if (item === undefined) ${type.kind === 'map' ? 'giveUp()' : 'continue'};
      ${body}
    }`;
}

/** `fill` gives the code for a field that has a value even when it is left out. */
export function checkAbsent({ fields }: ObjectPlan, fill?: (field: Field, index: number) => string): string {
  return lines(fields, (field, index) => {
    if (field.optional) return '';
    const isFilled = fill && (field.emptyWhenAbsent || field.defaultWhenAbsent !== undefined);
    return `if (field${index} === undefined) { ${isFilled ? fill(field, index) : 'giveUp();'} }`;
  });
}

/** The rules about which fields go together. `object` is code for an object that has them all. */
export function checkTogether(source: Source, model: Model, { type, fields }: ObjectPlan, object: string): string {
  const countOf = (isCounted: (field: Field) => boolean): string =>
    ['0', ...fields.flatMap((field, index) => (isCounted(field) ? `(field${index} === undefined ? 0 : 1)` : []))].join(
      '+',
    );
  if (type.kind === 'choice') return `if (${countOf(() => true)} !== 1) giveUp();`;
  if (type.kind !== 'record') return '';
  const rules = compileRecordRules(type, model);
  return `
    ${lines(type.oneofs ?? [], (oneof) => `if (${countOf(({ name }) => oneof.fields.includes(name))} > 1) giveUp();`)}
    ${rules ? `${source.constant(rules)}(${object}, walk);` : ''}`;
}
