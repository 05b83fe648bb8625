import { codecFor } from '../../rosetta/codec.js';
import { readGenericElement } from '../../rosetta/engines/xml/vocabulary/generic-reader.js';
import { RosettaError } from '../../rosetta/error.js';
import type { XmlContent, XmlElement } from '../../rosetta/model/generic-xml.js';
import type { Model } from '../../rosetta/model/types.js';
import type { ElementDeclaration, Wildcard, XmlVocabulary } from '../../rosetta/model/xml-notes.js';
import { settingsFrom } from '../../rosetta/options.js';
import { expandedName } from '../../rosetta/xml/names.js';
import { openXml } from '../../rosetta/xml/reader.js';
import type { Dice } from './dice.js';
import { freeText } from './strings.js';

const FOREIGN = 'urn:example:foreign';

/** Text that is not empty. It has no colon, which might be taken for the use of a prefix. */
export const openText = (dice: Dice): string => freeText(dice, {}, true).replaceAll(':', '') || 'text';

const namespaceFor = (dice: Dice, { namespaces, except }: Wildcard): string | undefined =>
  except ? FOREIGN : dice.pick(namespaces);

/** An element that no schema declares, for a wildcard that is not strict. */
export function undeclaredElement(dice: Dice, wildcard?: Wildcard): XmlElement {
  const namespace = wildcard ? namespaceFor(dice, wildcard) : dice.pick(['', FOREIGN]);
  const element: XmlElement = { name: dice.pick(['x-note', 'x-é']) };
  if (namespace) element.namespace = namespace;
  if (namespace === FOREIGN && dice.chance(0.5)) element.prefix = 'ext';
  if (dice.chance(0.4)) element.attributes = { 'x-flag': openText(dice) };
  if (dice.chance(0.7)) element.children = dice.chance(0.3) ? mixedChildren(dice) : [openText(dice)];
  return element;
}

export function undeclaredAttributes(dice: Dice, wildcard: Wildcard): Record<string, string> | undefined {
  const namespace = wildcard.process === 'strict' ? undefined : namespaceFor(dice, wildcard);
  return namespace === undefined ? undefined : { [expandedName(namespace, 'x-flag')]: openText(dice) };
}

/** A value of xs:anyType. */
export function anyContent(dice: Dice): string | XmlContent {
  if (dice.chance(0.4)) return openText(dice);
  if (dice.chance(0.5)) return { children: mixedChildren(dice) };
  return { attributes: { 'x-flag': openText(dice) }, value: openText(dice) };
}

function mixedChildren(dice: Dice): (string | XmlElement)[] {
  const text = (): string[] => (dice.chance(0.5) ? [openText(dice)] : []);
  return [...text(), undeclaredElement(dice), ...text()];
}

const rootedModels = new WeakMap<ElementDeclaration, Model>();

/** A declared element's value as a wildcard holds it. Undefined when the value is not valid on its own. */
export function asGenericElement(model: Model, root: ElementDeclaration, value: unknown): XmlElement | undefined {
  const rooted = rootedModels.get(root) ?? {
    ...model,
    root: root.type,
    xml: { ...(model.xml as XmlVocabulary), root },
  };
  rootedModels.set(root, rooted);
  try {
    const reader = openXml(codecFor('xml', rooted).encode(value), settingsFrom());
    reader.nextTag();
    return readGenericElement(reader);
  } catch (error) {
    if (error instanceof RosettaError) return undefined;
    throw error;
  }
}
