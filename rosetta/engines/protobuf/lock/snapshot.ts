import type { LockedField, LockedMessage, ProtoLock } from '../../../model/proto-notes.js';
import { describeLeaf } from '../layout/fingerprint.js';
import { type FieldLayout, fieldsByNumber, hasDefault, type Layout, type MessageLayout } from '../layout/layout.js';

/** A field keeps its number for as long as this stays the same. Presence and the width of an integer may change. */
export function lockedType({ label, type, mapKey }: FieldLayout): string {
  const item = type.kind === 'message' ? 'message' : describeLeaf(type).replace(/^(big)?int:/, 'integer:');
  if (mapKey) return `map by ${mapKey} ${item}`;
  return label === 'repeated' || label === 'map' ? `${label} ${item}` : item;
}

export const keepsDefault = ({ label, type }: FieldLayout): boolean =>
  (label === 'optional' || label === 'nullable') && hasDefault(type);

/** Nothing tells which item of a tuple was inserted, so one of another length is another thing altogether. */
export const lockedShape = ({ shape, fields }: MessageLayout): string =>
  shape === 'tuple' ? `tuple of ${fields.length}` : shape;

export function snapshotOf(layout: Layout, fingerprint: string): ProtoLock {
  const messages = [...layout.messages].map(([name, message]): [string, LockedMessage] => [
    name,
    {
      shape: lockedShape(message),
      fields: fieldsByNumber(message).map(lockedField),
      ...(message.reserved?.length && { reserved: message.reserved }),
    },
  ]);
  messages.sort(([one], [other]) => (one < other ? -1 : 1));
  return { version: 1, fingerprint, root: layout.root, messages: Object.fromEntries(messages) };
}

function lockedField(field: FieldLayout): LockedField {
  const { number, key, name, type } = field;
  return {
    number,
    ...(key === undefined ? { name } : { key }),
    type: lockedType(field),
    ...(type.kind === 'message' && { message: type.name }),
    ...(keepsDefault(field) && { presence: true }),
  };
}
