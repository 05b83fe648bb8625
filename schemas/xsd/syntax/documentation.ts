import { expandedName, XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';
import { errorAt } from './schema-node.js';

/** The text of an annotation's xs:documentation elements, a paragraph for each, without the file's indentation. */
export function readAnnotation(annotation: XmlNode, file: string): string | undefined {
  const paragraphs: string[] = [];
  for (const child of annotation.children) {
    if (child.namespace !== XSD_NAMESPACE || (child.name !== 'documentation' && child.name !== 'appinfo')) {
      const found = expandedName(child.namespace, child.name);
      throw errorAt(file, child, `expected xs:documentation or xs:appinfo in xs:annotation, found ${found}`);
    }
    if (child.name === 'documentation') paragraphs.push(unindent(textOf(child)));
  }
  return paragraphs.filter(Boolean).join('\n\n') || undefined;
}

const textOf = (xml: XmlNode): string => [xml.text, ...xml.children.map(textOf)].join('\n');

function unindent(text: string): string {
  const lines = text.split('\n').map((line) => line.trim());
  return lines
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}
