import { BUILT_IN_FORMATS, type Format } from '../../../rosetta/formats.js';
import type { ServiceSettings, TransportDescription, TransportScenario } from './description.js';
import { Rig } from './rig.js';
import type { Scenario } from './scenario.js';
import { CALLS } from './scenarios/calls.js';
import { ERRORS } from './scenarios/errors.js';
import { LIFECYCLE } from './scenarios/lifecycle.js';
import { QUEUES } from './scenarios/queues.js';
import { REDELIVERY } from './scenarios/redelivery.js';
import { SIZES } from './scenarios/sizes.js';
import { TIMING } from './scenarios/timing.js';
import { VALUES } from './scenarios/values.js';

const SCENARIOS = [VALUES, CALLS, ERRORS, SIZES, TIMING, QUEUES, REDELIVERY, LIFECYCLE].flat();

/** The tests that a transport must pass, to be registered with any test runner and run one at a time. */
export function transportSuite<Given extends ServiceSettings>(
  description: TransportDescription<Given>,
): TransportScenario[] {
  const { capabilities, formats = BUILT_IN_FORMATS } = description;
  const applicable = SCENARIOS.filter(
    ({ needs = [], when }) => needs.every((capability) => capabilities[capability]) && (!when || when(description)),
  );
  return formats.flatMap((format, index) =>
    applicable
      .filter(({ once }) => index === 0 || !once)
      .map((scenario) => ({ name: `${format}: ${scenario.name}`, run: () => play(scenario, description, format) })),
  );
}

async function play(scenario: Scenario, description: TransportDescription, format: Format): Promise<void> {
  const rig = new Rig(description, format, await description.settings());
  try {
    await scenario.run(rig);
  } finally {
    await rig.close();
  }
}
