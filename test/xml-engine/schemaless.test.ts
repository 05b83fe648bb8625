import { deepStrictEqual } from 'node:assert';
import { expect, test } from 'vitest';
import { CalendarDate, DateTime, Decimal, decode, encode, QName } from '../../src/index.js';
import { errorLike, markupOf, NAMESPACES } from './helpers.js';

const typed = (type, inside, more = '') => `<value ${NAMESPACES} xsi:type="${type}" ${more}>${inside}</value>`;
const item = (key, value) => `<item><key xsi:type="xsd:int">${key}</key><value>${value}</value></item>`;

test.each([
  [' a ', 'xsd:string', ' a '],
  [true, 'xsd:boolean', 'true'],
  [-(2 ** 31), 'xsd:int', '-2147483648'],
  [2 ** 31, 'xsd:double', '2147483648'],
  [-0, 'xsd:double', '-0.0'],
  [-Infinity, 'xsd:double', '-INF'],
  [5n, 'xsd:long', '5'],
  [2n ** 63n, 'xsd:integer', '9223372036854775808'],
  [new Date(1), 'xsd:dateTime', '1970-01-01T00:00:00.001Z'],
  [Buffer.of(0, 255), 'xsd:base64Binary', 'AP8='],
  [{ a: null }, 'SOAP-ENC:Struct', '<a xsi:nil="true"/>'],
  [[null], 'SOAP-ENC:Array" SOAP-ENC:arrayType="xsd:anyType[1]', '<item xsi:nil="true"/>'],
  [{ 'a b': null }, 'apache:Map', '<item><key xsi:type="xsd:string">a b</key><value xsi:nil="true"/></item>'],
])('%o is native', (value, type, inside) => {
  const bytes = encode('xml', value, { plain: true });
  expect(markupOf(bytes)).toBe(`<value xsi:type="${type}">${inside}</value>`);
  deepStrictEqual(decode('xml', bytes), value);
});

test.each([
  [[{}, [], '', null, undefined]],
  [['\0', new Decimal('1.50'), new Date('0000-01-01'), new Set([1])]],
  [JSON.parse('{"__proto__":{"a":1},"$rt":"x","$type":"y","{urn:a}b":1,"":2}')],
  [JSON.parse('{"__proto__":{"value":1}}')],
])('%o comes back', (value) => {
  for (const format of ['xml', 'soap']) deepStrictEqual(decode(format, encode(format, value, { pretty: true })), value);
});

test.each([
  [typed('xsd:int', '3000000000'), 3_000_000_000],
  [typed('xsd:int', '9223372036854775807'), 2n ** 63n - 1n],
  [typed('xsd:float', '0.30000000000000004'), 0.1 + 0.2],
  [typed('xsd:decimal', ' 19.90 '), new Decimal('19.90')],
  [typed('xsd:dateTime', '2024-01-05T10:00:00Z'), new Date('2024-01-05T10:00:00Z')],
  ...['10:00:00', '10:00:00+02:00', '10:00:00.1234Z'].map((time) => [
    typed('xsd:dateTime', `2024-01-05T${time}`),
    new DateTime(`2024-01-05T${time}`),
  ]),
  [typed('xsd:date', '2024-01-05'), new CalendarDate('2024-01-05')],
  [typed('xsd:hexBinary', '00ff'), Buffer.of(0, 255)],
  [typed('xsd:QName', 'p:a', 'xmlns:p="urn:p"'), new QName('urn:p', 'a')],
  [typed('enc:string', '007'), '007'],
  [typed('enc:Array', '<n>1</n><n>2</n>', 'enc:arrayType="xsd:int[2]"'), [1, 2]],
  [typed('enc:Array', '<enc:int>1</enc:int><n>2</n>'), [1, '2']],
  [typed('enc:Array', '<row/>', 'enc:arrayType="xsd:int[][1]"'), [[]]],
  [typed('apache:Map', item(5, 'a')), new Map([[5, 'a']])],
  [typed('p:Dog', '<name>Rex</name>', 'xmlns:p="urn:p"'), { $type: '{urn:p}Dog', name: 'Rex' }],
  [typed('p:Colour', 'red', 'xmlns:p="urn:p"'), { $type: '{urn:p}Colour', value: 'red' }],
  ['<order>\n <id>007</id>\n <note/>\n</order>', { order: { id: '007', note: '' } }],
  ['<value><a>1</a></value>', { value: { a: '1' } }],
  ['<a xmlns="urn:a"><b>1</b><b xmlns="">2</b></a>', { '{urn:a}a': { '{urn:a}b': '1', b: '2' } }],
])('reads %#', (xml, value) => deepStrictEqual(decode('xml', xml), value));

test.each([
  ['<a><b id="1">x</b></a>', 'unsupported', 'attribute id', 'a.b'],
  ['<a><b>1</b><c/><b>2</b></a>', 'unsupported', 'repeated element', 'a.b'],
  ['<a>before<b/></a>', 'unsupported', 'pass a schema', 'a'],
  ['<a><b/>after</a>', 'unsupported', 'pass a schema', 'a'],
  [typed('enc:Struct', '<a href="#id0"/>'), 'unsupported', 'multiRef', 'a'],
  [typed('enc:Array', '', 'enc:arrayType="xsd:int[2,3]"'), 'unsupported', 'several dimensions', ''],
  [typed('enc:Array', '<n enc:position="[2]">1</n>'), 'unsupported', 'position', '[0]'],
  [typed('enc:Array', '<n>1</n>', 'enc:arrayType="xsd:int[2]"'), 'malformed', 'said to have 2', ''],
  [typed('apache:Map', item(1, 'a') + item(1, 'b')), 'malformed', 'twice', '[1]'],
  [typed('apache:Map', '<item/>'), 'invalid', 'expected <key>', ''],
  [typed('xsd:long', '12abc'), 'invalid', '"12abc"', ''],
  [typed('xsd:NOTATION', 'a'), 'unsupported', 'NOTATION', ''],
  [typed('p:a', ''), 'invalid', 'prefix', ''],
  ['<a>'.repeat(100_000), 'limit', 'more than 256', expect.any(String)],
])('refuses %#', (xml, code, reason, path) => {
  expect(() => decode('xml', xml)).toThrow(errorLike(code, reason, { path, line: 1 }));
});
