import { BUILT_IN_CAPABILITIES } from '../../src/testing/transport-suite/built-in.js';
import { runSuite } from './run-suite.js';

runSuite({
  capabilities: BUILT_IN_CAPABILITIES.direct,
  settings: () => ({ connector: { transport: 'direct' } }),
});
