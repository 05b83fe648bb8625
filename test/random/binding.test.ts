import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codec, loadSchema } from '../../src/index.js';
import { folderWith } from '../support/project.js';

test.each(['xml', 'json'])('%s refuses to write a default that refers to a missing ID', async (format) => {
  const folder = folderWith({
    'a.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="a"><xs:complexType>
      <xs:attribute name="id" type="xs:ID"/><xs:attribute name="see" type="xs:IDREF" default="home"/>
    </xs:complexType></xs:element></xs:schema>`,
  });
  const { encode, decode } = codec(format, await loadSchema(join(folder, 'a.xsd')));
  expect(() => encode({ a: {} })).toThrow('a.see: no element has the ID "home"');
  expect(decode(encode({ a: { id: 'home' } }))).toEqual({ a: { id: 'home' } });
});
