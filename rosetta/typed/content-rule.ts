import { ContentModel, type ContentState } from '../content/content-model.js';
import {
  describeWildcard,
  isLeaf,
  leavesByField,
  leavesOf,
  listAlternatives,
  maxOccurs,
  minOccurs,
  sharesSlot,
} from '../content/particles.js';
import { invalid, within } from '../fault.js';
import type { XmlElement } from '../model/generic-xml.js';
import type { Field, RecordType } from '../model/types.js';
import type { LeafParticle, Particle } from '../model/xml-notes.js';
import { getOwn, type PlainObject } from '../objects.js';

type State = ContentState<LeafParticle>;

/** Checks that the properties of a record, taken as child elements, satisfy its content model. */
export function compileContentRule(type: RecordType): ((value: PlainObject) => void) | undefined {
  const { content } = type;
  if (!content || (isSaidByFields(content) && leavesOf(content).length > 0)) return undefined;
  const model = new ContentModel(content, (leaf) => leaf);
  const leaves = leavesByField(content);
  const children = type.fields
    .filter(({ xml }) => xml?.role === 'children' || xml?.role === 'ordered')
    .map((field) => ({ name: field.name, takeAll: takerOf(field, leaves.get(field.name) ?? new Map()) }));

  return (value) => {
    // The document check sees to it that a nil element has no children.
    if (value.$nil === true) return;
    let state = model.start();
    for (const { name, takeAll } of children) {
      const given = getOwn(value, name);
      if (given === undefined) continue;
      try {
        state = takeAll(state, given);
      } catch (error) {
        throw within(error, name);
      }
    }
    if (state.mayEnd) return;
    const required = state.required();
    const [first] = required;
    if (first && first.option === undefined && required.every((leaf) => sharesSlot(leaf, first))) {
      throw within(
        invalid(getOwn(value, first.field) === undefined ? 'is required here' : 'needs more items'),
        first.field,
      );
    }
    throw invalid(`is incomplete; expected ${listAlternatives(required.map(describeLeaf))}`);
  };
}

/** A plain run of distinct elements says nothing that the fields' own optionality and lengths do not. */
export function isSaidByFields(content: Particle): boolean {
  const isRun = !isLeaf(content) && content.kind !== 'choice' && minOccurs(content) === 1 && maxOccurs(content) === 1;
  const items = isRun ? content.items : [content];
  const fields = items.map((item) => (item.kind === 'element' && item.option === undefined ? item.field : undefined));
  return !fields.includes(undefined) && new Set(fields).size === fields.length;
}

function takerOf({ xml }: Field, options: Map<string, LeafParticle[]>): (state: State, given: unknown) => State {
  if (xml?.role === 'ordered') return (state, given) => takeOrdered(state, options, given as unknown[]);
  const leaf = options.get('')?.[0] as LeafParticle;
  const takeOne = (state: State, given: unknown): State => take(state, leaf, given);
  return xml?.role === 'children' && xml.repeated
    ? (state, given) => takeEach(state, given as unknown[], takeOne)
    : takeOne;
}

function takeEach(
  start: State,
  items: unknown[],
  takeOne: (state: State, item: unknown, index: number) => State,
): State {
  let state = start;
  for (let index = 0; index < items.length; index++) {
    try {
      state = takeOne(state, items[index], index);
    } catch (error) {
      throw within(error, index);
    }
  }
  return state;
}

function takeOrdered(start: State, options: Map<string, LeafParticle[]>, items: unknown[]): State {
  return takeEach(start, items, (state, item, index) => {
    if (typeof item === 'string') {
      checkTextItem(items, index);
      return state;
    }
    const [option, child] = Object.entries(item as PlainObject).find(([, given]) => given !== undefined) ?? [''];
    try {
      return take(state, (options.get(option) as LeafParticle[])[0], child);
    } catch (error) {
      throw within(error, option);
    }
  });
}

/** XML could not give back an empty string or two in a row. */
export function checkTextItem(items: readonly unknown[], index: number): void {
  if (items[index] === '') throw invalid('text among elements may not be empty; leave it out');
  if (typeof items[index - 1] === 'string') throw invalid('text may not follow text; join the two');
}

function take(state: State, leaf: LeafParticle, value: unknown): State {
  const { namespace = '', name } = leaf.kind === 'element' ? leaf.element : (value as XmlElement);
  const transition = state.take(namespace, name);
  if (!transition) {
    const alternatives = state.expected().map(describeLeaf);
    if (state.mayEnd) alternatives.push('nothing more');
    throw invalid(`is not allowed with what comes before it; expected ${listAlternatives(alternatives)}`);
  }
  if (!sharesSlot(transition.slot, leaf)) {
    throw invalid(`the schema declares <${name}> here, so it belongs in ${describeLeaf(transition.slot)}`);
  }
  return transition.next;
}

function describeLeaf(leaf: LeafParticle): string {
  const name = leaf.option ?? leaf.field;
  return leaf.kind === 'wildcard' ? `${name} (${describeWildcard(leaf.wildcard)})` : name;
}
