import { describe, expect, it } from 'vitest';
import { contractFor } from '../../rosetta/codec.js';
import { readAttachmentsFrom, writeAttachmentsTo, XOP_NAMESPACE } from '../../rosetta/engines/xml/attachments.js';
import { bindingFor } from '../../rosetta/engines/xml/document.js';
import { settingsFrom } from '../../rosetta/options.js';
import { openXml } from '../../rosetta/xml/reader.js';
import { XmlWriter } from '../../rosetta/xml/writer.js';
import { modelOf } from '../../schemas/model-of.js';
import { Type } from '../../src/index.js';
import { element, loadText, messagesOf, wrapper, wsdlText } from './support.js';

const bytes = Buffer.from([0x00, 0xff, 0x0d, 0x0a]);
const include = (href: string) => `<xop:Include xmlns:xop="${XOP_NAMESPACE}" href="${href}"/>`;
const withPart = (reader) => readAttachmentsFrom(reader, (href) => (href === 'cid:p1' ? bytes : undefined));
const diverting = (writer) => writeAttachmentsTo(writer, () => 'cid:p1');

describe('with an XSD', async () => {
  const types = wrapper(
    'put',
    `<xs:element name="doc" type="xs:base64Binary"/><xs:element name="hash" type="xs:hexBinary" minOccurs="0"/>
     <xs:element name="image" type="m:base64Binary" xmlns:m="http://www.w3.org/2005/05/xmlmime" minOccurs="0"/>
     <xs:element name="open" minOccurs="0"/>`,
  );
  const { encode, decode, read } = messagesOf(await loadText(wsdlText({ put: [element('put')] }, { types })), 'put');

  it('diverts base64 content, and takes it back', () => {
    const value = { doc: bytes, hash: bytes, image: { contentType: 'image/png', value: bytes } };
    const xml = encode(value, diverting);
    expect(xml.split(include('cid:p1'))).toHaveLength(3);
    expect(decode(xml, withPart)).toEqual(value);
  });

  it('reads an attachment in open content as if it were in place', () => {
    const xml = `<t:put><t:doc>\n${include('cid:p1')}\n</t:doc><t:open>${include('cid:p1')}</t:open></t:put>`;
    expect(read(xml, withPart)).toEqual({ doc: bytes, open: 'AP8NCg==' });
  });

  it('refuses an attachment that is missing, or has company', () => {
    expect(() => read(`<t:put><t:doc>${include('cid:p2')}</t:doc></t:put>`, withPart)).toThrow(
      'doc: the message has no attachment "cid:p2"',
    );
    expect(() => read(`<t:put><t:doc>${include('cid:p1')}AA==</t:doc></t:put>`, withPart)).toThrow('must be all');
    expect(() => read(`<t:put><t:doc>${include('cid:p1')}</t:doc></t:put>`)).toThrow('expected text');
  });
});

it('diverts the bytes of a TypeBox schema too', () => {
  const settings = settingsFrom();
  const binding = bindingFor(contractFor(modelOf(Type.Object({ doc: Type.Uint8Array() })), settings), settings);
  const writer = new XmlWriter();
  diverting(writer);
  binding.write(writer, { doc: bytes });
  expect(writer.toString()).toContain(`<doc>${include('cid:p1')}</doc>`);
  const reader = openXml(writer.toString(), settings);
  withPart(reader);
  reader.nextTag();
  expect(binding.read(reader)).toEqual({ doc: bytes });
});
