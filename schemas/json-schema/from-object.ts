import { quote } from '../../rosetta/fault.js';
import type { Model } from '../../rosetta/model/types.js';
import { isPlainObject } from '../../rosetta/objects.js';
import { bundle } from './bundle.js';
import { errorAt } from './document.js';
import { FORMS } from './keywords.js';
import { Resources } from './resources.js';
import { modelFromBundle } from './to-model.js';

/** A JSON Schema in memory. It has at least one of these keywords. */
export type JsonSchemaObject = {
  [Name in (typeof TELLING)[number] | '$schema']: { readonly [Key in Name]: unknown } & object;
}[(typeof TELLING)[number] | '$schema'];

const TELLING = ['type', '$ref', 'properties', 'allOf', 'anyOf', 'oneOf', 'enum', 'const'] as const;

export function isJsonSchema(value: unknown): value is JsonSchemaObject {
  return (
    isPlainObject(value) && (typeof value.$schema === 'string' || TELLING.some((name) => FORMS[name].test(value[name])))
  );
}

const models = new WeakMap<object, Model>();

export function modelFromJsonSchema(schema: JsonSchemaObject): Model {
  let model = models.get(schema);
  if (!model) {
    const resources = new Resources();
    const root = resources.add({ value: schema, uri: 'memory:///' });
    const bundled = bundle(resources, root);
    for (const { reference } of bundled.missing) {
      throw errorAt(reference, `${quote(reference.value as string)} is outside the schema; loadSchema reads files`);
    }
    model = modelFromBundle(bundled, root);
    models.set(schema, model);
  }
  return model;
}
