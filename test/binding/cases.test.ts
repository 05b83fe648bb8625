import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { codec, DateTime, loadSchema } from '../../src/index.js';
import { cliPath } from '../support/cli.js';
import { folderWith } from '../support/project.js';
import { assertBinds, load, loadRoot, toXml, XSI, xsd } from './helpers.js';

const sequence = (elements: string) => `<xs:sequence>${elements}</xs:sequence>`;

describe('cases that other binders get wrong', () => {
  it('gives an array for one item of a repeating element', async () => {
    const schema = await loadRoot(
      sequence('<xs:element ref="tag" maxOccurs="5"/>'),
      '<xs:element name="tag" type="xs:string"/>',
    );
    assertBinds(schema, '<r><tag>a</tag></r>', { tag: ['a'] });
  });

  it('keeps every digit of a long', async () => {
    const schema = await loadRoot(sequence('<xs:element name="id" type="xs:long"/>'));
    assertBinds(schema, '<r><id>9007199254740993</id></r>', { id: 9007199254740993n });
    expect(toXml(schema, { id: 9007199254740993n })).toBe('<r><id>9007199254740993</id></r>');
  });

  it("writes children in the schema's order", async () => {
    const schema = await loadRoot(
      sequence('<xs:element name="from" type="xs:int"/><xs:element name="to" type="xs:int"/>'),
    );
    expect(toXml(schema, { to: 2, from: 1 })).toBe('<r><from>1</from><to>2</to></r>');
  });

  it('tells absent, nil and empty apart', async () => {
    const schema = await loadRoot(sequence('<xs:element name="n" type="xs:string" minOccurs="0" nillable="true"/>'));
    assertBinds(schema, '<r/>', {});
    assertBinds(schema, `<r ${XSI}><n xsi:nil="true"/></r>`, { n: null });
    assertBinds(schema, '<r><n/></r>', { n: '' });
  });

  it('writes a required nillable element as nil', async () => {
    const schema = await loadRoot(sequence('<xs:element name="note" type="xs:string" nillable="true"/>'));
    expect(toXml(schema, { note: null })).toMatch(/<note [^>]*xsi:nil="true"\/>/);
  });

  it('names a subtype with xsi:type, and reads it as that type again', async () => {
    const schema = await load(
      `<xs:element name="pet" type="t:Animal"/>
       <xs:complexType name="Animal">${sequence('<xs:element name="name" type="xs:string"/>')}</xs:complexType>
       <xs:complexType name="Dog"><xs:complexContent><xs:extension base="t:Animal">
         ${sequence('<xs:element name="breed" type="xs:string"/>')}
       </xs:extension></xs:complexContent></xs:complexType>`,
      'targetNamespace="urn:t" xmlns:t="urn:t"',
    );
    const dog = { pet: { $type: 'Dog', name: 'Rex', breed: 'collie' } };
    const xml = toXml(schema, dog);
    expect(xml).toContain('xsi:type="t:Dog"');
    expect(xml).toContain('xmlns:t="urn:t"');
    assertBinds(schema, xml, dog);
  });

  it('puts a child in the namespace of the schema that declares it', async () => {
    const folder = folderWith({
      'a.xsd': xsd(
        '<xs:import namespace="urn:b" schemaLocation="b.xsd"/><xs:element name="ship" type="b:Address"/>',
        'targetNamespace="urn:a" xmlns:b="urn:b"',
      ),
      'b.xsd': xsd(
        `<xs:complexType name="Address">${sequence('<xs:element name="zip" type="xs:string"/>')}</xs:complexType>`,
        'targetNamespace="urn:b" elementFormDefault="qualified"',
      ),
    });
    const schema = await loadSchema(join(folder, 'a.xsd'));
    const xml = toXml(schema, { ship: { zip: '1' } }, { prefixes: { a: 'urn:a', b: 'urn:b' } });
    expect(xml.replace(/ xmlns:\w="urn:\w"/g, '')).toBe('<a:ship><b:zip>1</b:zip></a:ship>');
    assertBinds(schema, xml, { ship: { zip: '1' } });
  });

  it.each(['UTC', 'Europe/Berlin', 'Pacific/Kiritimati'])('keeps a zoneless time under TZ=%s', async (TZ) => {
    const body = '<xs:element name="t" type="xs:dateTime"/>';
    const input = '<t>2025-03-30T02:30:00</t>';
    assertBinds(await load(body), input, { t: new DateTime('2025-03-30T02:30:00') });
    const args = [cliPath, 'convert', '-', '--schema', 't.xsd', '--to', 'xml'];
    const cwd = folderWith({ 't.xsd': xsd(body) });
    expect(String(spawnSync(process.execPath, args, { cwd, input, env: { TZ } }).stdout)).toContain(input);
  });

  it('reads text in the charset that it is told', async () => {
    const schema = await load('<xs:element name="n" type="xs:string"/>');
    const bytes = Buffer.from([...Buffer.from('<n>'), 0x5a, 0x6f, 0xeb, ...Buffer.from('</n>')]);
    expect(codec('xml', schema, { charset: 'ISO-8859-1' }).decode(bytes)).toEqual({ n: 'Zoë' });
  });

  it('leaves strings that look like numbers alone, and keeps a carriage return', async () => {
    const schema = await load('<xs:element name="c" type="xs:string"/>');
    assertBinds(schema, '<c>0E12</c>', { c: '0E12' });
    assertBinds(schema, '<c>00420</c>', { c: '00420' });
    assertBinds(schema, '<c>a&#13;b</c>', { c: 'a\rb' });
    expect(toXml(schema, { c: 'a\rb' })).toBe('<c>a&#13;b</c>');
  });

  it('keeps the order of a repeating choice', async () => {
    const schema = await loadRoot(
      '<xs:choice maxOccurs="unbounded"><xs:element name="add" type="xs:int"/><xs:element name="del" type="xs:int"/></xs:choice>',
    );
    assertBinds(schema, '<r><add>1</add><del>2</del><add>3</add></r>', { items: [{ add: 1 }, { del: 2 }, { add: 3 }] });
  });
});
