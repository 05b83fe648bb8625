import { layoutOf } from '../../../rosetta/engines/protobuf/layout/build.js';
import { fingerprintOf, hexOf } from '../../../rosetta/engines/protobuf/layout/fingerprint.js';
import { applyLock } from '../../../rosetta/engines/protobuf/lock/apply.js';
import { snapshotOf } from '../../../rosetta/engines/protobuf/lock/snapshot.js';
import type { ProtoLock } from '../../../rosetta/model/proto-notes.js';
import type { Model } from '../../../rosetta/model/types.js';
import type { Omission } from '../generated.js';

export interface LockUpdate {
  readonly lock: ProtoLock;
  /** One for each field that has lost its number. */
  readonly warnings: readonly Omission[];
}

/** Brings a lock up to date with a model. A first lock keeps the numbers that the model has had without one. */
export function updateLock(model: Model, earlier: ProtoLock | undefined): LockUpdate {
  const unlocked = layoutOf({ ...model, protoLock: undefined });
  if (!earlier) return { lock: snapshotOf(unlocked, hexOf(fingerprintOf(unlocked))), warnings: [] };
  const { layout, additions } = applyLock(unlocked, earlier);
  const warnings = additions
    .filter(({ formerNumber }) => formerNumber !== undefined)
    .map(({ path, number, formerNumber }) => ({
      path,
      reason: `it has changed, so its number is now ${number}; bytes that have field ${formerNumber} will be refused`,
    }));
  return { lock: snapshotOf(layout, earlier.fingerprint), warnings };
}
