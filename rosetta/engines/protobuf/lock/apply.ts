import { RosettaError } from '../../../error.js';
import type { LockedField, LockedMessage, ProtoLock } from '../../../model/proto-notes.js';
import { type FieldLayout, hasDefault, type Layout, type MessageLayout } from '../layout/layout.js';
import { isReserved } from '../layout/numbers.js';
import { isPinned, Lineage } from './lineage.js';
import { keepsDefault } from './snapshot.js';

/** A field that the lock had no number for. */
export interface Addition {
  /** Such as `Order.note`. */
  readonly path: string;
  readonly number: number;
  /** The number that it had while it was of another type. */
  readonly formerNumber?: number;
}

export interface LockedLayout {
  readonly layout: Layout;
  readonly additions: readonly Addition[];
  /** The paths of scalars whose absence from the bytes used to mean their default, and now does not. */
  readonly loosened: readonly string[];
}

/** Gives a layout the numbers of a lock, and its other fields numbers that their message has never used. */
export function applyLock(unlocked: Layout, lock: ProtoLock): LockedLayout {
  const lineage = new Lineage(unlocked, lock);
  const additions: Addition[] = [];
  const loosened: string[] = [];
  let needsFingerprint = unlocked.fingerprint !== undefined;

  function renumber(message: MessageLayout, locked: LockedMessage): MessageLayout {
    const used = new Set([...locked.fields.map(({ number }) => number), ...(locked.reserved ?? [])]);
    const pinned = new Set(message.fields.filter(isPinned).map(({ number }) => number));
    const pathOf = ({ key, name }: FieldLayout): string => `${message.name}.${key ?? name}`;
    let next = 0;

    function add(field: FieldLayout): number {
      const path = pathOf(field);
      if (isPinned(field) && used.has(field.number)) throw reuseError(path, field.number);
      if (!isPinned(field)) {
        do next++;
        while (used.has(next) || pinned.has(next) || isReserved(next));
      }
      const number = isPinned(field) ? field.number : next;
      const former = locked.fields.find(({ key, name }) => (key ?? name) === (field.key ?? field.name));
      additions.push({ path, number, formerNumber: former?.number });
      return number;
    }

    const fields = message.fields.map((field): FieldLayout => {
      const earlier = lineage.fields.get(field);
      const number = earlier?.number ?? add(field);
      if (earlier && !earlier.presence && keepsDefault(field)) loosened.push(pathOf(field));
      if (number !== field.number) needsFingerprint = true;
      const numbered = { ...field, number, positional: false };
      const gainsPresence = message.shape !== 'wrapper' && needsPresence(field, earlier);
      return gainsPresence ? { ...numbered, label: 'optional', gainedPresence: true } : numbered;
    });
    for (const { number } of fields) used.delete(number);
    return { ...message, fields, reserved: [...used].sort((one, other) => one - other) };
  }

  const messages = new Map<string, MessageLayout>();
  for (const [name, message] of unlocked.messages) {
    const locked = lineage.messages.get(name);
    const fields = message.fields.map((field) => ({ ...field, positional: false }));
    messages.set(name, locked ? renumber(message, locked) : { ...message, fields });
  }
  // Without one, a reader that lacks the lock would go by positions and notice nothing.
  const fingerprint = needsFingerprint ? Number.parseInt(lock.fingerprint, 16) : undefined;
  return { layout: { root: unlocked.root, messages, fingerprint, isLocked: true }, additions, loosened };
}

/** Older bytes may lack a required scalar that is new or was optional. Without presence it would be read as 0 or ''. */
const needsPresence = ({ label, type }: FieldLayout, earlier: LockedField | undefined): boolean =>
  label === 'required' && hasDefault(type) && (!earlier || earlier.presence === true);

/** The same for a codec, which must not make up numbers. */
export function requireLock(unlocked: Layout, lock: ProtoLock): Layout {
  const { layout, additions } = applyLock(unlocked, lock);
  if (additions.length === 0) return layout;
  const [{ path, formerNumber }] = additions;
  const change = `${path} ${formerNumber === undefined ? 'is new' : 'has changed'}`;
  const more = additions.length > 1 ? `, and ${additions.length - 1} more` : '';
  throw new RosettaError(
    'schema',
    `the schema has moved on since its Protobuf lock (${change}${more}); run \`rosettatype generate proto\` on it`,
  );
}

const reuseError = (path: string, number: number): RosettaError =>
  new RosettaError(
    'schema',
    `${path} cannot have the Protobuf field number ${number}: the lock shows that another field, or another type, ` +
      'has had it. Pin it to a new number, or to none',
  );
