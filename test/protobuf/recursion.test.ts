import { expect, test } from 'vitest';
import { codec } from '../../src/index.js';

const node = { type: 'object', required: ['next'], properties: { next: { $ref: '#' } } };

test.each([
  ['nullable', { ...node, type: ['object', 'null'] }, { next: { next: { next: null } } }],
  ['list', { type: 'array', items: node }, [{ next: [{ next: [{ next: [] }] }] }]],
  ['map', { type: 'object', additionalProperties: node }, { a: { next: { b: { next: { c: { next: {} } } } } } }],
])('a named %s may hold itself through a record without a name', (_, schema, value) => {
  const wire = codec('protobuf', schema);
  expect(wire.decode(wire.encode(value))).toEqual(value);
});
