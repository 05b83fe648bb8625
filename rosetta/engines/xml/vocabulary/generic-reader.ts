import type { XmlElement } from '../../../model/generic-xml.js';
import { setOwn } from '../../../objects.js';
import { expandedName } from '../../../xml/names.js';
import { END, START, type XmlReader } from '../../../xml/reader.js';
import { isOnInclude, readInclude } from '../attachments.js';
import { mayUseDefaultNamespace, prefixesMentioned, textsOf } from './mentions.js';

/** Reads the element whose start tag the reader is on, as it stands, and leaves the reader on its end tag. */
export function readGenericElement(reader: XmlReader): XmlElement {
  const element: XmlElement = { name: reader.name };
  if (reader.namespace !== '') element.namespace = reader.namespace;
  if (reader.prefix !== '') element.prefix = reader.prefix;
  for (const { namespace, name, value } of reader.attributes) {
    element.attributes ??= {};
    setOwn(element.attributes, expandedName(namespace, name), value);
  }
  for (let token = reader.next(); token !== END; token = reader.next()) {
    element.children ??= [];
    if (token !== START) addText(element.children, reader.text);
    else if (isOnInclude(reader)) addText(element.children, readInclude(reader));
    else element.children.push(readGenericElement(reader));
  }
  const bindings = textsOf(element).flatMap((text) => prefixesMentioned(text, reader));
  const defaultNamespace = reader.resolvePrefix('');
  if (defaultNamespace && mayUseDefaultNamespace(element)) bindings.push(['', defaultNamespace]);
  if (bindings.length > 0) element.namespaces = Object.fromEntries(bindings);
  return element;
}

/** The text that an attachment stands for may be empty, or stand beside other text. */
function addText(children: (string | XmlElement)[], text: string): void {
  if (text !== '') children.push(typeof children.at(-1) === 'string' ? `${children.pop()}${text}` : text);
}
