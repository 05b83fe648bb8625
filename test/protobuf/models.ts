import { defineSchema } from '../../rosetta/model/schema.js';
import { codec, RosettaError } from '../../src/index.js';

export const scalar = (kind, more = {}) => ({ kind: 'scalar', scalar: kind, ...more });
export const ranged = (kind, min, max) => scalar(kind, { facets: { minInclusive: `${min}`, maxInclusive: `${max}` } });
export const string = scalar('string');
export const boolean = scalar('boolean');
export const double = scalar('double');
export const int32 = ranged('int', -(2 ** 31), 2 ** 31 - 1);
export const int64 = ranged('bigint', -(2n ** 63n), 2n ** 63n - 1n);
export const uint64 = ranged('bigint', 0n, 2n ** 64n - 1n);

export const ref = (name) => ({ kind: 'ref', name });
export const list = (item) => ({ kind: 'list', item });
export const map = (value) => ({ kind: 'map', value });
export const nullable = (type) => ({ kind: 'nullable', type });
export const tuple = (...items) => ({ kind: 'tuple', items });
export const union = (...members) => ({ kind: 'union', members });

/** A name that ends in `?` is optional, and `name=3` has that number. */
export const fields = (types) =>
  Object.entries(types).map(([spelling, type]) => {
    const [, name, mark, number] = /^(.*?)(\?)?(?:=(\d+))?$/s.exec(spelling);
    return { name, type, ...(mark && { optional: true }), ...(number && { proto: { number: Number(number) } }) };
  });
export const record = (types, more = {}) => ({ kind: 'record', fields: fields(types), ...more });
export const choice = (types, more = {}) => ({ kind: 'choice', options: fields(types), ...more });
export const model = (root, types = {}) => ({ root, types });

export const fromHex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const toHex = (bytes) =>
  Buffer.from(bytes)
    .toString('hex')
    .replace(/..(?!$)/g, '$& ');

export const wireOf = (whole, options) => codec('protobuf', defineSchema(whole), options);

/** The RosettaError that an action throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof RosettaError) return error;
    throw error;
  }
  throw new Error('expected a RosettaError');
}
