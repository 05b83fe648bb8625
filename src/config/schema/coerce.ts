import type { ErrorObject } from 'ajv';
import type { Entry } from '../entry.js';
import { put } from '../source/origin.js';

const NUMBER = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i;

export const splitList = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '');

/** Replaces a value by what its spelling means as the type that the schema wants. It says whether there is one. */
export function coerce({ origin, parent, key }: Entry, { keyword, params }: ErrorObject): boolean {
  if (origin?.text === undefined || !parent) return false;
  const { text, isAttribute = false } = origin;
  let candidates: unknown[] = [];
  if (keyword === 'type') candidates = [params.type].flat().map((type: string) => readAs(type, text, isAttribute));
  if (keyword === 'enum' || keyword === 'const') {
    candidates = (params.allowedValues ?? [params.allowedValue]).filter((value: unknown) => String(value) === text);
  }
  const value = candidates.find((candidate) => candidate !== undefined);
  if (value === undefined) return false;
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) put(value, index, { value: item, origin });
  }
  put(parent.value as object, key, { value, origin });
  return true;
}

function readAs(type: string, text: string, isAttribute: boolean): unknown {
  const word = text.trim().toLowerCase();
  if (type === 'string') return text;
  if (type === 'number' || type === 'integer') return NUMBER.test(word) ? Number(word) : undefined;
  if (type === 'boolean') return word === 'true' || word === 'false' ? word === 'true' : undefined;
  return type === 'array' && isAttribute ? splitList(text) : undefined;
}
