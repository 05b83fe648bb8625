import { getOwn } from '../../../rosetta/objects.js';
import { put, type Written } from '../source/origin.js';
import type { ClassMap } from './class-map.js';
import type { Element } from './element.js';
import { ownClassName } from './naming.js';

const OPERATION_CLASSES: Readonly<Record<string, string>> = {
  ElemenopeProcessListOperation: 'processList',
  ElemenopeProcessChainOperation: 'processChain',
  ElemenopeBpmListOperation: 'serviceList',
  ElemenopeBpmChainOperation: 'serviceChain',
  ElemenopeAsyncBpmChainOperation: 'asyncChain',
  IngestFileSystemOperation: 'ingest',
};

export async function translateOperation(element: Element, classes: ClassMap): Promise<Written> {
  const className = element.require('class');
  const attributes = {};
  for (const name of element.remaining) element.move(name, attributes);
  const use = className && (await sourceOf(className, element, classes));
  if (use === undefined) return element.gives({}, true);
  const operation = { attributes };
  put(operation, 'use', { value: use, origin: className?.origin });
  return element.gives(operation);
}

function sourceOf(className: Written<string>, element: Element, classes: ClassMap): unknown {
  const builtIn = getOwn(OPERATION_CLASSES, ownClassName(className.value) ?? '');
  if (builtIn && !classes.has(className.value)) return builtIn;
  return classes.load(className, element, Object.keys(OPERATION_CLASSES));
}
