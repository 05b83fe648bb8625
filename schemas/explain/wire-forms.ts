import { codecFor } from '../../rosetta/codec.js';
import * as codes from '../../rosetta/engines/msgpack/codes.js';
import type { BuiltInFormat } from '../../rosetta/formats.js';
import { isTag } from '../../rosetta/rollout/tag.js';

export const TAG = 'tag';
export const MEMBER_TAG = 'member tag';
export const ESCAPED = 'escaped text';

/** The first byte of each family of MessagePack's types, in order. */
const MSGPACK_FAMILIES: readonly (readonly [number, string])[] = [
  [0, 'int'],
  [codes.FIXMAP, 'map'],
  [codes.FIXARRAY, 'array'],
  [codes.FIXSTR, 'str'],
  [codes.NIL, 'nil'],
  [codes.FALSE, 'bool'],
  [codes.BIN8, 'bin'],
  [codes.EXT8, 'timestamp'],
  [codes.FLOAT32, 'float'],
  [codes.UINT8, 'int'],
  [codes.FIXEXT1, 'timestamp'],
  [codes.STR8, 'str'],
  [codes.ARRAY16, 'array'],
  [codes.MAP16, 'map'],
  [codes.NEGATIVE_FIXINT, 'int'],
];

/** What the outermost value of a payload is, in the format's own words. Protobuf's bytes do not say. */
export function wireForm(format: BuiltInFormat, bytes: Uint8Array): string {
  const text = Buffer.from(bytes).toString();
  if (format === 'protobuf') return text.includes('$rt') ? TAG : 'field';
  if (format === 'xml' || format === 'soap') return xmlForm(text);
  const tree = text.includes('$rt') ? codecFor(format, undefined, { plain: true }).decode(bytes) : undefined;
  if (isTag(tree)) return tree.$rt === 'member' ? MEMBER_TAG : TAG;
  if (format === 'msgpack') return (MSGPACK_FAMILIES.findLast(([first]) => first <= bytes[0]) as [number, string])[1];
  if (format === 'xmlrpc') return /<value><([^\s/>]+)/.exec(text)?.[1] ?? 'string';
  const value: unknown = JSON.parse(text);
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
}

function xmlForm(text: string): string {
  if (text.includes(':escaped=')) return ESCAPED;
  if (text.includes('$rt<') && text.includes(':type=')) return TAG;
  return /<value [^>]*:nil=/.test(text) ? 'xsi:nil' : 'text';
}
