import { resolve } from '../../../model/resolve.js';
import type { Model, RecordType, TypeNode } from '../../../model/types.js';
import { isPlainObject } from '../../../objects.js';
import type { Settings } from '../../../options.js';
import { giveUp } from '../../../shortcut/shortcut.js';
import { canGenerate } from '../../../shortcut/source.js';
import type { Contract } from '../../../typed/contract.js';
import type { Walk } from '../../../typed/walk.js';
import { compileRecordRules } from '../../../typed/xml-rules.js';
import type { XmlBinding } from '../binding.js';
import type { DocumentBinding, Root } from '../vocabulary/document.js';
import { RecordWriters } from './record-writers.js';

function typeOf(model: Model, { field }: Root): TypeNode {
  const { fields = [] } = resolve(model, model.root) as RecordType;
  return fields.find(({ name }) => field !== undefined && name === field)?.type ?? model.root;
}

/** Generated code that checks a vocabulary's value while it writes it. */
export function rootWriter(contract: Contract, document: DocumentBinding, settings: Settings): XmlBinding['shortcut'] {
  if (!canGenerate()) return undefined;
  const { model } = contract;
  const writers = new RecordWriters(model, document.writers, settings.limits);
  const records = new Map<Root, RecordType | undefined>();
  const bare = document.byField.get(undefined);
  const checkRules = bare ? undefined : compileRecordRules(resolve(model, model.root) as RecordType, model);

  function rootOf(value: unknown, walk: Walk): [Root, unknown] {
    if (bare) return [bare, value];
    if (!isPlainObject(value)) giveUp();
    const keys = Object.keys(value);
    if (keys.length !== 1) giveUp();
    checkRules?.(value, walk);
    return [document.byField.get(keys[0]) ?? giveUp(), value[keys[0]]];
  }

  return (writer, value) =>
    contract.writing(value, (walk) => {
      const [root, content] = rootOf(value, walk);
      if (!records.has(root)) records.set(root, writers.recordOf(typeOf(model, root), root.element));
      const write = writers.functionFor(records.get(root) ?? giveUp());
      writer.limitDepth(settings.limits);
      document.startRoot(writer, root.element, content, undefined, settings);
      write(writer, content, bare ? 0 : 1, walk);
      writer.end();
    });
}
