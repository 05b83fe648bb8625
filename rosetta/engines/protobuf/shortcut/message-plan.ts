import { resolve } from '../../../model/resolve.js';
import type { ListType, Model, TypeNode } from '../../../model/types.js';
import { isPlainList, type ObjectPlan, objectPlan } from '../../../shortcut/containers.js';
import { needsDocumentCheck } from '../../../typed/compiler.js';
import { type FieldLayout, type Layout, type MessageLayout, messageNamed } from '../layout/layout.js';

/** A message that code is generated for. That code keeps the value of the layout's Nth field in `fieldN`. */
export interface MessagePlan {
  readonly message: MessageLayout;
  /** Absent for a wrapper. */
  readonly object?: ObjectPlan;
}

export function messagePlan(model: Model, layout: Layout, name: string): MessagePlan | undefined {
  const message = messageNamed(layout, name);
  if (message.shape === 'wrapper') return needsDocumentCheck(model, message.source) ? undefined : { message };
  const object = objectPlan(model, message.source);
  return object && !object.rest && object.fields.length === message.fields.length ? { message, object } : undefined;
}

/** A field whose items generated code handles one by one: scalars, or messages that have a plan. */
export interface FieldPlan {
  readonly item: TypeNode;
  readonly list?: ListType;
}

export function fieldPlan(model: Model, layout: Layout, field: FieldLayout): FieldPlan | undefined {
  const { type, label, delimited } = field;
  const isCovered =
    type.kind === 'message' ? !delimited && messagePlan(model, layout, type.name) : type.kind === 'scalar';
  if (!isCovered || label === 'map') return undefined;
  const whole = resolve(model, field.source);
  if (label === 'repeated') return isPlainList(model, whole) ? { item: whole.item, list: whole } : undefined;
  return { item: label === 'nullable' && whole.kind === 'nullable' ? whole.type : whole };
}
