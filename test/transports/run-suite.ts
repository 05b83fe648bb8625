import { it } from 'vitest';
import { type TransportDescription, transportSuite } from '../../src/testing/index.js';
import type { ServiceSettings } from '../../src/testing/transport-suite/description.js';

export function runSuite<Given extends ServiceSettings>(description: TransportDescription<Given>) {
  for (const { name, run } of transportSuite(description)) it(name, run);
}
