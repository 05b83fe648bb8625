import { describe } from 'vitest';
import { BUILT_IN_CAPABILITIES } from '../../src/testing/transport-suite/built-in.js';
import { runSuite } from '../transports/run-suite.js';

const maxBodyBytes = 2 ** 20;
const connector = { transport: 'soap', url: 'http://127.0.0.1:0/suite' };
const shared = { capabilities: BUILT_IN_CAPABILITIES.soap, formats: ['soap'], refusedPayload: maxBodyBytes + 1 };

describe('as it comes', () => {
  runSuite({ ...shared, settings: () => ({ connector, broker: { maxBodyBytes } }) });
});

describe('with MTOM, WS-Addressing and a UsernameToken', () => {
  runSuite({
    ...shared,
    settings: () => ({
      connector,
      broker: { maxBodyBytes, usernameToken: { users: { ada: 'secret' } } },
      dispatcher: {
        mtom: true,
        addressing: true,
        usernameToken: { username: 'ada', password: 'secret', digest: true },
      },
    }),
  });
});
