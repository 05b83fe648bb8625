import type { PathSegment } from '../rosetta/fault.js';
import { settingsFrom } from '../rosetta/options.js';
import { openXml } from '../rosetta/xml/reader.js';
import { readTree, type XmlNode } from '../rosetta/xml/tree.js';

type Fits = (text: string) => boolean;

/** The path to the first text that does not fit, in a well-formed document. */
export const pathOfMisfit = (document: string, isJson: boolean, fits: Fits): PathSegment[] =>
  (isJson ? inJson(JSON.parse(document), fits) : inXml(readTree(openXml(document, settingsFrom())), fits)) ?? [];

function inJson(value: unknown, fits: Fits): PathSegment[] | undefined {
  if (typeof value !== 'object' || value === null) return fits(String(value)) ? undefined : [];
  for (const [key, member] of Object.entries(value)) {
    const rest = fits(key) ? inJson(member, fits) : [];
    if (rest) return [Array.isArray(value) ? Number(key) : key, ...rest];
  }
  return undefined;
}

function inXml({ name, text, attributes, children }: XmlNode, fits: Fits): PathSegment[] | undefined {
  if (!fits(name + text)) return [name];
  const attribute = attributes.find((each) => !fits(each.name + each.value));
  if (attribute) return [name, attribute.name];
  for (const child of children) {
    const rest = inXml(child, fits);
    if (rest) return [name, ...rest];
  }
  return undefined;
}
