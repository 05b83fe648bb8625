import { type FieldType, fieldsByNumber, type Layout, type LeafType, messageNamed } from './layout.js';

/**
 * A hash of all that decides which field a byte belongs to. Messages count by the order in which they are reached,
 * not by name, since TypeBox makes up names that differ from one process to the next.
 */
export function fingerprintOf(layout: Layout): number {
  const indexes = new Map([[layout.root, 0]]);

  function describeType(type: FieldType): string {
    if (type.kind !== 'message') return describeLeaf(type);
    if (!indexes.has(type.name)) indexes.set(type.name, indexes.size);
    return `#${indexes.get(type.name)}`;
  }

  let text = '';
  // The loop also reaches the messages that are added on the way.
  for (const name of indexes.keys()) {
    const message = messageNamed(layout, name);
    text += `${message.shape}\n`;
    for (const { number, label, type, key } of fieldsByNumber(message)) {
      text += `${number} ${label} ${describeType(type)}${key === undefined ? '' : ` ${JSON.stringify(key)}`}\n`;
    }
  }
  return fnv1a(Buffer.from(text));
}

export function describeLeaf(type: LeafType): string {
  if (type.kind !== 'scalar') return type.kind;
  // These are written alike, so bounds that move from one to another leave old bytes as good as they were.
  const isPlainVarint = type.proto === 'int32' || type.proto === 'uint32' || type.proto === 'int64';
  return `${type.scalar}:${isPlainVarint ? 'varint' : type.proto}`;
}

export const hexOf = (fingerprint: number): string => fingerprint.toString(16).padStart(8, '0');

function fnv1a(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], 0x01000193);
  return hash >>> 0;
}
