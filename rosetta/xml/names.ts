import type { XmlName } from '../model/xml-notes.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

// XML 1.0, fifth edition, without the colon. The surrogates are those of U+10000 to U+EFFFF: a pattern over code
// units needs no backtracking stack, however long the name.
const NAME_START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\uD800-\\uDB7F';
const NAME_REST = `${NAME_START}\\-.0-9\\xB7\\u0300-\\u036F\\u203F\\u2040\\uDC00-\\uDFFF`;

const NCNAME = new RegExp(`^[${NAME_START}][${NAME_REST}]*$`);
const NAME = new RegExp(`^[:${NAME_START}][:${NAME_REST}]*$`);
const NMTOKEN = new RegExp(`^[:${NAME_REST}]+$`);
const NOT_A_CHAR = /[^\t\n\r -\uFFFD]/;
const NOT_BLANK = /[^ \t\n\r]/;

export const isNCName = (text: string): boolean => NCNAME.test(text) && text.isWellFormed();
export const isName = (text: string): boolean => NAME.test(text) && text.isWellFormed();
export const isNmtoken = (text: string): boolean => NMTOKEN.test(text) && text.isWellFormed();

/** Whether XML 1.0 has every character of the text. */
export const isXmlText = (text: string): boolean => !NOT_A_CHAR.test(text) && text.isWellFormed();

/** Whether the text is empty or XML white space. */
export const isBlank = (text: string): boolean => !NOT_BLANK.test(text);

/** `local`, or `{namespace}local`. */
export function expandedName(namespace: string, name: string): string {
  return namespace === '' ? name : `{${namespace}}${name}`;
}

export function splitExpandedName(text: string): XmlName {
  const close = text.startsWith('{') ? text.lastIndexOf('}') : -1;
  return close < 0 ? { namespace: '', name: text } : { namespace: text.slice(1, close), name: text.slice(close + 1) };
}
