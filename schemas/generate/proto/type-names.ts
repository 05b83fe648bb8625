import type { FieldType, Layout, MessageLayout } from '../../../rosetta/engines/protobuf/layout/layout.js';
import { messageName, NameScope } from '../../../rosetta/engines/protobuf/layout/names.js';
import type { ProtoEnum } from '../../../rosetta/model/proto-notes.js';
import { WRAPPERS } from '../../proto/built-in.js';

const WELL_KNOWN_FILES = new Map([
  ['Timestamp', 'timestamp'],
  ['Duration', 'duration'],
  ...['Value', 'NullValue', 'Struct', 'ListValue'].map((name) => [name, 'struct'] as const),
  ...[...WRAPPERS.keys()].map((name) => [name, 'wrappers'] as const),
]);

const PACKAGE = 'google.protobuf.';

export interface NamedEnum {
  readonly definition: ProtoEnum;
  readonly name: string;
  /** An enum's values belong to the scope around it. Where they would clash there, it gets a message for a scope. */
  readonly holder?: string;
}

/** Spells the types of fields, and notes the enums and imports that they need. */
export class TypeNames {
  readonly imports = new Set<string>();
  readonly enums = new Map<string, NamedEnum>();
  private readonly scope: NameScope;

  constructor(private readonly layout: Layout) {
    this.scope = new NameScope([...layout.messages.keys()]);
  }

  of(type: FieldType): string {
    if (type.kind === 'scalar' && type.enum) return this.ofEnum(type.enum);
    const name = type.kind === 'message' ? (this.standIn(type.name) ?? type.name) : type.proto;
    if (name.startsWith(PACKAGE)) {
      this.imports.add(`google/protobuf/${WELL_KNOWN_FILES.get(name.slice(PACKAGE.length))}.proto`);
    }
    return fromTop(name);
  }

  /** The well-known type that has the same fields as a wrapper, and is printed in its place. */
  standIn(name: string): string | undefined {
    const { shape, source, fields, reserved } = this.layout.messages.get(name) as MessageLayout;
    if (name === this.layout.root || shape !== 'wrapper' || reserved?.length) return undefined;
    const [{ label, type, mapKey }] = fields;
    if (type.kind === 'any' && label === 'repeated') return `${PACKAGE}ListValue`;
    if (type.kind === 'any' && label === 'map' && !mapKey) return `${PACKAGE}Struct`;
    if (source.kind !== 'scalar' || type.kind !== 'scalar') return undefined;
    const [wrapper] = [...WRAPPERS].find(([, scalar]) => scalar === type.proto) ?? [];
    return wrapper && PACKAGE + wrapper;
  }

  private ofEnum(definition: ProtoEnum): string {
    const named = this.enums.get(definition.name) ?? this.nameEnum(definition);
    this.enums.set(definition.name, named);
    return fromTop(named.holder ? `${named.holder}.${named.name}` : named.name);
  }

  private nameEnum(definition: ProtoEnum): NamedEnum {
    const name = this.scope.claim(messageName(definition.name));
    const labels = definition.values.map((value) => value.name);
    if (labels.some((label) => this.scope.has(label))) {
      return { definition, holder: name, name: new NameScope(labels).claim('Enum') };
    }
    for (const label of labels) this.scope.claim(label);
    return { definition, name };
  }
}

/** Within a message, the entries of its maps could hide a type of such a name. */
const fromTop = (name: string): string => (/^\w*Entry\b/.test(name) ? `.${name}` : name);
