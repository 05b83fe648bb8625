import protobuf, { type Field as Declared, type Enum, type Type } from 'protobufjs';
import { isReserved } from '../../rosetta/engines/protobuf/layout/numbers.js';
import { MAX_FIELD_NUMBER } from '../../rosetta/engines/protobuf/wire/tags.js';
import type { ProtoKey } from '../../rosetta/model/proto-notes.js';
import type { Field, Model, RecordType, TypeNode } from '../../rosetta/model/types.js';
import { docOf } from './comments.js';
import { type Definition, type Definitions, fullNameOf } from './definitions.js';
import { type Features, featuresOf, isGroup } from './features.js';
import { enumType, keyType, SCALARS, WELL_KNOWN } from './simple-types.js';

/** To the other formats it is a field like any other, so none of them drops it. */
const UNKNOWN_FIELDS: Field = {
  name: '$unknown',
  type: { kind: 'scalar', scalar: 'bytes', facets: { minLength: 1 } },
  optional: true,
  proto: { unknown: true },
  doc: 'Protobuf fields that the schema does not know, as they were read.',
};

const DEFAULTS = new Map([
  ['string', ''],
  ['bytes', ''],
  ['bool', 'false'],
]);

const wellKnown = (definition: Definition): TypeNode | undefined =>
  definition.fullName === `.google.protobuf.${definition.name}` ? WELL_KNOWN.get(definition.name) : undefined;

/** Builds the types that one message can reach. */
export class ModelBuilder {
  /** A work list, since messages refer to each other. */
  private readonly wanted = new Map<string, Definition>();

  constructor(private readonly definitions: Definitions) {}

  modelOf(message: Type): Model {
    const root = this.reference(message, true);
    const types: [string, TypeNode][] = [];
    for (const [name, definition] of this.wanted) {
      types.push([
        name,
        definition instanceof protobuf.Enum ? this.enumeration(definition, name) : this.record(definition),
      ]);
    }
    return { root, types: Object.fromEntries(types), name: message.name };
  }

  /** A well-known type has no length before it as the payload or as a group, and is then an ordinary message. */
  private reference(definition: Definition, isBare: boolean): TypeNode {
    const known = wellKnown(definition);
    if (known && !isBare) return known;
    const name = this.definitions.shortName(definition);
    this.wanted.set(name, definition);
    return { kind: 'ref', name };
  }

  private features(object: Declared | Enum): Features {
    return featuresOf(object, this.definitions.fileOf(object).syntax);
  }

  private enumeration(definition: Enum, name: string): TypeNode {
    const open = this.features(definition).enum_type === 'OPEN';
    const numbers = Object.values(definition.values);
    if (numbers.length === 0) throw this.definitions.errorAt(definition, 'an enum needs at least one value');
    if (open && numbers[0] !== 0) throw this.definitions.errorAt(definition, 'an open enum must start with 0');
    const wide = numbers.find((number) => number !== (number | 0));
    if (wide !== undefined) throw this.definitions.errorAt(definition, `expected numbers of 32 bits, found ${wide}`);
    return enumType(definition, name, open);
  }

  private record(message: Type): RecordType {
    const declared = this.definitions.fieldsOf(message);
    this.checkNumbers(declared);
    // The parser also makes a oneof of each proto3 `optional`, and one of a single field says nothing.
    const oneofs = message.oneofsArray
      .filter(({ fieldsArray }) => fieldsArray.length > 1)
      .map(({ name, fieldsArray }) => ({ name, fields: fieldsArray.map(propertyName) }));
    return {
      kind: 'record',
      fields: [...declared.map((field) => this.field(field)), UNKNOWN_FIELDS],
      ...(oneofs.length > 0 && { oneofs }),
      ...docOf(message.comment),
    };
  }

  private checkNumbers(fields: readonly Declared[]): void {
    const owners = new Map<number, string>();
    for (const field of fields) {
      const { id, name } = field;
      if (id < 1 || id > MAX_FIELD_NUMBER || isReserved(id)) {
        const reason = `expected a number from 1 to ${MAX_FIELD_NUMBER}, without 19000 to 19999, found ${id}`;
        throw this.definitions.errorAt(field, reason);
      }
      if (owners.has(id)) throw this.definitions.errorAt(field, `${owners.get(id)} already has the number ${id}`);
      owners.set(id, name);
    }
  }

  private field(field: Declared): Field {
    const features = this.features(field);
    const definition = SCALARS.has(field.type) ? undefined : this.definitions.resolve(field.type, field);
    const isMessage = definition instanceof protobuf.Type;
    const delimited = isMessage && !field.map && features.message_encoding === 'DELIMITED';
    const type = definition ? this.reference(definition, delimited) : (SCALARS.get(field.type) as TypeNode);
    const proto = { number: field.id, ...(delimited && { delimited }) };
    const stated = field.options?.default;
    const doc = docOf(field.comment, stated === undefined ? '' : `When it is absent, Protobuf assumes ${stated}.`);
    const common = { name: propertyName(field), type, proto, ...doc };

    if (field instanceof protobuf.MapField) {
      const protoKey = field.keyType as ProtoKey | 'string';
      const keys = protoKey === 'string' ? {} : { key: keyType(protoKey), protoKey };
      return { ...common, type: { kind: 'map', value: type, ...keys }, emptyWhenAbsent: true };
    }
    if (field.repeated) {
      const notes = features.repeated_field_encoding === 'EXPANDED' ? { ...proto, expanded: true } : proto;
      return { ...common, type: { kind: 'list', item: type }, emptyWhenAbsent: true, proto: notes };
    }
    if (features.field_presence === 'LEGACY_REQUIRED') return { ...common, proto: { ...proto, mandatory: true } };
    if (isMessage || field.partOf || field.extend || features.field_presence === 'EXPLICIT') {
      return { ...common, optional: true };
    }
    return { ...common, defaultWhenAbsent: this.implicitDefault(field, definition as Enum | undefined) };
  }

  private implicitDefault(field: Declared, definition: Enum | undefined): string {
    if (!definition) return DEFAULTS.get(field.type) ?? '0';
    if (this.features(definition).enum_type === 'OPEN') return Object.keys(definition.values)[0];
    throw this.definitions.errorAt(field, `the enum ${definition.name} is closed, so the field needs presence`);
  }
}

/** As in Protobuf's text and JSON forms. */
function propertyName(field: Declared): string {
  const name = isGroup(field) ? field.name.toLowerCase() : field.name;
  return field.extend ? `[${fullNameOf(field).slice(0, -name.length)}${name}]` : name;
}
