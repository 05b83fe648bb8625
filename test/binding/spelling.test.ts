import { describe, expect, it } from 'vitest';
import { assertBinds, load, loadRoot, toXml, XSI } from './helpers.js';

const child = (attributes: string) => `<xs:sequence><xs:element name="e" ${attributes}/></xs:sequence>`;
const list = (item: string) => `<xs:simpleType><xs:list itemType="xs:${item}"/></xs:simpleType>`;

describe('a value whose plainest text would be read as something else', () => {
  it('is written as a space, where an empty element would take its default', async () => {
    assertBinds(await loadRoot(child('type="xs:token" default="x"')), '<r><e> </e></r>', { e: '' });
    const schema = await load(`<xs:element name="r" default="1">${list('int')}</xs:element>`);
    assertBinds(schema, '<r> </r>', { r: [] });
  });

  it('is spelt so that an earlier list in a union does not claim it', async () => {
    const union = `<xs:simpleType><xs:union>${list('integer')}${list('double')}</xs:union></xs:simpleType>`;
    const schema = await load(`<xs:element name="r">${union}</xs:element>`);
    assertBinds(schema, '<r>1.0 2</r>', { r: [1, 2] });
    expect(toXml(schema, { r: [1n, 2n] })).toBe('<r>1 2</r>');
  });
});

describe('a QName that only xsi:type makes one', () => {
  it('keeps the namespace of its prefix', async () => {
    const schema = await loadRoot(child('type="xs:anySimpleType"'));
    assertBinds(schema, `<r ${XSI} xmlns:p="urn:p"><e xsi:type="xs:QName">p:a</e></r>`, {
      e: 'p:a',
      $types: { e: 'xs:QName', 'e/@xmlns:p': 'urn:p' },
    });
    assertBinds(schema, `<r ${XSI} xmlns:p="urn:p"><e xsi:type="xs:string">p:a</e></r>`, {
      e: 'p:a',
      $types: { e: 'xs:string' },
    });
  });

  it('keeps a default namespace, or the lack of one', async () => {
    const schema = await load('<xs:element name="r" type="xs:anySimpleType"/>', 'targetNamespace="urn:t"');
    for (const namespace of ['urn:t', 'urn:p', '']) {
      assertBinds(schema, `<t:r ${XSI} xmlns:t="urn:t" xmlns="${namespace}" xsi:type="xs:QName">a</t:r>`, {
        r: 'a',
        $types: { r: 'xs:QName', 'r/@xmlns': namespace },
      });
    }
  });

  it('keeps the default namespace in a list inside xs:anyType', async () => {
    const names = '<xs:simpleType name="Names"><xs:list itemType="xs:QName"/></xs:simpleType>';
    const schema = await load(`<xs:element name="r"/>${names}`, 'targetNamespace="urn:t"');
    assertBinds(schema, `<t:r ${XSI} xmlns:t="urn:t" xmlns="urn:p" xsi:type="t:Names">a b</t:r>`, {
      r: { $type: 'Names', namespaces: { '': 'urn:p' }, value: 'a b' },
    });
  });

  it('keeps it in an attribute that the type adds', async () => {
    const schema = await loadRoot(
      child('type="xs:int"'),
      `<xs:complexType name="Measure"><xs:simpleContent><xs:extension base="xs:int">
        <xs:attribute name="unit" type="xs:QName"/></xs:extension></xs:simpleContent></xs:complexType>`,
    );
    assertBinds(schema, `<r ${XSI} xmlns:p="urn:p"><e xsi:type="Measure" unit="p:m">1</e></r>`, {
      e: 1,
      $types: { e: 'Measure', 'e/@unit': 'p:m', 'e/@xmlns:p': 'urn:p' },
    });
  });
});
