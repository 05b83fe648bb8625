import { layoutOf } from '../../../rosetta/engines/protobuf/layout/build.js';
import { fingerprintOf, hexOf } from '../../../rosetta/engines/protobuf/layout/fingerprint.js';
import { applyLock } from '../../../rosetta/engines/protobuf/lock/apply.js';
import { snapshotOf } from '../../../rosetta/engines/protobuf/lock/snapshot.js';
import type { ProtoLock } from '../../../rosetta/model/proto-notes.js';
import type { Model } from '../../../rosetta/model/types.js';
import type { Omission } from '../generated.js';

export interface LockUpdate {
  readonly lock: ProtoLock;
  /** One for each field that has lost its number, or its default. */
  readonly warnings: readonly Omission[];
}

/** Brings a lock up to date with a model. A first lock keeps the numbers that the model has had without one. */
export function updateLock(model: Model, earlier: ProtoLock | undefined): LockUpdate {
  const unlocked = layoutOf({ ...model, protoLock: undefined });
  if (!earlier) return { lock: snapshotOf(unlocked, hexOf(fingerprintOf(unlocked))), warnings: [] };
  const { layout, additions, loosened } = applyLock(unlocked, earlier);
  const renumbered = additions
    .filter(({ formerNumber }) => formerNumber !== undefined)
    .map(({ path, number, formerNumber }) => ({
      path,
      reason: `it has changed, so its number is now ${number}; bytes that have field ${formerNumber} will be refused`,
    }));
  const reason =
    "it may now be absent, so a 0, '' or false in older bytes is read as absent, and older readers take its absence " +
    'for one of those; to keep them apart, give it a new name';
  const warnings = [...renumbered, ...loosened.map((path) => ({ path, reason }))];
  return { lock: snapshotOf(layout, earlier.fingerprint), warnings };
}
