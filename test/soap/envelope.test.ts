import { describe, expect, test } from 'vitest';
import { codec, decode, encode, Type } from '../../src/index.js';
import { errorLike, markupOf, NAMESPACES, textOf } from '../xml-engine/helpers.js';

const V11 = 'http://schemas.xmlsoap.org/soap/envelope/';
const V12 = 'http://www.w3.org/2003/05/soap-envelope';
const ENCODED = 's:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"';
const Ping = Type.Object({ id: Type.Int64() }, { title: 'Ping' });
const PING = '<Ping><id>7</id></Ping>';

const envelope = (inside, namespace = V11) => `<s:Envelope xmlns:s="${namespace}" ${NAMESPACES}>${inside}</s:Envelope>`;
const body = (inside, namespace = V11) => envelope(`<s:Body>${inside}</s:Body>`, namespace);

describe.each([
  [undefined, V11, 'text/xml; charset=utf-8'],
  ['1.2', V12, 'application/soap+xml; charset=utf-8'],
])('soapVersion %s', (soapVersion, namespace, contentType) => {
  const wire = codec('soap', Ping, { soapVersion });
  const withHeader = (more) =>
    envelope(`<s:Header><h:Id xmlns:h="urn:h" ${more}>1</h:Id></s:Header><s:Body>${PING}</s:Body>`, namespace);

  test('is written with its content type, and read whichever version is set', () => {
    const bytes = wire.encode({ id: 7n });
    expect(wire.contentType).toBe(contentType);
    expect(textOf(bytes)).toContain(`<soap:Envelope xmlns:soap="${namespace}"><soap:Body>${PING}</soap:Body>`);
    expect(codec('soap', Ping).decode(bytes)).toStrictEqual({ id: 7n });
    expect(decode('soap', encode('soap', [1, [2n]], { soapVersion }))).toStrictEqual([1, [2n]]);
  });

  test('passes over an optional header, or hands it to onUnknown', () => {
    const found = [];
    expect(wire.decode(withHeader('s:mustUnderstand="0"'))).toStrictEqual({ id: 7n });
    codec('soap', Ping, { onUnknown: (field) => found.push(field) }).decode(withHeader(''));
    expect(found).toMatchObject([{ path: '$header["{urn:h}Id"]', line: 1, value: { name: 'Id', children: ['1'] } }]);
  });

  test.each(['1', 'true'])('refuses a header with mustUnderstand="%s"', (flag) => {
    const message = withHeader(`s:mustUnderstand="${flag}"`);
    expect(() => wire.decode(message)).toThrow(errorLike('unsupported', '<{urn:h}Id> must be understood'));
    expect(() => decode('soap', message)).toThrow(errorLike('unsupported', 'must be understood'));
  });
});

test('a 1.1 Fault is an error with its code, text and detail', () => {
  const fault =
    '<s:Fault><faultcode>s:Server</faultcode><faultstring>No funds</faultstring><detail>x</detail></s:Fault>';
  const cause = {
    code: 's:Server',
    subcodes: [],
    text: 'No funds',
    detail: expect.objectContaining({ children: ['x'] }),
  };
  expect(() => codec('soap', Ping).decode(body(fault))).toThrow(errorLike('fault', 's:Server: No funds', { cause }));
});

test('a 1.2 Fault keeps its subcodes', () => {
  const code = '<s:Code><s:Value>s:Sender</s:Value><s:Subcode><s:Value>Late</s:Value></s:Subcode></s:Code>';
  const fault = `<s:Fault>${code}<s:Reason><s:Text xml:lang="en">Too late</s:Text></s:Reason></s:Fault>`;
  expect(() => decode('soap', body(fault, V12))).toThrow(errorLike('fault', 's:Sender/Late: Too late'));
});

test.each([
  [`<!DOCTYPE s:Envelope>${body(PING)}`, 'malformed', 'DOCTYPE'],
  ['<html><title>down</title></html>', 'malformed', 'Envelope, found <html>'],
  [body(PING, 'urn:other'), 'malformed', 'found <{urn:other}Envelope>'],
  [envelope('<s:Header/>'), 'malformed', 'expected the Body'],
  [body(''), 'malformed', 'found none'],
  [body(`text${PING}`), 'malformed', 'no text'],
  [body(PING + PING), 'unsupported', '<Ping> as well'],
  [envelope(`<s:Body>${PING}</s:Body><s:Header/>`), 'malformed', 'nothing after the Body'],
])('refuses what is not one payload in an envelope: %#', (xml, code, reason) => {
  expect(() => codec('soap', Ping).decode(xml)).toThrow(errorLike(code, reason, { line: 1 }));
});

describe('without a schema', () => {
  const int = (name, value) => `<${name} xsi:type="xsd:int">${value}</${name}>`;

  test('the value is the one parameter of an encoded RPC element', () => {
    expect(markupOf(encode('soap', 5))).toContain(
      `<soap:Body><rt:payload ${ENCODED.replace('s:', 'soap:')}>${int('value', 5)}</rt:payload></soap:Body>`,
    );
  });

  test.each([
    [`<sumResponse ${ENCODED}>${int('sumReturn', 3)}</sumResponse>`, 3],
    [`<divResponse ${ENCODED}>${int('a', 1)}${int('b', 2)}</divResponse>`, { divResponse: { a: 1, b: 2 } }],
    [`<negate ${ENCODED}>${int('a', 1)}</negate>`, { negate: { a: 1 } }],
    ['<PingResponse><id>7</id></PingResponse>', { PingResponse: { id: '7' } }],
  ])('only the names of an encoded reply with one value are dropped: %#', (inside, value) => {
    expect(decode('soap', body(inside))).toStrictEqual(value);
  });

  test('links are followed to multiRefs, and one that dangles or makes a cycle is refused', () => {
    const reply = (targets: string) =>
      body(`<getResponse ${ENCODED}><pair><a href="#x"/><b href="#y"/></pair></getResponse>${targets}`);
    const y = '<multiRef id="y">2</multiRef>';
    expect(decode('soap', reply(`${y}<multiRef id="x">1</multiRef>`))).toEqual({ a: '1', b: '2' });
    expect(() => decode('soap', reply(y))).toThrow(errorLike('malformed', 'no element has', { path: 'pair.a' }));
    expect(() => decode('soap', reply(`${y}<multiRef id="x"><c href="#x"/></multiRef>`))).toThrow('contains itself');
    expect(() => decode('soap', reply(`${y}<multiRef id="x"/><multiRef id="z"/>`))).toThrow('as well');
  });

  test('an id that nothing links to is data, and is not dropped', () => {
    expect(() => decode('soap', body('<order><line id="7"/></order>'))).toThrow('has the attribute id');
  });
});
