import { expect, it } from 'vitest';
import { element, loadText, messagesOf, sequence, typed, wrapper, wsdlText } from './support.js';

const good = wrapper('good', '<xs:element name="n" type="xs:int"/>');
const withOther = (types: string, parts = element('other'), schemas = '') =>
  loadText(wsdlText({ good: [element('good')], other: [parts] }, { types: good + types, schemas }));

it.each([
  ['a missing element', '', /the element \{urn:test\}other is not defined \(test.wsdl:\d+\)/],
  [
    'a type missing further down',
    `${wrapper('other', '<xs:element name="a" type="t:A"/>')}<xs:complexType name="A">${sequence('<xs:element name="b" type="t:B"/>')}</xs:complexType>`,
    /the type \{urn:test\}B is not defined/,
  ],
  [
    'a namespace that is not fetched',
    '<xs:import namespace="urn:far" schemaLocation="http://127.0.0.1:1/far.xsd"/><xs:element name="other" type="f:T" xmlns:f="urn:far"/>',
    /far.xsd was not fetched/,
  ],
  ['bad syntax', wrapper('other', '<xs:element name="a" maxOccurs="many"/>'), /maxOccurs/],
  [
    'a type that is its own base',
    '<xs:element name="other" type="t:A"/><xs:simpleType name="A"><xs:restriction base="t:A"/></xs:simpleType>',
    /in terms of itself/,
  ],
])('confines %s to its operation', async (_, types, reason) => {
  const wsdl = await withOther(types);
  expect(wsdl.unusable).toEqual({ other: expect.stringMatching(reason) });
  expect(() => messagesOf(wsdl, 'other')).toThrow(reason);
  expect(messagesOf(wsdl, 'good').read('<t:good><t:n>1</t:n></t:good>')).toEqual({ n: 1 });
});

it('leaves an optional element of a missing type open, and says so', async () => {
  const wsdl = await withOther(
    wrapper('other', '<xs:element name="a" type="t:Gone" minOccurs="0"/><xs:element ref="t:gone" minOccurs="0"/>'),
  );
  expect(wsdl.warnings).toEqual([
    expect.stringContaining('Gone is not defined'),
    expect.stringContaining('gone is not defined'),
  ]);
  expect(messagesOf(wsdl, 'other').read('<t:other><t:a>x</t:a><t:gone/></t:other>')).toMatchObject({
    a: 'x',
    any: { name: 'gone' },
  });
});

it('drops a facet or a default that is wrong, and keeps the type', async () => {
  const wsdl = await withOther(
    `${wrapper('other', '<xs:element name="a" type="t:Code"/><xs:element name="b" type="xs:int" default=""/>')}
    <xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:pattern value="(?i)[a"/><xs:totalDigits value="2"/><xs:maxLength value="2"/></xs:restriction></xs:simpleType>`,
  );
  expect(wsdl.unusable).toEqual({});
  expect(wsdl.warnings).toHaveLength(3);
  expect(() => messagesOf(wsdl, 'other').write({ a: 'abc', b: 1 })).toThrow(/^a: expected at most 2/);
});

it("reads .NET's DataSet and guid", async () => {
  const wsdl = await withOther(
    wrapper(
      'other',
      `<xs:element name="id" type="ms:guid" xmlns:ms="http://microsoft.com/wsdl/types/"/>${wrapper('set', '<xs:element ref="xs:schema"/><xs:any/>')}`,
    ),
  );
  const { read, write } = messagesOf(wsdl, 'other');
  const id = '0f8fad5b-d9cb-469f-a165-70867728950e';
  const value = read(
    `<t:other><t:id>${id}</t:id><t:set><xs:schema id="S"/><d:diffgram xmlns:d="urn:d"><row>1</row></d:diffgram></t:set></t:other>`,
  );
  expect(value).toMatchObject({ id, set: { any: [{ name: 'schema' }, { name: 'diffgram' }] } });
  expect(read(write(value))).toEqual(value);
});

it('lets inline schemas use each other without imports, and takes the first of two definitions', async () => {
  const schema = (type) =>
    `<xs:schema targetNamespace="urn:b"><xs:simpleType name="Zip"><xs:restriction base="${type}"/></xs:simpleType></xs:schema>`;
  const wsdl = await withOther(
    '<xs:element name="other" type="b:Zip" xmlns:b="urn:b"/>',
    element('other'),
    schema('xs:int') + schema('xs:string'),
  );
  expect(messagesOf(wsdl, 'other').read('<t:other>0042</t:other>')).toBe(42);
});

it('understands lost prefixes, misplaced attributes and a repeating xs:all', async () => {
  const wsdl = await withOther(
    '<xs:element name="other" type="List" minOccurs="0"/><xs:complexType name="List"><xs:all><xs:element name="i" type="int" maxOccurs="unbounded"/></xs:all></xs:complexType>',
  );
  expect(messagesOf(wsdl, 'other').read('<t:other><t:i>1</t:i><t:i>2</t:i></t:other>')).toEqual({ i: [1, 2] });
});

it("knows the types that PHP's generators make up, and XSD's drafts", async () => {
  const parts = `${typed('a', 'xs:Array')}${typed('s', 'xs:struct')}<part name="o" type="old:int" xmlns:old="http://www.w3.org/1999/XMLSchema"/>`;
  const { read, write } = messagesOf(
    await loadText(wsdlText({ php: [parts] }, { style: 'rpc', use: 'encoded' })),
    'php',
  );
  const value = { a: [1, 'x'], s: { n: 1 }, o: 3 };
  expect(read(write(value))).toEqual(value);
});

it('keeps both overloads of an operation', async () => {
  const text = wsdlText({ find: [typed('id', 'xs:int')], find2: [typed('name', 'xs:string')] }, { style: 'rpc' });
  const wsdl = await loadText(text.replaceAll('operation name="find2"', 'operation name="find"'));
  expect(messagesOf(wsdl, 'find_2').read('<t:find><name>a</name></t:find>')).toEqual({ name: 'a' });
  expect(messagesOf(wsdl, 'find').read('<t:find><id>1</id></t:find>')).toEqual({ id: 1 });
});

it("knows Axis's type for an XML element", async () => {
  const wsdl = await loadText(wsdlText({ get: [typed('xml', 'apache:Element')] }, { style: 'rpc' }));
  const value = messagesOf(wsdl, 'get').read('<t:get><xml><a>1</a></xml></t:get>');
  expect(value).toEqual({ xml: { any: { name: 'a', children: ['1'] } } });
});
