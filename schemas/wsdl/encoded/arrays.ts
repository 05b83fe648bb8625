import { isEncodingNamespace } from '../../../rosetta/engines/xml/encoded/encodings.js';
import { invalid, malformed, quote, unsupported } from '../../../rosetta/fault.js';
import { QName } from '../../../rosetta/values/index.js';
import { expandedName } from '../../../rosetta/xml/names.js';
import type { XmlReader } from '../../../rosetta/xml/reader.js';

/** The sizes that the current element states, one for each dimension. One that it leaves open is undefined. */
export function statedSizes(reader: XmlReader): (number | undefined)[] {
  let sizes: string[] = [];
  for (const { namespace, name, value } of reader.attributes) {
    if (!isEncodingNamespace(namespace)) continue;
    if (name === 'arraySize') sizes = value.trim().split(/\s+/);
    else if (name === 'arrayType')
      sizes = value
        .slice(value.lastIndexOf('[') + 1)
        .trim()
        .slice(0, -1)
        .split(',');
    else if (name === 'offset' && !/^\[0(,0)*\]$/.test(value)) throw unsupported('partial arrays are not supported');
  }
  return sizes.map((size) => {
    if (/^\s*\d+\s*$/.test(size)) return Number(size);
    if (/^\s*\*?\s*$/.test(size)) return undefined;
    throw malformed(`expected the length of an array, found ${quote(size)}`);
  });
}

/** The type of the current array's items, unless they are arrays or it cannot be told. */
export function statedItemType(reader: XmlReader): QName | undefined {
  const stated = reader.attributes.find(
    ({ namespace, name }) => (name === 'arrayType' || name === 'itemType') && isEncodingNamespace(namespace),
  );
  const [, prefix = '', name] = /^(?:([^:[]+):)?([^:[]+)(?:\[[^[]*)?$/.exec(stated?.value.trim() ?? '') ?? [];
  const namespace = reader.resolvePrefix(prefix);
  return name === undefined || namespace === undefined ? undefined : QName.tryParse(expandedName(namespace, name));
}

/** Empty rows take no room in a message, so nothing else bounds their number. */
const MAX_EMPTY_ROWS = 100;

/** Checks the items against the stated sizes, and cuts them into rows where there are several dimensions. */
export function shaped(items: unknown[], stated: readonly (number | undefined)[], dimensions: number): unknown[] {
  if (Math.max(stated.length, 1) !== dimensions) {
    throw invalid(`expected an array of ${dimensions} dimension(s), found one of ${stated.length || 1}`);
  }
  const rowSizes = stated.slice(1).map((size) => size ?? Number.NaN);
  const perRow = product(rowSizes);
  const sizes = [stated[0] ?? items.length / (perRow || 1), ...rowSizes];
  if (product(sizes) !== items.length || !Number.isInteger(sizes[0])) {
    throw malformed(`the array is said to have ${sizes.join(' by ')} items, but has ${items.length}`);
  }
  if (items.length === 0 && product(sizes.slice(0, sizes.indexOf(0))) > MAX_EMPTY_ROWS) {
    throw unsupported(`an array may have at most ${MAX_EMPTY_ROWS} empty rows`);
  }
  return inRows(items, sizes);
}

const product = (sizes: readonly number[]): number => sizes.reduce((total, size) => total * size, 1);

function inRows(items: unknown[], [length, ...rest]: readonly number[]): unknown[] {
  if (rest.length === 0) return items;
  const size = product(rest);
  return Array.from({ length }, (_, row) => inRows(items.slice(row * size, (row + 1) * size), rest));
}

export function flattened(
  rows: readonly unknown[],
  dimensions: number,
): { items: readonly unknown[]; sizes: number[] } {
  const sizes = [rows.length];
  let items = rows;
  while (sizes.length < dimensions) {
    const size = (items[0] as unknown[] | undefined)?.length ?? 0;
    if (items.some((row) => (row as unknown[]).length !== size)) {
      throw unsupported('the rows of an array with several dimensions must all have one length');
    }
    sizes.push(size);
    items = items.flat();
  }
  return { items, sizes };
}
