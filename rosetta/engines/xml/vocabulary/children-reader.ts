import { ContentModel, type ContentState, type Transition } from '../../../content/content-model.js';
import { invalid, quote, unsupported } from '../../../fault.js';
import { resolve } from '../../../model/resolve.js';
import type { Field, RecordType } from '../../../model/types.js';
import type { LeafParticle } from '../../../model/xml-notes.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import { internalize } from '../../../xml/name-table.js';
import { END, TEXT } from '../../../xml/reader.js';
import { type DeclaredChildren, declaredChildren, refuseChild, refuseEnd } from './child-errors.js';
import type { Frame, ReadElement, Readers, Reading } from './reading.js';
import { isMixed, retypingKey } from './vocabulary.js';

export interface ChildSlot {
  readonly leaf: LeafParticle;
  readonly field: string;
  readonly option: string | undefined;
  /** 0 for a field that is not a list. */
  readonly maxItems: number;
  readonly read: ReadElement;
}

/** Reads the child elements, and any mixed text, of one record type into a record. */
export class ChildrenReader {
  readonly model: ContentModel<ChildSlot>;
  private readonly fields: ReadonlyMap<string, Field>;
  private readonly lists: readonly string[];
  private readonly mixedField: string | undefined;
  private readonly typesField: string | undefined;
  /** Blank text is layout only between elements: mixed content keeps it, and empty content forbids it. */
  readonly skipsBlanks: boolean;
  private declaredOnce: DeclaredChildren | undefined;

  constructor(
    private readonly type: RecordType,
    private readonly readers: Readers,
  ) {
    this.model = new ContentModel(type.content, (leaf) => this.slotOf(leaf));
    this.fields = new Map(type.fields.map((field) => [field.name, field]));
    this.lists = type.fields.filter(isList).map((field) => internalize(field.name));
    this.mixedField = type.fields.find((field) => isMixed(readers.vocabulary.model, field))?.name;
    this.typesField = type.fields.find((field) => field.xml?.role === 'types')?.name;
    this.skipsBlanks = type.content !== undefined && this.mixedField === undefined;
  }

  read(reading: Reading, record: PlainObject): void {
    const { reader, level, node } = reading;
    const { depth } = reader;
    const frame = reading.childFrame();
    let state = this.model.start();
    for (;;) {
      const token = this.skipsBlanks ? reader.nextTag() : reader.next();
      if (token === END) break;
      if (token === TEXT) {
        this.addText(reading, record);
        continue;
      }
      const transition = state.take(reader.namespace, reader.name) ?? this.misplaced(reading, state);
      if (transition === undefined) {
        reader.skipTo(depth + 1);
        continue;
      }
      const { slot } = transition;
      state = transition.next;
      const list = slot.maxItems === 0 ? undefined : listIn(record, slot.field);
      frame.field = slot.field;
      frame.index = list === undefined ? -1 : list.length;
      frame.option = slot.option;
      frame.offset = reader.offset;
      reading.level = level + 1;
      let value: unknown;
      try {
        if (frame.index === slot.maxItems) refuseSurplus(reading, slot);
        value = slot.read(reading);
        if (reading.retyping !== undefined) this.keepRetyping(reading, record, frame);
      } catch (error) {
        reading.recover(error);
        reading.node = node;
        reader.skipTo(depth + 1);
      }
      reading.level = level;
      if (list === undefined) setOwn(record, slot.field, value);
      else list.push(slot.option === undefined ? value : { [slot.option]: value });
    }
    if (!state.mayEnd) refuseEnd(reading, state);
    this.addEmptyLists(record);
  }

  addEmptyLists(record: PlainObject): void {
    for (const field of this.lists) listIn(record, field);
  }

  /** The record's text when it is mixed and has no child elements, which is what a fixed value is compared with. */
  soleText(record: PlainObject): string | undefined {
    const items = this.mixedField === undefined ? [] : listIn(record, this.mixedField);
    return items.every((item) => typeof item === 'string') ? items.join('') : undefined;
  }

  misplaced(reading: Reading, state: ContentState<ChildSlot>): Transition<ChildSlot> | undefined {
    return refuseChild(reading, state, this.declared);
  }

  get declared(): DeclaredChildren {
    this.declaredOnce ??= declaredChildren(this.type.content);
    return this.declaredOnce;
  }

  addText(reading: Reading, record: PlainObject): void {
    const { text, offset } = reading.reader;
    if (this.mixedField === undefined) {
      const allowed = this.type.content ? 'elements' : 'an empty element';
      reading.refuse(invalid(`expected ${allowed}, found the text ${quote(text.trim() || text)}`), {
        ...reading.place(),
        offset,
      });
      return;
    }
    const items = listIn(record, this.mixedField);
    // Text follows text only where tolerant decoding has left out an element.
    items.push(typeof items.at(-1) === 'string' ? `${items.pop()}${text}` : text);
  }

  keepRetyping(reading: Reading, record: PlainObject, { field, index }: Frame): void {
    const { retyping = {} } = reading;
    reading.retyping = undefined;
    if (reading.isDiscarding) return;
    if (this.typesField === undefined) throw unsupported('its xsi:type has no place in the value');
    record[this.typesField] ??= {};
    for (const [suffix, text] of Object.entries(retyping)) {
      setOwn(record[this.typesField] as PlainObject, retypingKey(field, index) + suffix, text);
    }
  }

  private slotOf(leaf: LeafParticle): ChildSlot {
    const field = this.fields.get(leaf.field) as Field;
    const list = isList(field) ? resolve(this.readers.vocabulary.model, field.type) : undefined;
    return {
      leaf,
      // A name cut out of the schema is slower as a property key.
      field: internalize(leaf.field),
      option: leaf.option,
      maxItems: list?.kind === 'list' ? (leaf.option === undefined && list.facets?.maxLength) || Infinity : 0,
      read: leaf.kind === 'element' ? this.readers.element(leaf.element) : this.readers.wildcard(leaf.wildcard),
    };
  }
}

export function refuseSurplus(reading: Reading, { maxItems }: ChildSlot): void {
  reading.refuse(invalid(`expected at most ${maxItems} of these`));
}

export const isList = ({ xml }: Field): boolean =>
  xml?.role === 'ordered' || (xml?.role === 'children' && xml.repeated === true);

export function listIn(record: PlainObject, field: string): unknown[] {
  const known = record[field];
  if (Array.isArray(known)) return known;
  const list: unknown[] = [];
  setOwn(record, field, list);
  return list;
}
