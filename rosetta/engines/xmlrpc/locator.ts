import type { PathLocator, PathSegment } from '../../fault.js';
import { getOwn, type PlainObject } from '../../objects.js';
import type { Settings } from '../../options.js';
import { isTag } from '../../rollout/tag.js';
import { openMessage, readMessage } from './message-reader.js';
import { ValueReader } from './value-reader.js';

/** Reads a message again and notes where each value is, so that a payload that is right pays nothing for places. */
export function locator(input: Uint8Array | string, settings: Settings): PathLocator {
  const offsets = new Map<unknown, Map<string, number>>();
  const note = (container: object, key: PathSegment, offset: number): void => {
    offsets.set(container, (offsets.get(container) ?? new Map()).set(String(key), offset));
  };
  const xml = openMessage(input, settings);
  const message = readMessage(new ValueReader(xml, settings, false, note));
  const params = message.kind === 'fault' ? [] : message.params;

  return (path) => {
    let node: unknown = params;
    let nearest = 0;
    for (const key of (params.length === 1 ? [0, ...path] : path).map(String)) {
      while (isTag(node) && node.$rt === 'member' && Array.isArray(node.v)) node = node.v[1];
      const offset = offsets.get(node)?.get(key);
      if (offset === undefined) break;
      nearest = offset;
      node = getOwn(node as PlainObject, key);
    }
    return xml.position(nearest);
  };
}
