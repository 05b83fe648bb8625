import type { Capability } from './capabilities.js';
import type { TransportDescription } from './description.js';
import type { Rig } from './rig.js';

export interface Scenario {
  readonly name: string;
  readonly needs?: readonly Capability[];
  /** A further condition, such as a hook. */
  when?(description: TransportDescription): unknown;
  /** The format plays no part in it, so it runs in the first only. */
  readonly once?: boolean;
  run(rig: Rig): Promise<void>;
}
