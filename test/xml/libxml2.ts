import { ParseOption, XmlCData, XmlDocument, XmlElement, XmlParseError, XmlText } from 'libxml2-wasm';
import { expandedName } from '../../rosetta/xml/names.js';

const { XML_PARSE_NOENT, XML_PARSE_DTDATTR, XML_PARSE_NO_XXE, XML_PARSE_NONET, XML_PARSE_SKIP_IDS } = ParseOption;
const option = XML_PARSE_NOENT | XML_PARSE_DTDATTR | XML_PARSE_NO_XXE | XML_PARSE_NONET | XML_PARSE_SKIP_IDS;

function elementOf(node) {
  const attributes = node.attrs.map(({ namespaceUri, name, value }) => [expandedName(namespaceUri, name), value]);
  const element = [expandedName(node.namespaceUri, node.name), Object.fromEntries(attributes)];
  for (const child of node.find('*|text()')) {
    if (child instanceof XmlElement) element.push(elementOf(child));
    else if ((child instanceof XmlText || child instanceof XmlCData) && child.content !== '') {
      element.push((typeof element.at(-1) === 'string' ? element.pop() : '') + child.content);
    }
  }
  return element;
}

/** What libxml2 makes of a document: its content, in the form that `contentOf` gives, or its complaints. */
export function readWithLibxml2(bytes) {
  let document: XmlDocument | undefined;
  try {
    document = XmlDocument.fromBuffer(bytes, { option });
    return { content: elementOf(document.root), warnings: document.warnings.map(({ message }) => message) };
  } catch (error) {
    if (!(error instanceof XmlParseError)) throw error;
    return { errors: error.details.filter(({ level }) => level > 1).map(({ message }) => message) };
  } finally {
    document?.dispose();
  }
}
