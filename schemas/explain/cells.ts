import { TEXT_TYPE } from '../../rosetta/engines/xml/natural/collections.js';
import { type ContentType, withoutNull } from '../../rosetta/engines/xml/natural/layout.js';
import type { BuiltInFormat } from '../../rosetta/formats.js';
import type { Model, ScalarType, TypeNode, UnionType } from '../../rosetta/model/types.js';
import type { CodecOptions } from '../../rosetta/options.js';
import { entryOf } from '../xsd/collections.js';
import { probe, type Treatment } from './probe.js';
import { ANY_SAMPLES, allowed, KEY_SAMPLES, type Sample, scalarSamples, someValues, standalone } from './samples.js';
import { ESCAPED, MEMBER_TAG, TAG } from './wire-forms.js';

/** One field in one format. */
export interface Cell {
  /** What its values are written as, in the format's own words. */
  readonly form: string;
  /** The format has no type for them, so they are put in another. */
  readonly isMapped: boolean;
  /** The values that are written in another way, or refused. */
  readonly exceptions: readonly Treatment[];
}

type Cells = (format: BuiltInFormat) => Cell;

const FLAG: TypeNode = { kind: 'scalar', scalar: 'boolean' };
const EMPTY_RECORD: TypeNode = { kind: 'record', fields: [] };
const EMPTY_TUPLE: TypeNode = { kind: 'tuple', items: [] };
const NULL: TypeNode = { kind: 'null' };
const VALUES_OF_A_MEMBER = 12;

const isOurOwn = (form: string | undefined): boolean => form === TAG || form === MEMBER_TAG || form === ESCAPED;
const isRefused = ({ isRefusedWhenPlain }: Treatment): boolean => isRefusedWhenPlain;
const distinct = (treatments: readonly Treatment[]): Treatment[] => [
  ...new Map(treatments.map((one) => [JSON.stringify(one), one])).values(),
];

/** Finds out what the codecs do with each type, by trying them. */
export class Prober {
  private readonly known = new Map<string, Cells>();

  constructor(
    private readonly model: Model,
    private readonly options: CodecOptions,
  ) {}

  /** For a list or a map, the cell is that of its items. */
  cell(format: BuiltInFormat, node: TypeNode, name: string | undefined): Cell {
    const { type, isNillable } = withoutNull(this.model, node);
    const own =
      type.kind === 'list' || type.kind === 'map'
        ? this.itemCell(format, type.kind === 'list' ? type.item : type.value)
        : this.cellsOf(type)(format);
    const keyType =
      type.kind === 'map' ? (type.key ?? TEXT_TYPE) : type.kind === 'record' && type.rest ? TEXT_TYPE : undefined;
    const others = [
      ...(isNillable ? this.try(format, NULL, [{ label: 'null', value: null }]) : []),
      ...(keyType ? this.keys(format, keyType) : []),
      ...(name === undefined || /^\w+$/.test(name) ? [] : this.name(format, name)),
    ];
    return { ...own, exceptions: distinct([...own.exceptions, ...others.filter(isRefused)]) };
  }

  /** A list that holds only itself would have no end. */
  private itemCell(format: BuiltInFormat, item: TypeNode): Cell {
    const { type } = withoutNull(this.model, item);
    const isNested = item.kind !== type.kind && (type.kind === 'list' || type.kind === 'map');
    return isNested ? this.cellsOf(type)(format) : this.cell(format, item, undefined);
  }

  private cellsOf(type: ContentType): Cells {
    const isLeaf = type.kind === 'scalar' || type.kind === 'union';
    return entryOf(this.known, isLeaf ? JSON.stringify({ ...type, doc: undefined }) : type.kind, () => {
      const cells = new Map<BuiltInFormat, Cell>();
      const compute = this.compile(type);
      return (format) => entryOf(cells, format, () => compute(format));
    });
  }

  private compile(type: ContentType): Cells {
    switch (type.kind) {
      case 'scalar':
        return this.leaf(type, scalarSamples(this.model, type), type.scalar === 'string');
      case 'null':
        return this.leaf(type, [{ label: 'null', value: null }], false);
      case 'any':
        return (format) => ({
          form: 'any',
          isMapped: false,
          exceptions: this.try(format, type, ANY_SAMPLES).filter(isRefused),
        });
      case 'union':
        return this.union(type);
      case 'list':
      case 'tuple':
        return this.leaf(EMPTY_TUPLE, [{ label: 'arrays', value: [] }], false);
      default:
        return this.leaf(EMPTY_RECORD, [{ label: 'objects', value: {} }], false);
    }
  }

  private leaf(type: TypeNode, samples: readonly Sample[], isText: boolean): Cells {
    return (format) => {
      const treatments = this.try(format, type, samples);
      const form = treatments[0]?.form ?? 'nothing';
      const isMapped = isOurOwn(form) || (!isText && (form === 'string' || form === 'str'));
      return { form, isMapped, exceptions: distinct(treatments.filter((one) => one.form !== form || isRefused(one))) };
    };
  }

  /** The members have rows of their own. What is left is whether the reader can tell them apart. */
  private union(type: UnionType): Cells {
    // In a model from XSD, any other union is text or open content, which never look alike.
    const members = this.model.xml && !type.simple ? [] : type.members;
    const samples = members.flatMap((member) => {
      const content = withoutNull(this.model, member).type;
      const values = content.kind === 'scalar' ? scalarSamples(this.model, content).map(({ value }) => value) : [];
      return [...values, ...this.lookalikes(type, content), ...someValues(this.model, member, VALUES_OF_A_MEMBER)];
    });
    const labelled = samples.map((value) => ({ label: 'values that look like an earlier member', value }));
    return (format) => {
      const isXml = format === 'xml' || format === 'soap';
      const isClash = ({ form }: Treatment): boolean =>
        form === MEMBER_TAG || (isXml && type.simple === true && form === undefined);
      return {
        form: 'any member',
        isMapped: false,
        exceptions: distinct(this.try(format, type, labelled).filter(isClash)),
      };
    };
  }

  /** The texts of the other members' values, as far as a string member allows them. */
  private lookalikes({ members }: UnionType, member: ContentType): unknown[] {
    if (member.kind !== 'scalar' || member.scalar !== 'string') return [];
    const others = members
      .map((other) => withoutNull(this.model, other).type)
      .filter((other) => other.kind === 'scalar');
    const texts = others.flatMap((other) =>
      scalarSamples(this.model, other).map(({ label, value }) => ({
        label,
        value: value instanceof Date ? value.toISOString() : String(value),
      })),
    );
    return allowed(this.model, member, texts).map(({ value }) => value);
  }

  private keys(format: BuiltInFormat, key: ScalarType): Treatment[] {
    const samples = allowed(this.model, key, KEY_SAMPLES).map(({ label, value }) => ({
      label,
      value: { [value as string]: true },
    }));
    return this.try(format, { kind: 'map', value: FLAG }, samples);
  }

  private name(format: BuiltInFormat, name: string): Treatment[] {
    const record: TypeNode = { kind: 'record', fields: [{ name, type: FLAG }] };
    return this.try(format, record, [{ label: 'objects with a property of this name', value: { [name]: true } }]);
  }

  private try(format: BuiltInFormat, root: TypeNode, samples: readonly Sample[]): Treatment[] {
    return probe(format, standalone(this.model, root), samples, this.options);
  }
}
