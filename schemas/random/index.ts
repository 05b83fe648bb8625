import { contractFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Model } from '../../rosetta/model/types.js';
import { settingsFrom } from '../../rosetta/options.js';
import { Dice, times } from './dice.js';
import { Draft } from './draft.js';
import { Heights } from './heights.js';
import { prune } from './prune.js';
import { SimpleValues } from './simple.js';
import { draftValue } from './structures.js';

export interface RandomOptions {
  /** The same seed gives the same values, and a larger count only adds to them. */
  seed: number;
  count: number;
}

const ATTEMPTS = 200;
/** Roughly how many properties and items a value has. */
const BUDGETS = [10, 40, 150, 400];

/** Valid values, as decoding gives them, that favour boundaries and awkward text. */
export function randomValues(model: Model, { seed, count }: RandomOptions): unknown[] {
  const dice = new Dice(seed);
  const heights = new Heights(model);
  const simple = new SimpleValues(model, dice);
  const contract = contractFor(model, settingsFrom());

  return times(count, () => {
    for (let attempt = 1; ; attempt++) {
      // The less there is in a value, the fewer rules it can break.
      const draft = new Draft(model, dice, heights, attempt % 4 === 0 ? 0 : dice.pick(BUDGETS));
      const outcome = prune(draftValue(draft, simple), contract);
      if ('value' in outcome) return outcome.value;
      if (attempt < ATTEMPTS) continue;
      const reason = draft.obstacle
        ? `found no value for ${draft.obstacle}`
        : `the last attempt was refused: ${outcome.fault.toError().message}`;
      throw new RosettaError('unsupported', `cannot generate a valid value: ${reason}`);
    }
  });
}
