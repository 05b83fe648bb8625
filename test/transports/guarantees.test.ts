import { expect, it } from 'vitest';
import { guaranteesTable } from '../../src/testing/index.js';
import { BUILT_IN_CAPABILITIES } from '../../src/testing/transport-suite/built-in.js';
import { BUILT_IN_TRANSPORTS } from '../../transports/registry.js';

const PREFACE = `# Guarantees by transport

Every transport carries values unchanged, validates both ways, reports a true \`delivery\`, keeps to deadlines and drains
when it stops. This table shows what each promises besides. It is made from the flags with which each runs
[the transport suite](writing.md#the-transport-suite). The column of [\`ibmmq\`](ibmmq.md) holds with \`jmsTarget\`.

`;

it('every built-in transport states its capabilities', () => {
  expect(Object.keys(BUILT_IN_CAPABILITIES).sort()).toEqual(Object.keys(BUILT_IN_TRANSPORTS).sort());
});

// After changing a flag, run this file with `vitest run --update`.
it("the manual's table of guarantees is up to date", async () => {
  await expect(PREFACE + guaranteesTable(BUILT_IN_CAPABILITIES)).toMatchFileSnapshot(
    '../../docs/transports/guarantees.md',
  );
});
