import type { Model } from '../../../rosetta/model/types.js';
import type { Generated } from '../generated.js';
import { describeJson } from './describe.js';

export { DefinitionNames } from '../../json-schema/keywords.js';
export { type DescribeOptions, type Description, describeJson } from './describe.js';

/** A JSON Schema 2020-12 file for the JSON that our typed codec writes. */
export function generateJsonSchema(model: Model, { plain }: { plain?: boolean } = {}): Generated {
  const { schema, definitions, omissions } = describeJson(model, { plain });
  const document = {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: model.name,
    ...schema,
    $defs: Object.keys(definitions).length > 0 ? definitions : undefined,
  };
  return { text: `${JSON.stringify(document, undefined, 2)}\n`, omissions };
}
