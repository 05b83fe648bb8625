import { afterEach, expect, it, vi } from 'vitest';
import { DateTime } from '../../src/index.js';
import { element, loadText, NAMESPACES, sequence, wrapper, wsdlText } from '../wsdl/support.js';
import { canned, clientOf, envelope } from './support.js';

const ANIMALS = `
  <xs:complexType name="Animal"><xs:sequence/></xs:complexType>
  <xs:complexType name="Dog"><xs:complexContent><xs:extension base="t:Animal">
    ${sequence('<xs:element name="breed" type="xs:string"/>')}
  </xs:extension></xs:complexContent></xs:complexType>`;
const ADDRESSES = `<xs:schema targetNamespace="urn:b" elementFormDefault="qualified">
  <xs:complexType name="Address">${sequence('<xs:element name="zip" type="xs:string"/>')}</xs:complexType></xs:schema>`;
const NILLABLE = '<xs:element name="n" type="xs:string" minOccurs="0" nillable="true"/>';
const INSTANT = '<xs:element name="t" type="xs:dateTime"/>';
const ZONELESS = { t: new DateTime('2025-03-30T02:30:00') };

afterEach(() => vi.unstubAllEnvs());

// A wrapper's content, its XML in a reply, the value of that, and what a request with the value must hold.
it.each([
  ['one item', '<xs:element ref="t:tag" maxOccurs="5"/>', '<t:tag>a</t:tag>', { tag: ['a'] }, /tag>a</],
  [
    'a long',
    '<xs:element name="id" type="xs:long"/>',
    '<t:id>9007199254740993</t:id>',
    { id: 9007199254740993n },
    /id>9007199254740993</,
  ],
  [
    "the schema's order",
    '<xs:element name="from" type="xs:int"/><xs:element name="to" type="xs:int"/>',
    '<t:from>1</t:from><t:to>2</t:to>',
    { to: 2, from: 1 },
    /from>1<.*to>2</,
  ],
  ['an absent element', NILLABLE, '', {}, /<r xmlns="urn:test"\/>/],
  ['a nil element', NILLABLE, '<t:n xsi:nil="true"/>', { n: null }, /<n [^>]*xsi:nil="true"\/>/],
  ['an empty element', NILLABLE, '<t:n/>', { n: '' }, /<n\/>/],
  [
    'a subtype',
    '<xs:element name="pet" type="t:Animal"/>',
    '<t:pet xsi:type="t:Dog"><t:breed>pug</t:breed></t:pet>',
    { pet: { $type: 'Dog', breed: 'pug' } },
    /xmlns:t="urn:test".*xsi:type="t:Dog"/,
  ],
  [
    "another schema's children",
    '<xs:element name="ship" type="a:Address" xmlns:a="urn:b"/>',
    '<t:ship><zip xmlns="urn:b">1</zip></t:ship>',
    { ship: { zip: '1' } },
    /<ship><(\w+:)?zip xmlns(:\w+)?="urn:b">1</,
  ],
  ['no zone, in Berlin', INSTANT, '<t:t>2025-03-30T02:30:00</t:t>', ZONELESS, />2025-03-30T02:30:00</, 'Europe/Berlin'],
  ['no zone, in Tokyo', INSTANT, '<t:t>2025-03-30T02:30:00</t:t>', ZONELESS, />2025-03-30T02:30:00</, 'Asia/Tokyo'],
])('gets right, in a call, what other clients get wrong: %s', async (_, content, xml, value, sent, zone = 'UTC') => {
  vi.stubEnv('TZ', zone);
  const types = `<xs:element name="tag" type="xs:string"/>${ANIMALS}${wrapper('r', content)}`;
  const wsdl = await loadText(wsdlText({ echo: [element('r'), element('r')] }, { types, schemas: ADDRESSES }));
  const { url, requests } = await canned(envelope(`<t:r ${NAMESPACES}>${xml}</t:r>`));
  expect(await (await clientOf(url, {}, wsdl)).echo(value)).toStrictEqual(value);
  expect(String(requests[0].body)).toMatch(sent);
});
