import type { ContentState } from '../../../content/content-model.js';
import { overLimit } from '../../../fault.js';
import type { ElementDeclaration } from '../../../model/xml-notes.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import type { XmlFeed } from '../../../xml/feed.js';
import { END, TEXT } from '../../../xml/reader.js';
import { refuseEnd } from '../vocabulary/child-errors.js';
import { type ChildrenReader, type ChildSlot, listIn, refuseSurplus } from '../vocabulary/children-reader.js';
import type { DocumentBinding } from '../vocabulary/document.js';
import { openNode } from '../vocabulary/identity.js';
import type { IdentityNode } from '../vocabulary/identity-node.js';
import type { Reading } from '../vocabulary/reading.js';
import { OpenKeys } from './open-keys.js';
import { isRun } from './part-models.js';
import type { Selection } from './selection.js';

/** An element that may hold items, and is therefore read a child at a time. */
interface Container {
  readonly declaration: ElementDeclaration;
  readonly children: ChildrenReader;
  readonly record: PlainObject;
  readonly level: number;
  readonly node: IdentityNode | undefined;
  /** By list, how many more items it has had than it holds. */
  readonly hidden: Map<string, number>;
  state: ContentState<ChildSlot>;
}

export const NO_ITEM = Symbol('no item');

/** Goes through a document in steps. Everything but the containers is read whole, as it is without a stream. */
export class Descent {
  /** The document as far as it has been read, with runs in the place of the items. */
  rest: unknown;
  private readonly containers: Container[] = [];
  private readonly keys: OpenKeys;
  /** The bytes of the items, and of the layout before them. */
  private passedBytes = 0;

  constructor(
    private readonly binding: DocumentBinding,
    private readonly selection: Selection,
    private readonly feed: XmlFeed,
    private readonly reading: Reading,
  ) {
    this.keys = new OpenKeys(reading);
  }

  get parent(): PlainObject | undefined {
    return this.containers.at(-1)?.record;
  }

  async start(): Promise<void> {
    const { binding, reading } = this;
    const root = binding.enterRoot(reading);
    const record = this.enter(root.element);
    if (record) this.rest = root.field === undefined ? record : { [root.field]: record };
    else {
      if (!this.feed.hasElement) await this.feed.awaitElement();
      this.rest = binding.readRoot(reading, root);
    }
  }

  /** Takes the next child of the innermost container, or its end. */
  async step(): Promise<unknown> {
    const { feed, reading } = this;
    const { reader } = reading;
    const container = this.containers[this.containers.length - 1];
    const { children, record, state } = container;
    reading.level = container.level;
    const before = this.offset();
    this.checkRestSize(before);
    if (!feed.hasToken) await feed.awaitToken();
    const token = children.skipsBlanks ? reader.nextTag() : reader.next();
    if (token === END) this.leave(container);
    else if (token === TEXT) children.addText(reading, record);
    else {
      const transition = state.take(reader.namespace, reader.name) ?? (await this.misplaced(container));
      if (transition === undefined) return NO_ITEM;
      container.state = transition.next;
      const item = await this.readChild(container, transition.slot);
      if (item !== NO_ITEM) this.passedBytes += this.offset() - before;
      return item;
    }
    return NO_ITEM;
  }

  private async misplaced({ children, state }: Container): Promise<ReturnType<ChildrenReader['misplaced']>> {
    const { feed, reading } = this;
    const { depth, name, namespace } = reading.reader;
    const before = this.offset();
    // A tolerant caller is given an unknown element whole.
    const isUnknown = !children.declared.get(name)?.includes(namespace);
    if (reading.settings.onUnknown && isUnknown && !feed.hasElement) await feed.awaitElement();
    const transition = children.misplaced(reading, state);
    if (!transition) await feed.skipTo(depth);
    this.passedBytes += this.offset() - before;
    return transition;
  }

  private async readChild(container: Container, slot: ChildSlot): Promise<unknown> {
    const { feed, reading } = this;
    const { reader } = reading;
    const { depth, offset } = reader;
    const { record, children, hidden, node } = container;
    const { field, option, leaf } = slot;
    const list = slot.maxItems === 0 ? undefined : listIn(record, field);
    const index = list ? list.length + (hidden.get(field) ?? 0) : -1;
    const frame = Object.assign(reading.childFrame(), { field, index, option, offset });
    const isItem = this.selection.isItem(container.declaration, leaf);
    reading.level++;
    let value: unknown;
    try {
      if (index === slot.maxItems) refuseSurplus(reading, slot);
      value = isItem || leaf.kind !== 'element' ? undefined : this.enter(leaf.element);
      if (value === undefined) {
        if (!feed.hasElement) await feed.awaitElement();
        value = slot.read(reading);
        feed.checkElementSize(this.offset() - offset);
        if (reading.retyping !== undefined) children.keepRetyping(reading, record, frame);
        if (node) this.keys.settle(node);
      }
    } catch (error) {
      reading.recover(error);
      reading.node = node;
      await feed.skipTo(depth);
      if (node) this.keys.settle(node);
    }
    if (isItem) countItem(container, field);
    else if (list) list.push(option === undefined ? value : { [option]: value });
    else setOwn(record, field, value);
    return isItem ? value : NO_ITEM;
  }

  /** Reads the current start tag as a container's, if it is one. */
  private enter(declaration: ElementDeclaration): PlainObject | undefined {
    const { reading } = this;
    const opening = this.selection.isContainer(declaration) && this.binding.readers.opening(reading, declaration);
    if (!opening) return undefined;
    const { record, parts } = opening;
    const { children } = parts;
    reading.reader.scanner.pin(reading.reader.offset);
    const node = reading.node || declaration.identity ? openNode(reading) : undefined;
    parts.attributes.read(reading, record);
    if (node) this.keys.enter(node, declaration.identity);
    const state = children.model.start();
    this.containers.push({ declaration, children, record, level: reading.level, node, hidden: new Map(), state });
    return record;
  }

  private leave({ children, record, state, node }: Container): void {
    if (!state.mayEnd) refuseEnd(this.reading, state);
    children.addEmptyLists(record);
    this.containers.pop();
    if (node) this.keys.leave(node);
    if (node?.parent) this.keys.settle(node.parent);
  }

  private offset(): number {
    const { scanner } = this.reading.reader;
    return scanner.documentOffset(scanner.at);
  }

  private checkRestSize(offset: number): void {
    const { maxBytes } = this.reading.settings.limits;
    if (offset - this.passedBytes <= maxBytes) return;
    throw overLimit(`what is not streamed has more than ${maxBytes} bytes (limits.maxBytes); stream an outer element`);
  }
}

function countItem({ record, hidden }: Container, field: string): void {
  const list = listIn(record, field);
  const last = list.at(-1);
  if (isRun(last)) {
    (last.$streamed as number)++;
    hidden.set(field, (hidden.get(field) ?? 0) + 1);
  } else list.push({ $streamed: 1 });
}
