import { Fault } from '../../fault.js';
import type { XmlElement } from '../../model/generic-xml.js';
import type { XmlReader } from '../../xml/reader.js';
import { readGenericElement } from '../xml/vocabulary/generic-reader.js';
import type { SoapVersion } from './versions.js';

/** What a peer's Fault says. It is the `cause` of the error. */
export interface SoapFault {
  /** As it was written, such as `soap:Server`. */
  code: string;
  /** SOAP 1.2 only, outermost first. */
  subcodes: string[];
  text: string;
  detail?: XmlElement;
}

function childOf(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children?.find((child): child is XmlElement => typeof child !== 'string' && child.name === name);
}

function textOf(element: XmlElement | undefined): string {
  return (element?.children ?? [])
    .filter((child) => typeof child === 'string')
    .join('')
    .trim();
}

function partsOf(fault: XmlElement, version: SoapVersion): SoapFault {
  const detail = childOf(fault, version.name === '1.1' ? 'detail' : 'Detail');
  if (version.name === '1.1') {
    const text = textOf(childOf(fault, 'faultstring'));
    return { code: textOf(childOf(fault, 'faultcode')), subcodes: [], text, ...(detail && { detail }) };
  }
  const codes: string[] = [];
  for (let level = childOf(fault, 'Code'); level; level = childOf(level, 'Subcode')) {
    codes.push(textOf(childOf(level, 'Value')));
  }
  const [code = '', ...subcodes] = codes;
  return { code, subcodes, text: textOf(childOf(childOf(fault, 'Reason'), 'Text')), ...(detail && { detail }) };
}

/** Reads a Fault leniently, since a peer that is failing is no time to be strict. */
export function readFault(reader: XmlReader, version: SoapVersion): Fault {
  const fault = partsOf(readGenericElement(reader), version);
  const code = [fault.code, ...fault.subcodes].join('/');
  return new Fault('fault', `SOAP fault ${code}: ${fault.text}`).because(fault);
}
