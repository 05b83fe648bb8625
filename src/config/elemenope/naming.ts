import { quote } from '../../../rosetta/fault.js';
import type { PlainObject } from '../../../rosetta/objects.js';
import { put, type Written } from '../source/origin.js';
import type { Element } from './element.js';

export const simpleName = (className: string): string => className.replace(/^.*[.$]/, '');

/** The simple name of a class that may be one of elemenope's own, which can be given without its package. */
export function ownClassName(className: string): string | undefined {
  return !className.includes('.') || className.startsWith('com.createtank.') ? simpleName(className) : undefined;
}

export function addNamed(mapping: object, name: Written<string>, member: Written, element: Element): void {
  if (Object.hasOwn(mapping, name.value)) element.reject(`there is already one named ${quote(name.value)}`, name);
  else put(mapping, name.value, member);
}

/** Makes a mapping of elements by their `name` attributes. */
export async function byName(
  elements: readonly Element[],
  translate: (element: Element) => Promise<Written>,
): Promise<PlainObject> {
  const mapping = {};
  for (const element of elements) {
    const name = element.require('name');
    const member = await translate(element);
    if (name) addNamed(mapping, name, member, element);
  }
  return mapping;
}
