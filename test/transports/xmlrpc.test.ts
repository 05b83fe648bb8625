import { BUILT_IN_CAPABILITIES } from '../../src/testing/transport-suite/built-in.js';
import { runSuite } from './run-suite.js';

const maxBodyBytes = 2 ** 20;

runSuite({
  capabilities: BUILT_IN_CAPABILITIES.xmlrpc,
  formats: ['xmlrpc'],
  settings: () => ({
    connector: { transport: 'xmlrpc', url: 'http://127.0.0.1:0/suite', webServiceName: 'suite' },
    broker: { maxBodyBytes },
  }),
  refusedPayload: maxBodyBytes + 1,
});
