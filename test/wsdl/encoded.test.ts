import { describe, expect, it } from 'vitest';
import { codec, Decimal, defineSchema } from '../../src/index.js';
import { loadText, messagesOf, sequence, typed, wsdlText } from './support.js';

const array = (name: string, items: string) => `<xs:complexType name="${name}"><xs:complexContent>
  <xs:restriction base="enc:Array"><xs:attribute ref="enc:arrayType" wsdl:arrayType="${items}"/></xs:restriction></xs:complexContent></xs:complexType>`;

const types = `${array('Ints', 'xs:int[]')}${array('Grid', 'xs:int[,]')}${array('Rows', 'xs:int[][]')}${array('Pets', 't:Pet[]')}${array('Texts', 'xs:string[]')}
  <xs:complexType name="Pet"><xs:all><xs:element name="name" type="xs:string"/><xs:element name="friends" type="t:Pets" minOccurs="0"/></xs:all></xs:complexType>
  <xs:complexType name="Dog"><xs:complexContent><xs:extension base="t:Pet">${sequence('<xs:element name="price" type="xs:decimal"/>')}</xs:extension></xs:complexContent></xs:complexType>`;

const TYPES = {
  ints: 't:Ints',
  grid: 't:Grid',
  rows: 't:Rows',
  pets: 't:Pets',
  texts: 't:Texts',
  map: 'apache:Map',
  any: 'xs:anyType',
  boxed: 'enc:int',
  int: 'xs:int',
};
const operations = Object.entries(TYPES).map(([name, type]) => [name, [typed('v', type), typed('return', type)]]);
const wsdl = await loadText(wsdlText(Object.fromEntries(operations), { types, style: 'rpc', use: 'encoded' }));

const read = (operation: string, content: string, after = '', options = {}) =>
  (
    messagesOf(wsdl, operation, 'input', options).read(`<t:${operation}>${content}</t:${operation}>${after}`) as {
      v: unknown;
    }
  ).v;
const write = (operation: string, v: unknown, options = {}) =>
  messagesOf(wsdl, operation, 'input', options).write({ v });

describe.each(['1.1', '1.2'])('SOAP %s', (soapVersion) => {
  it.each([
    ['ints', []],
    ['ints', [7]],
    ['ints', null],
    [
      'grid',
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
    ['grid', [[], []]],
    ['rows', [[1], [], [2, 3], null]],
    ['pets', [{ name: 'Zoë', friends: [{ $type: 'Dog', name: null, price: new Decimal('0.10') }] }]],
    ['map', { 'a key': 1, nested: { list: [true, 'x', 2n ** 62n] } }],
    ['any', [1.5, null, Buffer.from([0, 255])]],
    ['boxed', null],
  ])('carries %s %#', (operation, v) => {
    const { encode, decode } = messagesOf(wsdl, operation, 'output', { soapVersion });
    expect(decode(encode({ return: v }))).toEqual({ return: v });
    const json = codec('json', defineSchema(wsdl.signatures.get(operation).output));
    expect(json.decode(json.encode({ return: v }))).toEqual({ return: v });
  });
});

describe('writing', () => {
  it('gives every value its type', () => {
    const xml = write('pets', [{ $type: 'Dog', name: 'Rex', price: '5.00' }]);
    expect(xml).toContain('s:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"');
    expect(xml).toMatch(/xsi:type="SOAP-ENC:Array" SOAP-ENC:arrayType="\w+:Pet\[1\]"><item xsi:type="\w+:Dog">/);
    expect(xml).toContain('<name xsi:type="xsd:string">Rex</name><price xsi:type="xsd:decimal">5.00</price>');
  });

  it('names the result in SOAP 1.2', () => {
    expect(messagesOf(wsdl, 'int', 'output', { soapVersion: '1.2' }).write({ return: 1 })).toMatch(
      />return<\/rpc:result><return /,
    );
  });

  it('refuses what does not fit, by its path', () => {
    expect(() => write('grid', [[1], [2, 3]])).toThrow(/^v: the rows/);
    expect(() => write('ints', [1, null])).toThrow(/^v\[1\]: expected/);
    expect(() => write('texts', ['\0'])).toThrow(/^v\[0\]: /);
  });
});

describe('reading', () => {
  it('takes the return value under any name, and nil for what is left out', () => {
    expect(messagesOf(wsdl, 'int', 'output').read('<t:r><Result>4</Result></t:r>')).toEqual({ return: 4 });
    expect(read('pets', '<v><item/></v>')).toEqual([{ name: null }]);
    expect(() => read('int', '')).toThrow('v: is required');
  });

  it("applies an array's item type", () => {
    expect(read('pets', '<v enc:arrayType="t:Dog[1]"><i><price>1</price><name>a</name></i></v>')).toEqual([
      { $type: 'Dog', name: 'a', price: new Decimal('1') },
    ]);
  });

  it("reads PHP's empty and integer-keyed arrays as maps", () => {
    expect(read('map', '<v xsi:type="enc:Array" enc:arrayType="xs:ur-type[0]"/>')).toEqual({});
    expect(read('map', '<v><item><key xsi:type="xs:int">5</key><value>x</value></item></v>')).toEqual({ 5: 'x' });
  });

  it.each([
    ['ints', '<v enc:arrayType="xs:int[3]"><i>1</i></v>', 'said to have 3 items, but has 1'],
    ['ints', '<v enc:arrayType="xs:int[1]" enc:offset="[2]"><i>1</i></v>', 'partial arrays'],
    ['ints', '<v><i enc:position="[4]">1</i></v>', 'sparse arrays'],
    ['ints', '<v enc:arrayType="xs:int[1,1]"><i>1</i></v>', 'dimension'],
    ['grid', '<v enc:arrayType="xs:int[999999999,0]"/>', 'empty rows'],
    ['int', '<v>1</v><v>2</v>', 'v: is given twice'],
    ['int', '<v xsi:nil="true"/>', 'v: is nil'],
    ['pets', '<v><i><age>1</age></i></v>', 'v[0].age: is not in the schema'],
  ])('refuses %s %s', (operation, content, message) => expect(() => read(operation, content)).toThrow(message));

  it('passes unknown members to onUnknown', () => {
    const paths = [];
    expect(
      read('pets', '<v><i><name>a</name><age>1</age></i></v>', '', { onUnknown: ({ path }) => paths.push(path) }),
    ).toEqual([{ name: 'a' }]);
    expect(paths).toEqual(['v[0].age']);
  });
});

describe('links', () => {
  const items = '<v enc:arrayType="xs:int[2]"><item href="#x"/><item href="#y"/></v>';
  const y = '<multiRef id="y" enc:root="0" xsi:type="xs:int">2</multiRef>';
  const x = '<multiRef id="x" enc:root="0" xsi:type="xs:int">1</multiRef>';

  it('follows href to multiRefs, in whatever order they come', () => {
    expect(read('ints', items, y + x)).toEqual([1, 2]);
    expect(read('any', items, y + x)).toEqual([1, 2]);
    expect(messagesOf(wsdl, 'ints').read(`${y}<t:ints>${items}</t:ints>${x}`)).toEqual({ v: [1, 2] });
  });

  it("follows SOAP 1.2's ref, and PHP's href to an earlier value", () => {
    expect(read('ints', '<v><i enc12:ref="a"/><i enc12:id="a">5</i></v>')).toEqual([5, 5]);
    expect(read('pets', '<v><i id="ref1"><name>a</name></i><i href="#ref1"/></v>')).toEqual([
      { name: 'a' },
      { name: 'a' },
    ]);
  });

  it('refuses a link that dangles, is ambiguous or has content', () => {
    expect(() => read('ints', items, x)).toThrow('v[1]: links to "y", but no element has that id');
    expect(() => read('ints', items, x + y + y)).toThrow('several elements have that id');
    expect(() => read('int', '<v href="#x">9</v>', x)).toThrow('must be empty');
  });

  it('refuses a cycle', () => {
    expect(() => read('pets', '<v href="#p"/>', '<m id="p"><i><friends href="#p"/></i></m>')).toThrow(
      'contains itself',
    );
    expect(() => read('int', '<v href="#a"/>', '<m id="a" href="#a"/>')).toThrow('contains itself');
  });

  it.each(['pets', 'any'])('limits how much links may multiply %s', (operation) => {
    const level = (n) => `<m id="n${n}" xsi:type="enc:Array">${`<i><friends href="#n${n + 1}"/></i>`.repeat(2)}</m>`;
    const levels = Array.from({ length: 40 }, (_, n) => level(n)).join('');
    expect(() => read(operation, '<v href="#n0"/>', `${levels}<m id="n40"/>`)).toThrow(
      expect.objectContaining({ code: 'limit' }),
    );
  });
});
