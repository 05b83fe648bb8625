import { describe, expect, it } from 'vitest';
import { documentBinding } from '../../rosetta/engines/xml/vocabulary/index.js';
import { settingsFrom } from '../../rosetta/options.js';
import { checkerOf } from '../../rosetta/typed/directions.js';
import { openXml } from '../../rosetta/xml/reader.js';
import { partBinding, soapBindingOf } from '../../schemas/wsdl/messages.js';
import { Decimal } from '../../src/index.js';
import { definitions, ENVELOPE, element, loadText, messagesOf, typed, wrapper, wsdlText } from './support.js';

const types = `${wrapper('pay', '<xs:element name="id" type="xs:long"/><xs:element name="amount" type="xs:decimal"/>')}
  <xs:element name="done"><xs:complexType/></xs:element>
  <xs:element name="from" type="xs:int"/><xs:element name="to" type="xs:int" nillable="true"/>`;

describe('document/literal', async () => {
  const wsdl = await loadText(
    wsdlText(
      {
        pay: [element('pay'), element('done')],
        bare: [element('from'), element('to')],
        both: [element('from') + element('to'), ''],
        tell: [typed('note', 'xs:string')],
      },
      { types },
    ),
  );

  it("takes a wrapper's content as the value", () => {
    const { write, read } = messagesOf(wsdl, 'pay');
    const xml = write({ amount: '19.90', id: 9007199254740993n });
    expect(xml).toBe('<pay xmlns="urn:test"><id>9007199254740993</id><amount>19.90</amount></pay>');
    expect(read(xml)).toEqual({ id: 9007199254740993n, amount: new Decimal('19.90') });
    expect(() => write({ id: 1n, amount: 'much' })).toThrow(/^amount: expected/);
  });

  it('takes the value of a bare part', () => {
    expect(messagesOf(wsdl, 'bare').write(7)).toBe('<from xmlns="urn:test">7</from>');
    expect(messagesOf(wsdl, 'bare', 'output').read('<t:to xsi:nil="true"/>')).toBeNull();
  });

  it('spreads several parts, or none, over the Body', () => {
    const { write, read } = messagesOf(wsdl, 'both');
    expect(read(write({ to: 2, from: 1 }))).toEqual({ from: 1, to: 2 });
    expect(messagesOf(wsdl, 'both', 'output').write(undefined)).toBe('');
    expect(messagesOf(wsdl, 'both', 'output').read('\n ')).toEqual({});
    expect(messagesOf(wsdl, 'tell').write({ note: 'hi' })).toBe('<note>hi</note>');
    expect(soapBindingOf(wsdl.signatures.get('tell'))).toMatchObject({ isOneWay: true, output: undefined });
  });

  it('lets an empty wrapper be indented', () => {
    expect(messagesOf(wsdl, 'pay', 'output').read('<t:done>\n</t:done>')).toEqual({});
  });

  it('refuses a Body with too little, too much or something else', () => {
    const { read } = messagesOf(wsdl, 'bare');
    expect(() => read('')).toThrow('expected <{urn:test}from> in the Body, found nothing');
    expect(() => read('<t:from>1</t:from><t:to>2</t:to>')).toThrow('found <{urn:test}to> as well');
    expect(() => read('<t:to>2</t:to>')).toThrow('expected the root element <from>');
  });

  it('compiles the types once for all operations', () => {
    const [one, other] = ['pay', 'both'].map((name) => wsdl.signatures.get(name).input);
    expect(checkerOf(one)).toBe(checkerOf(other));
    expect(Reflect.get(documentBinding(one), 'readers')).toBe(Reflect.get(documentBinding(other), 'readers'));
  });
});

describe('rpc/literal', async () => {
  const wsdl = await loadText(
    wsdlText({ add: [typed('a', 'xs:int') + typed('b', 'xs:int'), typed('sum', 'xs:long')] }, { style: 'rpc' }),
  );

  it('wraps unqualified parts in their order, and reads them in any', () => {
    const { write, read } = messagesOf(wsdl, 'add');
    expect(write({ b: 2, a: 1 })).toMatch(/^<(\w+):add xmlns:\1="urn:test"><a>1<\/a><b>2<\/b><\/\1:add>$/);
    expect(read('<t:add><b xsi:type="xs:int">2</b><a>1</a></t:add>')).toEqual({ a: 1, b: 2 });
  });

  it('reads a reply under any name, but not a request', () => {
    expect(messagesOf(wsdl, 'add', 'output').read('<t:addResult><sum>3</sum></t:addResult>')).toEqual({ sum: 3n });
    expect(() => messagesOf(wsdl, 'add').read('<t:subtract><a>1</a><b>2</b></t:subtract>')).toThrow('<add>');
  });
});

describe('headers, faults, actions and ports', () => {
  const operation = (soap) => `<operation name="pay"><${soap}:operation soapAction="urn:pay"/>
    <input><${soap}:header message="t:in" part="from" use="literal"/><${soap}:header message="t:gone" part="x"/><${soap}:body use="literal"/></input>
    <output><${soap}:body use="literal"/></output><fault name="Refused"><${soap}:fault name="Refused" use="literal"/></fault></operation>`;
  const text = definitions(`
    <p:Policy xmlns:p="http://www.w3.org/ns/ws-policy" Id="wcf"><p:All><p:UsingAddressing/><p:OptimizedMimeSerialization/></p:All></p:Policy>
    <types><xs:schema targetNamespace="urn:test" elementFormDefault="qualified">${types}</xs:schema></types>
    <message name="in">${element('from')}${element('pay')}</message><message name="out">${element('done')}</message>
    <message name="refused">${element('to')}</message>
    <portType name="Bank"><operation name="pay"><documentation>Moves
      money.</documentation><input message="t:in"/><output message="t:out"/><fault name="Refused" message="t:refused"/></operation></portType>
    <binding name="Get" type="t:Bank"><h:binding xmlns:h="http://schemas.xmlsoap.org/wsdl/http/" verb="GET"/></binding>
    <binding name="Old" type="t:Bank"><soap:binding/>${operation('soap')}</binding>
    <binding name="New" type="t:Bank"><p:PolicyReference xmlns:p="http://www.w3.org/ns/ws-policy" URI="#wcf"/><soap12:binding/>${operation('soap12')}</binding>
    <service name="Banks"><port name="Http" binding="t:Get"/>
      <port name="Soap11" binding="t:Old"><soap:address location="http://127.0.0.1:1/old"/></port>
      <port name="Soap12" binding="t:New"><soap12:address location="http://127.0.0.1:1/new"/></port></service>`);

  it('describes the operation of the first SOAP port', async () => {
    const wsdl = await loadText(text);
    expect([...wsdl.signatures.keys()]).toEqual(['pay']);
    expect(wsdl.ports.map(({ name, version }) => `${name} ${version}`)).toEqual(['Soap11 1.1', 'Soap12 1.2']);
    expect(wsdl.signatures.get('pay')).toMatchObject({
      description: 'Moves money.',
      binding: {
        port: { address: 'http://127.0.0.1:1/old' },
        soapAction: 'urn:pay',
        usesAddressing: false,
        input: { action: 'urn:pay', elements: [{ namespace: 'urn:test', name: 'pay' }], headers: [{ name: 'from' }] },
        output: { action: 'urn:test:Bank:payResponse' },
        faults: [{ name: 'Refused', element: { name: 'to' }, action: 'urn:test:Bank:pay:Fault:Refused' }],
      },
    });
    expect(wsdl.warnings).toEqual([
      expect.stringContaining('a header of pay is left out: the message gone is not defined'),
    ]);
  });

  it.each([
    ['net.tcp://127.0.0.1:1/old', 'Soap12'],
    ['jms:queue:old', 'Soap12'],
    ['REPLACE_WITH_ACTUAL_URL', 'Soap11'],
  ])('with the first port at %s, takes %s', async (address, name) => {
    const { signatures } = await loadText(text.replace('http://127.0.0.1:1/old', address));
    expect(signatures.get('pay').binding.port.name).toBe(name);
  });

  it('takes the port that is asked for, with its policy', async () => {
    const { signatures } = await loadText(text, { port: 'Banks.Soap12' });
    expect(signatures.get('pay').binding).toMatchObject({
      port: { version: '1.2' },
      usesAddressing: true,
      usesMtom: true,
    });
    await expect(loadText(text, { port: 'Http' })).rejects.toThrow('no SOAP port "Http"; use one of Soap11, Soap12');
  });

  it("reads a header without the envelope's attributes", async () => {
    const signature = (await loadText(text)).signatures.get('pay');
    const settings = settingsFrom();
    const reader = openXml(`<from xmlns="urn:test" xmlns:s="${ENVELOPE}" s:mustUnderstand="1">5</from>`, settings);
    reader.nextTag();
    expect(partBinding(signature, soapBindingOf(signature).input.headers[0], settings).read(reader)).toBe(5);
  });
});

it.each([
  ['<ExactlyOne><All><MTOM/></All><All><MTOM/><Addressing/></All></ExactlyOne>', true, false],
  ['<All Optional="true"><MTOM/></All><Addressing/>', false, true],
  ['<PolicyReference URI="#own"/><PolicyReference URI="#other"/>', true, false],
])('uses only what every alternative of a policy demands: %s', async (policy, usesMtom, usesAddressing) => {
  const policies = `<Policy Id="own">${policy}</Policy><Policy Id="other"><MTOM/></Policy>`;
  const text = wsdlText({ get: [''] })
    .replace('<types>', `${policies}<types>`)
    .replace('<soap:binding', '<PolicyReference URI="#own"/><soap:binding');
  expect((await loadText(text)).signatures.get('get').binding).toMatchObject({ usesMtom, usesAddressing });
});
