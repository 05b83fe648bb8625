import { getOwn } from '../../../rosetta/objects.js';
import { settingsFrom } from '../../../rosetta/options.js';
import { EOF, openXml, START, TEXT, type XmlAttribute, type XmlReader } from '../../../rosetta/xml/reader.js';
import { XmlWriter } from '../../../rosetta/xml/writer.js';
import type { WsdlDocument } from '../../../schemas/wsdl/types.js';
import { BINDING_NAMESPACES } from './namespaces.js';

const isAddress = ({ namespace, name }: XmlReader): boolean =>
  name === 'address' && Object.values<string>(BINDING_NAMESPACES).includes(namespace);

/** A WSDL's document as it is served at `address`: its ports are there, and what it imports at `?wsdl=N`. */
export function relocate({ text, links }: WsdlDocument, address: string): Buffer {
  const reader = openXml(text, settingsFrom());
  const writer = new XmlWriter();

  function relocated({ namespace, name, value }: XmlAttribute): string {
    if (namespace !== '' || (name !== 'location' && name !== 'schemaLocation')) return value;
    if (isAddress(reader)) return address;
    const index = getOwn(links, value) ?? getOwn(links, value.trim());
    return index === undefined ? value : `${address}?wsdl${index === 0 ? '' : `=${index}`}`;
  }

  for (let token = reader.next(); token !== EOF; token = reader.next()) {
    if (token === TEXT) writer.text(reader.text);
    else if (token !== START) writer.end();
    else {
      writer.start(reader.namespace, reader.name, reader.prefix);
      for (const [prefix, namespace] of Object.entries(reader.declarations)) writer.declare(prefix, namespace);
      for (const attribute of reader.attributes)
        writer.attribute(attribute.namespace, attribute.name, relocated(attribute));
    }
  }
  return writer.toBytes();
}
