import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complex, el, load } from './support.js';

const NAMES = ['a', 'b', 'c'];
const bounds = fc.constantFrom(
  [1, 1],
  [1, 1],
  [1, 1],
  [0, 1],
  [0, 0],
  [2, 2],
  [2, 3],
  [0, 'unbounded'],
  [1, 'unbounded'],
);
const withBounds = (shape) => fc.tuple(shape, bounds).map(([rest, [min, max]]) => ({ ...rest, min, max }));
const leaf = withBounds(fc.constantFrom(...NAMES).map((name) => ({ element: { name } })));
const groupOf = (item) =>
  withBounds(fc.record({ kind: fc.constantFrom('sequence', 'choice'), items: fc.array(item, { maxLength: 3 }) }));
const models = groupOf(fc.oneof(leaf, groupOf(fc.oneof(leaf, groupOf(leaf)))));

function toXsd({ kind, items, element, min, max }) {
  const occurs = `minOccurs="${min}" maxOccurs="${max}"`;
  return element ? el(element.name, occurs) : `<xs:${kind} ${occurs}>${items.map(toXsd).join('')}</xs:${kind}>`;
}

const LONGEST = 4;
const joined = (heads, tails) =>
  new Set([...heads].flatMap((head) => [...tails].map((tail) => head + tail)).filter((word) => word.length <= LONGEST));

/** The short sequences of children that a particle matches. */
function language({ kind, items, element, min = 1, max = 1 }) {
  const parts = items?.filter((item) => item.max !== 0).map(language) ?? [[element.name]];
  const once = kind === 'choice' ? parts.flatMap((part) => [...part]) : parts.reduce(joined, ['']);
  const words = new Set<string>();
  let repeated = new Set(['']);
  for (let count = 0; count <= (max === 'unbounded' ? min + LONGEST : max); count++) {
    if (count >= min) for (const word of repeated) words.add(word);
    repeated = joined(repeated, once);
  }
  return words;
}

test('the fields of any content model hold each valid document, in its order', async () => {
  const property = fc.asyncProperty(models, async (original) => {
    const { types } = await load(complex('T', toXsd(original)));
    const { fields, content = { kind: 'sequence', items: [] } } = types.T;
    const words = language(original);
    expect(language(content)).toEqual(words);

    for (const word of words) {
      const held = fields.map(({ name, type, optional, xml }) => {
        const names = xml.role === 'ordered' ? types[type.item.name].options.map((option) => option.name) : [name];
        const children = [...word].filter((child) => names.includes(child));
        const isList = type.kind === 'list';
        expect(children.length).toBeGreaterThanOrEqual(isList ? (type.facets?.minLength ?? 0) : optional ? 0 : 1);
        expect(children.length).toBeLessThanOrEqual(isList ? (type.facets?.maxLength ?? LONGEST) : 1);
        return children.join('');
      });
      expect(held.join('')).toBe(word);
    }
  });
  await fc.assert(property, { seed: 20, numRuns: 400 });
});
