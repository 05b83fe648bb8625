import { leavesByField } from '../../../content/particles.js';
import { invalid, within } from '../../../fault.js';
import type { XmlElement } from '../../../model/generic-xml.js';
import { resolve, resolveName } from '../../../model/resolve.js';
import type { Field, Model, RecordType } from '../../../model/types.js';
import type { ElementDeclaration, LeafParticle } from '../../../model/xml-notes.js';
import { getOwn, isPlainObject, type PlainObject } from '../../../objects.js';
import type { Settings } from '../../../options.js';
import { XmlWriter } from '../../../xml/writer.js';
import { isList } from '../vocabulary/children-reader.js';
import type { DocumentBinding, Root } from '../vocabulary/document.js';
import { writeGenericElement } from '../vocabulary/generic-writer.js';
import { documentBinding } from '../vocabulary/index.js';
import { type Retyping, Retypings } from '../vocabulary/retypings.js';
import { textField } from '../vocabulary/vocabulary.js';
import { isRun, type Run } from './part-models.js';
import type { Selection } from './selection.js';

const CHUNK_BYTES = 32 * 1024;

type Chunks<Result = void> = AsyncGenerator<Buffer, Result>;

/** An element whose children are being written. */
interface Parent {
  readonly declaration: ElementDeclaration;
  readonly leaves: Map<string, Map<string, LeafParticle[]>>;
  readonly retypings: Retypings;
}

/** Writes the rest of a document, with items in the place of its runs. */
export class Assembly {
  private readonly binding: DocumentBinding;
  private readonly writer: XmlWriter;

  constructor(
    private readonly model: Model,
    private readonly selection: Selection,
    private readonly settings: Settings,
    private readonly items: AsyncIterator<unknown>,
    private readonly acceptItem: (item: unknown) => unknown,
  ) {
    this.binding = documentBinding(model);
    this.writer = new XmlWriter(settings);
  }

  /** The rest must have been accepted. */
  async *chunks(rest: unknown): Chunks {
    const { binding, writer, settings } = this;
    const { field, element } = binding.roots.find(
      (root) => root.field === undefined || Object.hasOwn(rest as PlainObject, root.field),
    ) as Root;
    const value = field === undefined ? rest : (rest as PlainObject)[field];
    const type = this.containerType(element, value);
    if (type === undefined) binding.write(writer, rest, settings);
    else {
      writer.limitDepth(settings.limits);
      try {
        binding.startRoot(writer, element, value, undefined, settings);
        yield* this.container(element, type, value as PlainObject);
      } catch (error) {
        throw field === undefined ? error : within(error, field);
      }
    }
    if (!(await this.items.next()).done) throw invalid('there are more elements than `$streamed` has places for');
    yield writer.drain(0) as Buffer;
  }

  private containerType(declaration: ElementDeclaration, value: unknown): RecordType | undefined {
    if (!this.selection.isContainer(declaration) || !isPlainObject(value) || value.$nil !== undefined) return undefined;
    const declared = resolve(this.model, declaration.type);
    const type =
      declared.kind === 'derived' ? resolveName(this.model, (value.$type ?? declared.base) as string) : declared;
    return type.kind === 'record' && !textField(type) ? type : undefined;
  }

  /** From the open start tag to the end tag. */
  private async *container(declaration: ElementDeclaration, type: RecordType, record: PlainObject): Chunks {
    const fields = type.fields.filter(({ xml }) => xml?.role === 'children' || xml?.role === 'ordered');
    const isInTag = (key: string): boolean => key !== '$types' && !fields.some(({ name }) => name === key);
    const withoutChildren = Object.fromEntries(Object.entries(record).filter(([key]) => isInTag(key)));
    this.binding.writers.content(declaration)(this.writer, withoutChildren);
    const retypings = new Retypings((record.$types ?? {}) as Record<string, string>);
    const parent = { declaration, leaves: leavesByField(type.content), retypings };
    for (const field of fields) {
      const value = getOwn(record, field.name);
      try {
        if (value === undefined) continue;
        if (isList(field)) yield* this.list(parent, field, value as unknown[]);
        else yield* this.child(leafOf(parent, field, ''), value, retypings.take(field.name, -1));
      } catch (error) {
        throw within(error, field.name);
      }
    }
    retypings.checkAllUsed();
    this.writer.end();
  }

  private async *list(parent: Parent, field: Field, entries: readonly unknown[]): Chunks {
    let index = 0;
    for (const entry of entries) {
      if (isRun(entry)) {
        index = yield* this.run(parent, field, entry, index);
        continue;
      }
      const isOrdered = field.xml?.role === 'ordered';
      if (isOrdered && typeof entry === 'string') this.writer.text(entry);
      else {
        const [option, value] = isOrdered ? Object.entries(entry as PlainObject)[0] : ['', entry];
        const leaf = leafOf(parent, field, option);
        try {
          yield* this.child(leaf, value, parent.retypings.take(field.name, index));
        } catch (error) {
          throw inList(error, index, leaf);
        }
      }
      index++;
    }
  }

  /** Returns the index after the run. */
  private async *run(parent: Parent, field: Field, { $streamed: count }: Run, start: number): Chunks<number> {
    const { writer, selection } = this;
    const leaves = [...(parent.leaves.get(field.name)?.values() ?? [])].flat();
    const chosen = leaves.find((each) => selection.isItem(parent.declaration, each));
    const leaf = chosen && leafOf(parent, field, chosen.option ?? '');
    if (leaf?.kind !== 'element') throw within(invalid('the streamed element has no place here'), start);
    const write = this.binding.writers.element(leaf.element);
    const end = count === 'all' ? Number.POSITIVE_INFINITY : start + count;
    let index = start;
    for (; index < end; index++) {
      const { done, value } = await this.items.next();
      if (done && count === 'all') break;
      if (done) throw invalid(`\`$streamed\` is ${count}, but the elements end after ${index - start}`);
      try {
        write(writer, this.acceptItem(value), parent.retypings.take(field.name, index));
      } catch (error) {
        throw inList(error, index, leaf);
      }
      const chunk = writer.drain(CHUNK_BYTES);
      if (chunk) yield chunk;
    }
    return index;
  }

  private async *child(leaf: LeafParticle, value: unknown, retyping: Retyping | undefined): Chunks {
    const { writer } = this;
    const type = leaf.kind === 'element' && !retyping ? this.containerType(leaf.element, value) : undefined;
    if (leaf.kind !== 'element') writeGenericElement(writer, value as XmlElement);
    else if (type === undefined) this.binding.writers.element(leaf.element)(writer, value, retyping);
    else {
      writer.start(leaf.element.namespace, leaf.element.name);
      yield* this.container(leaf.element, type, value as PlainObject);
    }
  }
}

const inList = (error: unknown, index: number, { option }: LeafParticle): unknown =>
  within(option === undefined ? error : within(error, option), index);

// Where one of several declarations has a default, empty text cannot be trusted to come back.
function leafOf({ leaves }: Parent, field: Field, option: string): LeafParticle {
  const candidates = leaves.get(field.name)?.get(option) as LeafParticle[];
  return candidates.find((leaf) => leaf.kind === 'element' && leaf.element.default !== undefined) ?? candidates[0];
}
