import type { Model } from '../../../rosetta/model/types.js';
import { checkName, modelLines, moduleText, ownKeys, parsedJson } from './module.js';
import { identifierOf, identifiersFor, isReserved, pascalCase } from './names.js';
import { TypePrinter } from './type-printer.js';

/** Such as `Pain001` for `pain.001.001.03`: what follows a second dot is a version, which code should not spell out. */
export function schemaName(stem: string): string {
  const name = pascalCase(stem.split('.').slice(0, 2).join('.'));
  return isReserved(name) ? `${name}Schema` : name;
}

/** A module with a model's types, and a constant `name` that `codec` takes in place of the schema's files. */
export function generateTypeScript(model: Model, name: string): string {
  checkName(name);
  const identifiers = identifiersFor(ownKeys(model.types), [name]);
  const { root } = model;
  // Otherwise the payload of order.proto would be an alias of Order_2.
  const rootKey =
    root.kind === 'ref' && identifiers.has(root.name) && identifierOf(root.name) === name ? root.name : undefined;
  if (rootKey !== undefined) identifiers.set(rootKey, name);
  const [values, inputs] = [false, true].map((isInput) => {
    const printer = new TypePrinter(model, identifiers, isInput);
    if (rootKey === undefined) return [printer.declaration(name, root), ...printer.mentionedDeclarations()];
    printer.mentioned.add(rootKey);
    return printer.mentionedDeclarations();
  });
  const constant = `export const ${name} = rt.defineSchema<${name}, Input.${name}>(\n${parsedJson(modelLines(model))},\n);`;
  return moduleText(values, inputs, constant);
}
