import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readElements } from '../../src/index.js';
import { load } from '../binding/helpers.js';
import { assertAsWhole, inChunks } from './helpers.js';

const constraint = (kind: string, name: string, selector: string, field: string, refer = '') =>
  `<xs:${kind} name="${name}" ${refer && `refer="${refer}"`}><xs:selector xpath="${selector}"/><xs:field xpath="${field}"/></xs:${kind}>`;

const schema = await load(`
  <xs:element name="r">
    <xs:complexType><xs:sequence>
      <xs:element name="group" maxOccurs="unbounded">
        <xs:complexType><xs:sequence>
          <xs:element name="name" type="xs:int"/>
          <xs:element name="item" minOccurs="0" maxOccurs="unbounded"><xs:complexType>
            <xs:sequence><xs:element name="mark" type="xs:int" minOccurs="0"/></xs:sequence>
            <xs:attribute name="key" type="xs:int"/><xs:attribute name="local" type="xs:int"/>
            <xs:attribute name="see" type="xs:int"/><xs:attribute name="in" type="xs:int"/>
            <xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREF"/>
          </xs:complexType></xs:element>
        </xs:sequence></xs:complexType>
        ${constraint('unique', 'local', 'item', '@local')}
        ${constraint('unique', 'self', '.', 'item/mark')}
      </xs:element>
    </xs:sequence></xs:complexType>
    ${constraint('keyref', 'see', './/item', '@see', 'key')}
    ${constraint('unique', 'key', 'group/item', '@key')}
    ${constraint('key', 'name', 'group', 'name')}
    ${constraint('keyref', 'in', 'group/item', '@in', 'local')}
  </xs:element>`);

test('keys, references and IDs are checked across elements as they are without a stream', async () => {
  const small = fc.integer({ min: 1, max: 4 });
  const attribute = fc.tuple(fc.constantFrom('key', 'local', 'see', 'in', 'id', 'to', 'mark'), small);
  const item = attribute.map(([name, n]) =>
    name === 'mark' ? `<item><mark>${n}</mark></item>` : `<item ${name}="${/^(id|to)$/.test(name) ? 'n' : ''}${n}"/>`,
  );
  const group = fc
    .tuple(small, fc.array(item, { maxLength: 5 }))
    .map(([name, items]) => `<group><name>${name}</name>\n${items.join('\n')}</group>`);
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(group, { minLength: 1, maxLength: 3 }), async (groups) => {
      const errors = await assertAsWhole(schema, 'item', `<r>${groups.join('\n')}</r>`, 9);
      for (const error of errors) outcomes.add(/constraint \w+|ID/.exec(error)[0]);
      if (errors.length === 0) outcomes.add('valid');
    }),
    { seed: 9, numRuns: 400 },
  );
  expect(outcomes.size).toBe(8);
});

test('a repeated key stops the stream at the element that repeats it', async () => {
  const xml = '<r><group><name>1</name><item key="1"/><item key="2"/>\n<item key="01"/><item key="3"/></group></r>';
  const keys = [];
  const reading = async () => {
    for await (const { key } of readElements(inChunks(xml, 5), schema, { element: 'item' })) keys.push(key);
  };
  await expect(reading()).rejects.toMatchObject({ code: 'invalid', path: 'r.group[0].item[2]', line: 2 });
  expect(keys).toEqual([1, 2]);
});
