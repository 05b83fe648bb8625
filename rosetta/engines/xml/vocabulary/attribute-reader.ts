import { allowsNamespace, listAlternatives } from '../../../content/particles.js';
import { invalid } from '../../../fault.js';
import type { Field } from '../../../model/types.js';
import type { AttributeDeclaration, Wildcard, XmlName } from '../../../model/xml-notes.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import { compileSimple } from '../../../simple/compile.js';
import type { SimpleCodec } from '../../../simple/simple-codec.js';
import { internalize } from '../../../xml/name-table.js';
import { expandedName } from '../../../xml/names.js';
import { prefixesMentioned } from './mentions.js';
import type { Reading } from './reading.js';
import { checkFixed } from './text-reader.js';
import type { Vocabulary } from './vocabulary.js';
import { isXsiAttribute } from './xsi.js';

type Attribute = XmlName & { readonly value: string };

interface AttributeSlot {
  readonly field: string;
  readonly isRequired: boolean;
  readonly declaration: AttributeDeclaration;
  codec: SimpleCodec | undefined;
}

/** Reads the attributes of one record type into a record. */
export class AttributeReader {
  private readonly slots = new Map<string, AttributeSlot>();
  private readonly required: AttributeSlot[];
  private readonly defaulted: AttributeSlot[];
  private readonly open: { readonly field: string; readonly wildcard: Wildcard } | undefined;

  constructor(
    fields: readonly Field[],
    private readonly vocabulary: Vocabulary,
  ) {
    for (const { name: field, type, optional, xml } of fields) {
      if (xml?.role === 'anyAttribute') this.open = { field, wildcard: xml.wildcard };
      if (xml?.role !== 'attribute') continue;
      const slot = {
        field: internalize(field),
        isRequired: !optional,
        declaration: { ...xml, type },
        codec: undefined,
      };
      this.slots.set(internalize(expandedName(xml.namespace, xml.name)), slot);
    }
    const slots = [...this.slots.values()];
    this.required = slots.filter((slot) => slot.isRequired);
    this.defaulted = slots.filter(({ declaration }) => (declaration.fixed ?? declaration.default) !== undefined);
  }

  read(reading: Reading, record: PlainObject): void {
    let requiredCount = 0;
    for (const attribute of reading.reader.attributes) {
      const slot = this.slots.get(expandedName(attribute.namespace, attribute.name));
      if (slot === undefined) {
        if (!isXsiAttribute(attribute)) this.readUndeclared(reading, record, attribute);
        continue;
      }
      if (slot.isRequired) requiredCount++;
      setOwn(record, slot.field, readAttribute(reading, attribute, slot.declaration, this.codecOf(slot), slot.field));
    }
    if (requiredCount < this.required.length) {
      for (const { field } of this.required.filter((slot) => !Object.hasOwn(record, slot.field))) {
        reading.refuse(invalid('is a required attribute'), reading.place(field));
      }
    }
    for (const slot of this.defaulted) this.applyDefault(reading, record, slot);
  }

  private codecOf(slot: AttributeSlot): SimpleCodec {
    slot.codec ??= compileSimple(this.vocabulary.model, slot.declaration.type);
    return slot.codec;
  }

  // The value leaves defaults out, but identity constraints and ID references see them.
  private applyDefault(reading: Reading, record: PlainObject, slot: AttributeSlot): void {
    const codec = this.codecOf(slot);
    if ((!reading.node && !codec.identifiers) || Object.hasOwn(record, slot.field)) return;
    const { namespace, name, fixed, default: fallback = '' } = slot.declaration;
    const value = codec.parse(fixed ?? fallback);
    codec.identifiers?.(value, (kind, id) => reading.noteIdentifier(kind, id, slot.field));
    reading.node?.attributes.push({ namespace, name, key: codec.key(value), value });
  }

  private readUndeclared(reading: Reading, record: PlainObject, attribute: Attribute): void {
    const { open } = this;
    const key = expandedName(attribute.namespace, attribute.name);
    if (!open || !allowsNamespace(open.wildcard, attribute.namespace)) {
      const known = this.slots.size === 0 ? 'no attributes' : listAlternatives(this.slots.keys());
      const reason = `the attribute ${key} is not in the schema; expected ${known}`;
      reading.meetUnknown(reason, reading.place(`@${attribute.name}`), () => attribute.value);
      return;
    }
    assessAttribute(reading, this.vocabulary, attribute, open.wildcard.process);
    if (!Object.hasOwn(record, open.field)) setOwn(record, open.field, {});
    const kept = record[open.field] as PlainObject;
    setOwn(kept, key, attribute.value);
    for (const [prefix, namespace] of prefixesMentioned(attribute.value, reading.reader))
      kept[`xmlns:${prefix}`] = namespace;
  }
}

function readAttribute(
  reading: Reading,
  { namespace, name, value: text }: Attribute,
  { fixed }: AttributeDeclaration,
  codec: SimpleCodec,
  field: string,
): unknown {
  try {
    const value = codec.parse(text, reading.reader);
    if (fixed !== undefined) checkFixed(codec, value, fixed, text);
    if (codec.identifiers !== undefined)
      codec.identifiers(value, (kind, id) => reading.noteIdentifier(kind, id, field));
    reading.node?.attributes.push({ namespace, name, key: codec.key(value), value });
    return value;
  } catch (error) {
    reading.recover(error, field);
    return undefined;
  }
}

const UNTYPED = { type: { kind: 'scalar', scalar: 'string' } } as const;

/** Validates an attribute that a wildcard has let in. */
export function assessAttribute(
  reading: Reading,
  vocabulary: Vocabulary,
  attribute: Attribute,
  process: Wildcard['process'],
): void {
  const declared = process === 'skip' ? undefined : vocabulary.attribute(attribute);
  const field = `@${attribute.name}`;
  if (!declared && process === 'strict') {
    const name = expandedName(attribute.namespace, attribute.name);
    reading.refuse(invalid(`a strict wildcard needs a declaration of the attribute ${name}`), reading.place(field));
  }
  const declaration = declared ?? { ...attribute, ...UNTYPED };
  readAttribute(reading, attribute, declaration, compileSimple(vocabulary.model, declaration.type), field);
}
