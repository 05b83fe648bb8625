import { leavesOf, listAlternatives } from '../../../content/particles.js';
import { invalid, unsupported, within } from '../../../fault.js';
import { resolve } from '../../../model/resolve.js';
import type { Model, RecordType } from '../../../model/types.js';
import type { ElementDeclaration } from '../../../model/xml-notes.js';
import type { PlainObject } from '../../../objects.js';
import type { Settings } from '../../../options.js';
import { expandedName, XSD_NAMESPACE, XSI_NAMESPACE } from '../../../xml/names.js';
import type { XmlReader } from '../../../xml/reader.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { describeNamespace } from './child-errors.js';
import { ElementReaders } from './element-reader.js';
import { ElementWriters } from './element-writer.js';
import { Reading } from './reading.js';
import { type Retyping, Retypings } from './retypings.js';
import { isAnyType, Vocabulary } from './vocabulary.js';

export interface Root {
  /** Undefined when the payload is the root element's value itself. */
  readonly field: string | undefined;
  readonly element: ElementDeclaration;
}

export interface CompiledVocabulary {
  readonly vocabulary: Vocabulary;
  readonly readers: ElementReaders;
  readonly writers: ElementWriters;
  readonly prefixes: Record<string, string>;
}

export function compileVocabulary(model: Model): CompiledVocabulary {
  const vocabulary = new Vocabulary(model);
  return {
    vocabulary,
    readers: new ElementReaders(vocabulary),
    writers: new ElementWriters(vocabulary),
    prefixes: { [XSD_NAMESPACE]: 'xs', ...vocabulary.notes.prefixes, [XSI_NAMESPACE]: 'xsi' },
  };
}

/** Reads and writes the root element of a vocabulary's documents. */
export class DocumentBinding {
  private readonly vocabulary: Vocabulary;
  readonly readers: ElementReaders;
  readonly writers: ElementWriters;
  readonly roots: readonly Root[];
  private readonly byName: Map<string, Root>;
  readonly byField: ReadonlyMap<string | undefined, Root>;
  private readonly prefixes: Record<string, string>;
  private readonly suitability = new WeakMap<ElementDeclaration, boolean>();

  constructor(model: Model, { vocabulary, readers, writers, prefixes }: CompiledVocabulary) {
    const bare = model.xml?.root;
    const leaves = bare ? [] : leavesOf((resolve(model, model.root) as RecordType).content);
    const roots: Root[] = bare
      ? [{ field: undefined, element: bare }]
      : leaves.flatMap((leaf) => (leaf.kind === 'element' ? [leaf] : []));
    this.roots = roots;
    this.byName = new Map(roots.map((root) => [expandedName(root.element.namespace, root.element.name), root]));
    this.byField = new Map(roots.map((root) => [root.field, root]));
    this.vocabulary = vocabulary;
    this.readers = readers;
    this.writers = writers;
    this.prefixes = prefixes;
  }

  /** Reads the current element, whatever its name, by a declaration whose type is a record. */
  readAs(element: ElementDeclaration, reader: XmlReader, settings: Settings): unknown {
    return new Reading(reader, settings).run(this.readers.element(element));
  }

  /** Writes what such an element holds into the open one. The value must have been accepted. */
  writeInside(element: ElementDeclaration, writer: XmlWriter, value: unknown, settings: Settings): void {
    writer.limitDepth(settings.limits);
    writer.preferPrefixes(this.prefixes);
    this.writers.content(element)(writer, value, undefined);
  }

  read(reader: XmlReader, settings: Settings): unknown {
    return new Reading(reader, settings).run((reading) => this.readRoot(reading, this.enterRoot(reading)));
  }

  /** Finds the declaration of the root element, and starts the path with it. */
  enterRoot(reading: Reading): Root {
    const root = this.rootAt(reading.reader);
    if (root.field !== undefined) {
      const frame = reading.childFrame();
      frame.field = root.field;
      frame.offset = reading.reader.offset;
      reading.level = 1;
    }
    return root;
  }

  readRoot(reading: Reading, { field, element }: Root): unknown {
    const value = this.readers.element(element)(reading);
    const { retyping } = reading;
    if (field === undefined) {
      if (retyping) throw unsupported('its xsi:type has no place in the value; load the schema without `root`');
      return value;
    }
    if (!retyping) return { [field]: value };
    const $types = Object.fromEntries(Object.entries(retyping).map(([suffix, text]) => [field + suffix, text]));
    return { [field]: value, $types };
  }

  /** The value must have been accepted. `addAttributes` is for a model that names its root. */
  write(writer: XmlWriter, value: unknown, settings: Settings, addAttributes?: () => void): void {
    writer.limitDepth(settings.limits);
    const bare = this.byField.get(undefined);
    if (bare) this.writeRoot(writer, bare.element, value, undefined, settings, addAttributes);
    else this.writeNamedRoot(writer, value as PlainObject, settings);
  }

  private writeNamedRoot(writer: XmlWriter, document: PlainObject, settings: Settings): void {
    const field = Object.keys(document).find((key) => this.byField.has(key)) as string;
    const retypings = new Retypings((document.$types ?? {}) as Record<string, string>);
    try {
      this.writeRoot(
        writer,
        (this.byField.get(field) as Root).element,
        document[field],
        retypings.take(field, -1),
        settings,
      );
    } catch (error) {
      throw within(error, field);
    }
    retypings.checkAllUsed();
  }

  private rootAt({ namespace, name }: XmlReader): Root {
    // Joining the name costs a small message more than any of its elements.
    const [first] = this.roots;
    if (first?.element.name === name && first.element.namespace === namespace) return first;
    const root = this.byName.get(expandedName(namespace, name));
    if (root) return root;
    const elements = [...this.byName.values()].map(({ element }) => element);
    if (elements.length === 0) throw invalid(`the schema declares no global element, so <${name}> cannot be a root`);
    const namesake = elements.find((element) => element.name === name);
    throw invalid(
      namesake
        ? `the root element <${name}> is in ${describeNamespace(namespace)}; expected it in ${describeNamespace(namesake.namespace)}`
        : `expected the root element ${listAlternatives(elements.map((element) => `<${element.name}>`))}, found <${name}>`,
    );
  }

  private writeRoot(
    writer: XmlWriter,
    element: ElementDeclaration,
    value: unknown,
    retyping: Retyping | undefined,
    settings: Settings,
    addAttributes?: () => void,
  ): void {
    this.startRoot(writer, element, value, retyping, settings);
    addAttributes?.();
    this.writers.content(element)(writer, value, retyping);
    writer.end();
  }

  startRoot(
    writer: XmlWriter,
    element: ElementDeclaration,
    value: unknown,
    retyping: Retyping | undefined,
    { prefixes = {}, schemaLocation }: Settings,
  ): void {
    const { namespace, name, type } = element;
    writer.preferPrefixes(this.prefixes);
    const isFree =
      !Object.values(prefixes).includes(namespace) && !retyping?.attributes.some(([key]) => key === 'xmlns');
    const isDefault = isFree && this.suitsDefaultNamespace(element);
    const beside = isAnyType(type) ? this.writers.prefixBeside(writer, namespace, value) : undefined;
    writer.start(namespace, name, beside ?? (isDefault && !isAnyType(type) ? '' : undefined));
    if (schemaLocation !== undefined) {
      writeSchemaLocation(
        writer,
        typeof schemaLocation === 'string' ? { [namespace]: schemaLocation } : schemaLocation,
      );
    }
  }

  // Children without a namespace would each have to undo a default namespace.
  private suitsDefaultNamespace(element: ElementDeclaration): boolean {
    const known = this.suitability.get(element);
    if (known !== undefined) return known;
    const { model, notes } = this.vocabulary;
    const declared = resolve(model, element.type);
    const record = declared.kind === 'derived' ? resolve(model, { kind: 'ref', name: declared.base }) : declared;
    const leaves = record.kind === 'record' ? leavesOf(record.content) : [];
    const suits =
      !notes.needsPrefixes && leaves.every((leaf) => leaf.kind !== 'element' || leaf.element.namespace !== '');
    this.suitability.set(element, suits);
    return suits;
  }
}

function writeSchemaLocation(writer: XmlWriter, locations: Readonly<Record<string, string>>): void {
  // The attribute is a list, so a space would split a location in two.
  const entries = Object.entries(locations).map(([namespace, location]) => [
    namespace,
    location.replace(/\s/g, encodeURI),
  ]);
  const pairs = entries.filter(([namespace]) => namespace !== '');
  if (pairs.length > 0) writer.attribute(XSI_NAMESPACE, 'schemaLocation', pairs.flat().join(' '));
  const unqualified = entries.find(([namespace]) => namespace === '');
  if (unqualified) writer.attribute(XSI_NAMESPACE, 'noNamespaceSchemaLocation', unqualified[1]);
}
