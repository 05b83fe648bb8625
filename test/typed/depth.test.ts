import { describe, expect, it } from 'vitest';
import { codec, Type } from '../../src/index.js';
import { errorOf, loadRoot } from '../binding/helpers.js';

/** The least limit under which the work succeeds. */
function depthNeeded(work) {
  for (let maxDepth = 0; ; maxDepth++) {
    try {
      work({ limits: { maxDepth }, dialect: 'standard' });
      return maxDepth;
    } catch (error) {
      if (error.code !== 'limit') throw error;
    }
  }
}

function expectSameLimit(format, schema, value) {
  const bytes = codec(format, schema, { dialect: 'standard' }).encode(value);
  expect(depthNeeded((options) => codec(format, schema, options).encode(value))).toBe(
    depthNeeded((options) => codec(format, schema, options).decode(bytes)),
  );
}

describe('a sender is refused at the depth at which the receiver would refuse', () => {
  describe.each(['json', 'msgpack', 'xmlrpc'])('in %s', (format) => {
    it.each([
      ['an untyped value', Type.Any(), [[new Map([[1, 2n]])]]],
      ['a member tag', Type.Union([Type.String(), Type.Int64()]), 5n],
      ['an entries tag', Type.Record(Type.String(), Type.Array(Type.Number())), { $rt: [1] }],
      ['a string tag', Type.String(), '\ud800'],
      ['a null tag', Type.Null(), null],
    ])('for %s', (_, type, a) => expectSameLimit(format, Type.Object({ a: type }), { a }));
  });

  it.each(['xml', 'soap'])('in %s, for the value of a root element', async (format) => {
    const schema = await loadRoot('<xs:sequence><xs:element name="a" type="xs:int"/></xs:sequence>');
    expectSameLimit(format, schema, { a: 1 });
  });

  it('and is told the field', () => {
    const wire = codec('json', Type.Object({ a: Type.Array(Type.Any()) }), { limits: { maxDepth: 3 } });
    expect(errorOf(() => wire.encode({ a: [0, { b: 1n }] }))).toMatchObject({ code: 'limit', path: 'a[1].b' });
  });
});
