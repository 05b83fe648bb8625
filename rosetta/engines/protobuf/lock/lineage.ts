import type { LockedField, LockedMessage, ProtoLock } from '../../../model/proto-notes.js';
import { type FieldLayout, type Layout, type MessageLayout, messageNamed } from '../layout/layout.js';
import { lockedShape, lockedType } from './snapshot.js';

export const isPinned = ({ positional, key }: FieldLayout): boolean => !positional && key !== undefined;

/**
 * Finds what each message and field of a layout was in a lock. It follows fields from the root and ignores the names
 * of types, so that a chain of numbers always leads to the same chain of properties, however types are renamed.
 */
export class Lineage {
  /** By the name in the layout. A message that only new fields lead to has none. */
  readonly messages = new Map<string, LockedMessage>();
  readonly fields = new Map<FieldLayout, LockedField>();

  constructor(
    private readonly layout: Layout,
    private readonly lock: ProtoLock,
  ) {
    this.messages.set(layout.root, lock.messages[lock.root]);
    // The loop also reaches the messages that are added on the way.
    for (const [name, locked] of this.messages) {
      const message = messageNamed(layout, name);
      if (lockedShape(message) === locked.shape) this.match(message, locked);
    }
  }

  private match(message: MessageLayout, locked: LockedMessage): void {
    const pairs = message.shape === 'union' ? this.pairsByLikeness(message, locked) : pairsByKey(message, locked);
    const taken = new Set<LockedField>();
    for (const [field, earlier] of pairs) {
      if (this.fields.has(field) || taken.has(earlier) || !this.inherits(field, earlier)) continue;
      this.fields.set(field, earlier);
      taken.add(earlier);
    }
  }

  /** If the field can keep the number, its message takes over the earlier one's numbers. */
  private inherits(field: FieldLayout, earlier: LockedField): boolean {
    if (lockedType(field) !== earlier.type) return false;
    if (field.type.kind !== 'message') return true;
    const { name } = field.type;
    const locked = this.lock.messages[earlier.message as string];
    if (lockedShape(messageNamed(this.layout, name)) !== locked.shape) return false;
    const known = this.messages.get(name);
    if (!known) this.messages.set(name, locked);
    return !known || this.areAlike(known, locked);
  }

  /** Two messages can become one only if their numbers mean the same. */
  private areAlike(first: LockedMessage, second: LockedMessage): boolean {
    const pairs = [[first, second]];
    for (const [one, other] of pairs) {
      if (one === other) continue;
      if (outline(one) !== outline(other)) return false;
      for (const [index, { message }] of one.fields.entries()) {
        if (message === undefined) continue;
        const inner = [message, other.fields[index].message as string].map((name) => this.lock.messages[name]);
        if (!pairs.some((pair) => pair[0] === inner[0] && pair[1] === inner[1])) pairs.push(inner);
      }
    }
    return true;
  }

  /** The members of a union have no keys. Those with the most properties in common go together, then those of one name. */
  private pairsByLikeness(message: MessageLayout, locked: LockedMessage): Pair[] {
    const keysOf = (fields: readonly { key?: string; name?: string }[]): Set<string | undefined> =>
      new Set(fields.map(({ key, name }) => key ?? name));
    const scored = message.fields.flatMap((field) => {
      const keys = keysOf(field.type.kind === 'message' ? messageNamed(this.layout, field.type.name).fields : []);
      return locked.fields.flatMap((earlier) => {
        const earlierKeys = keysOf(earlier.message === undefined ? [] : this.lock.messages[earlier.message].fields);
        const all = new Set([...keys, ...earlierKeys]).size;
        const shared = all === 0 ? 1 : (keys.size + earlierKeys.size - all) / all;
        const score = shared + (field.name === earlier.name ? NAME_WEIGHT : 0);
        return score > 0 ? [{ pair: [field, earlier] as Pair, score }] : [];
      });
    });
    return scored.sort((one, other) => other.score - one.score).map(({ pair }) => pair);
  }
}

type Pair = readonly [FieldLayout, LockedField];

/** Little, since a name such as `record_value_2` follows from a position. */
const NAME_WEIGHT = 0.25;

/** A pinned field may also take over the number of a property that is gone, which is how one is renamed. */
function pairsByKey({ shape, fields }: MessageLayout, locked: LockedMessage): Pair[] {
  const identity = ({ key, name }: FieldLayout | LockedField): string | undefined => (shape === 'tuple' ? name : key);
  const byIdentity = new Map(locked.fields.map((field) => [identity(field), field]));
  const byNumber = new Map(locked.fields.map((field) => [field.number, field]));
  const present = new Set(fields.map(identity));
  return fields.flatMap((field): Pair[] => {
    const earlier = isPinned(field) ? byNumber.get(field.number) : byIdentity.get(identity(field));
    return earlier && (earlier.key === field.key || !present.has(earlier.key)) ? [[field, earlier]] : [];
  });
}

const outline = ({ shape, fields, reserved = [] }: LockedMessage): string =>
  JSON.stringify([shape, reserved, fields.map(({ number, key, name, type }) => [number, key, name, type])]);
