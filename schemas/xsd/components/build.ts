import type { SchemaDocument } from '../sources/documents.js';
import { Attributes } from './attributes.js';
import { buildComplexTypes } from './complex-types.js';
import type { Components } from './component.js';
import { Definitions } from './definitions.js';
import { buildElements } from './elements.js';
import { buildSimpleTypes } from './simple-types.js';
import { TypeTable } from './type-table.js';

/** Each pass needs only those before it, because a content model names its elements and does not hold their types. */
export function buildComponents(documents: readonly SchemaDocument[]): Components {
  const table = new TypeTable(new Definitions(documents));
  buildSimpleTypes(table);
  const attributes = new Attributes(table);
  buildComplexTypes(table, attributes);
  return {
    ...buildElements(table),
    schemas: documents.map((document) => document.root),
    types: table.all,
    globalAttributes: attributes.globals,
  };
}
