import { settingsFrom } from '../../rosetta/options.js';
import { expandedName } from '../../rosetta/xml/names.js';
import { END, openXml, TEXT } from '../../rosetta/xml/reader.js';

export const open = (input, options = {}) => openXml(input, settingsFrom(options));

/** On a START: the element as `[name, attributes, ...children]`. */
export function elementOf(reader) {
  const attributes = reader.attributes.map(({ namespace, name, value }) => [expandedName(namespace, name), value]);
  const element = [expandedName(reader.namespace, reader.name), Object.fromEntries(attributes)];
  for (let token = reader.next(); token !== END; token = reader.next()) {
    element.push(token === TEXT ? reader.text : elementOf(reader));
  }
  return element;
}

export function contentOf(input, options) {
  const reader = open(input, options);
  reader.next();
  const root = elementOf(reader);
  reader.finish();
  return root;
}
