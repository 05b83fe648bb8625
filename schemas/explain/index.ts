import { layoutOf } from '../../rosetta/engines/protobuf/layout/build.js';
import {
  type FieldLayout,
  type Layout,
  type MessageLayout,
  messageNamed,
} from '../../rosetta/engines/protobuf/layout/layout.js';
import { BUILT_IN_FORMATS, type BuiltInFormat } from '../../rosetta/formats.js';
import type { Model, ResolvedType } from '../../rosetta/model/types.js';
import type { CodecOptions } from '../../rosetta/options.js';
import { type Cell, Prober } from './cells.js';
import { type Place, sectionsOf, typeLabel } from './places.js';

export interface ExplainOptions extends Pick<CodecOptions, 'dialect'> {
  /** By default, all. */
  readonly formats?: readonly BuiltInFormat[];
}

export interface ExplainedField {
  readonly name: string;
  readonly type: string;
  readonly isOptional: boolean;
  readonly formats: Readonly<Record<string, Cell>>;
}

export interface ExplainedType {
  readonly name: string;
  readonly fields: readonly ExplainedField[];
}

/** What each format does with each field. It comes from trying the codecs, and from Protobuf's layout. */
export function explainModel(
  model: Model,
  { formats = BUILT_IN_FORMATS, dialect }: ExplainOptions = {},
): ExplainedType[] {
  const prober = new Prober(model, { dialect });
  const layout = formats.includes('protobuf') ? layoutOf(model) : undefined;
  // Of two messages for one type, the first is the one that is met from the root.
  const messages = new Map<ResolvedType, MessageLayout>(
    [...(layout?.messages.values() ?? [])].reverse().map((message) => [message.source, message]),
  );

  function cellOf(format: BuiltInFormat, owner: ResolvedType, place: Place): Cell {
    const cell = prober.cell(format, place.type, place.field?.name);
    if (format === 'xml' || format === 'soap') return inXml(cell, place);
    return format === 'protobuf' ? inProtobuf(cell, layout as Layout, messages.get(owner), place) : cell;
  }

  return sectionsOf(model).map(({ name, type, places }) => ({
    name,
    fields: places.map((place) => ({
      name: place.label,
      type: typeLabel(model, place.type),
      isOptional: place.field?.optional === true,
      formats: Object.fromEntries(formats.map((format) => [format, cellOf(format, type, place)])),
    })),
  }));
}

const XML_FORMS: Readonly<Record<string, string>> = {
  attribute: 'attribute',
  anyAttribute: 'attribute',
  text: 'text',
  nil: 'xsi:nil',
  types: 'xsi:type',
};

function inXml(cell: Cell, { field }: Place): Cell {
  return { ...cell, form: XML_FORMS[field?.xml?.role ?? ''] ?? (cell.form === 'xsi:nil' ? cell.form : 'element') };
}

function inProtobuf(cell: Cell, layout: Layout, message: MessageLayout | undefined, { key, field }: Place): Cell {
  if (field?.proto?.unknown) return { ...cell, form: 'as read' };
  const outer = typeof key === 'number' ? message?.fields[key] : message?.fields.find((one) => one.key === key);
  // The members of a union that is written as one scalar have no fields.
  if (!outer) return { ...cell, form: 'as the union' };
  const wrappers = new Set<string>();
  let inner: FieldLayout = outer;
  while (
    inner.type.kind === 'message' &&
    !wrappers.has(inner.type.name) &&
    messageNamed(layout, inner.type.name).shape === 'wrapper'
  ) {
    wrappers.add(inner.type.name);
    [inner] = messageNamed(layout, inner.type.name).fields;
  }
  const { type } = inner;
  const name = type.kind === 'message' ? 'message' : type.proto.replace('google.protobuf.', '');
  const isText = type.kind === 'scalar' && type.proto === 'string' && type.scalar !== 'string';
  return {
    ...cell,
    form: `${outer.number}:${wrappers.size > 0 ? `{${name}}` : name}`,
    isMapped: isText || wrappers.size > 0,
  };
}
