import { BUILT_IN_FORMATS, type BuiltInFormat } from '../../rosetta/formats.js';

export type Formats = readonly (BuiltInFormat | 'record')[];

export const ALL: Formats = BUILT_IN_FORMATS;
export const WITH_RECORD: Formats = [...ALL, 'record'];
export const XML: Formats = ['xml', 'soap'];
export const PROTOBUF: Formats = ['protobuf'];
export const TREES: Formats = ['json', 'msgpack', 'xmlrpc'];
export const NONE: Formats = [];

export const except = (formats: Formats, others: Formats): Formats =>
  formats.filter((format) => !others.includes(format));

export interface Change {
  /** The type or field, by its name in the new schema where it has one. */
  readonly path: string;
  readonly description: string;
  /** The formats in which the new schema may refuse or misread what the old one writes. */
  readonly breaksOldWriters: Formats;
  /** The formats in which the old schema may refuse or misread what the new one writes. */
  readonly breaksOldReaders: Formats;
  /** It counts as breaking because it could not be shown to be harmless. */
  readonly isUndecided: boolean;
}

/** The old and the new form of something. */
export type Versions<Item> = readonly [old: Item, now: Item];

/** The formats that break when data goes from a writer's form of something to a reader's. */
export type Rule<Item> = (writer: Item, reader: Item) => Formats;

export const mapBoth = <Item, Result>(
  [old, now]: Versions<Item>,
  map: (item: Item, side: 0 | 1) => Result,
): Versions<Result> => [map(old, 0), map(now, 1)];

export const isSame = ([old, now]: Versions<unknown>): boolean =>
  old === now || JSON.stringify(old) === JSON.stringify(now);

/** Such as `maxLength 35 -> 70`, `maxLength 35 added` or `maxLength 35 removed`. */
export function transition(noun: string, [old, now]: Versions<string | number | undefined>): string {
  if (old === undefined) return `${noun} ${now} added`;
  return now === undefined ? `${noun} ${old} removed` : `${noun} ${old} -> ${now}`;
}

/** Each key of either version, the new one's first, with what each version has for it. */
export function paired<Key, Item>(
  versions: Versions<Iterable<Item>>,
  keyOf: (item: Item) => Key,
): [Key, Versions<Item | undefined>][] {
  const [old, now] = mapBoth(versions, (items) => new Map([...items].map((item) => [keyOf(item), item])));
  return [...new Set([...now.keys(), ...old.keys()])].map((key) => [key, [old.get(key), now.get(key)]]);
}

export const isInBoth = <Item>(versions: Versions<Item | undefined>): versions is Versions<Item> =>
  versions[0] !== undefined && versions[1] !== undefined;
