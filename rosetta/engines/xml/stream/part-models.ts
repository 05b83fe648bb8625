import { resolve } from '../../../model/resolve.js';
import type { ChoiceType, Field, ListType, Model, RecordType, TypeNode } from '../../../model/types.js';
import type { XmlVocabulary } from '../../../model/xml-notes.js';
import type { Selection } from './selection.js';

/** In the rest of a document, this stands in a list for a run of elements that were streamed. */
export interface Run {
  /** How many. A writer also takes `all`, for as many as are left. */
  $streamed: number | 'all';
}

export const isRun = (item: unknown): item is Run =>
  typeof item === 'object' && item !== null && Object.hasOwn(item, '$streamed');

const RUN_LENGTH: Field = {
  name: '$streamed',
  type: {
    kind: 'union',
    members: [
      { kind: 'scalar', scalar: 'int', facets: { minInclusive: '0' } },
      { kind: 'scalar', scalar: 'string', facets: { enumeration: ['all'] } },
    ],
  },
};

const asFragment = ({ xml }: Model): XmlVocabulary => ({ ...(xml as XmlVocabulary), isFragment: true });

/** The model whose payload is one streamed element. */
export function itemModel(model: Model, { itemType, declaration }: Selection): Model {
  return { root: itemType, types: model.types, xml: { ...asFragment(model), root: declaration } };
}

/**
 * The model whose payload is the rest of the document. Its lists can hold runs, and the records that have such lists
 * leave the number and order of their children to the stream.
 */
export function restModel(model: Model, selection: Selection): Model {
  function withRuns(node: TypeNode): TypeNode {
    if (node.kind === 'record') return recordWithRuns(node);
    if (node.kind === 'nullable') return { ...node, type: withRuns(node.type) };
    if (node.kind === 'list' && !node.simple) return { ...node, item: withRuns(node.item) };
    return node.kind === 'choice' ? { ...node, options: node.options.map(fieldWithRuns) } : node;
  }

  function recordWithRuns(record: RecordType): RecordType {
    const holdsItems = record.fields.some((field) => selection.fields.has(field));
    return { ...record, fields: record.fields.map(fieldWithRuns), content: holdsItems ? undefined : record.content };
  }

  function fieldWithRuns(field: Field): Field {
    if (!selection.fields.has(field)) return { ...field, type: withRuns(field.type) };
    const { item } = resolve(model, field.type) as ListType;
    if (field.xml?.role !== 'ordered') {
      const members: TypeNode[] = [{ kind: 'record', fields: [RUN_LENGTH] }, withRuns(item)];
      return { ...field, type: { kind: 'list', item: { kind: 'union', members } } };
    }
    const choice = withRuns(resolve(model, item)) as ChoiceType;
    return { ...field, type: { kind: 'list', item: { ...choice, options: [...choice.options, RUN_LENGTH] } } };
  }

  const types = Object.fromEntries(Object.entries(model.types).map(([name, type]) => [name, withRuns(type)]));
  return { root: withRuns(model.root), types, xml: asFragment(model) };
}
