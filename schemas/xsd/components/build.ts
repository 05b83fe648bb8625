import type { DocumentSet } from '../sources/documents.js';
import { Attributes } from './attributes.js';
import { buildComplexTypes } from './complex-types.js';
import type { Components } from './component.js';
import { Definitions } from './definitions.js';
import { buildElements } from './elements.js';
import { buildSimpleTypes } from './simple-types.js';
import { TypeTable } from './type-table.js';

/** Each pass needs only those before it, because a content model names its elements and does not hold their types. */
export function buildComponents(set: DocumentSet): Components {
  const table = new TypeTable(new Definitions(set));
  const [missing] = set.missing.values();
  if (missing && table.definitions.globals('element').length === 0) throw missing;
  buildSimpleTypes(table);
  const attributes = new Attributes(table);
  buildComplexTypes(table, attributes);
  return {
    ...buildElements(table),
    schemas: set.documents.map((document) => document.root),
    types: table.all,
    globalAttributes: attributes.globals,
  };
}
