import { afterEach, describe, expect, it } from 'vitest';
import { RosettaError } from '../../src/index.js';
import { transportSuite } from '../../src/testing/index.js';
import { BUILT_IN_CAPABILITIES } from '../../src/testing/transport-suite/built-in.js';
import direct from '../../transports/direct/transport.js';

const timers = [];
afterEach(() => {
  for (const timer of timers.splice(0)) clearInterval(timer);
});

/** The direct transport, with methods of its dispatcher replaced. */
const directWith = (flaw) => ({
  async connect(settings, service) {
    const connector = await direct.connect(settings, service);
    const dispatcher = connector.dispatcher({}, new Map());
    return Object.assign(connector, { dispatcher: () => ({ ...dispatcher, ...flaw(dispatcher) }) });
  },
});

const changingCalls = (change) => (real) => ({ dispatch: (call) => real.dispatch({ ...call, ...change(call) }) });
const changingBodies = (change) =>
  changingCalls((call) => ({ payload: () => ({ ...call.payload(), body: change(Buffer.from(call.payload().body)) }) }));
const changingErrors = (change) => (real) => ({
  dispatch: (call) =>
    real.dispatch(call).catch((error) => {
      throw new RosettaError(error.code, error.reason, { ...error, ...change(error) });
    }),
});

function answeringInOrder(real) {
  const waiting = [];
  return {
    dispatch: (call) =>
      new Promise((resolve) => {
        waiting.push(resolve);
        real.dispatch(call).then((reply) => waiting.shift()(reply));
      }),
  };
}

function leavingATimer() {
  timers.push(setInterval(() => {}, 60_000));
  return {};
}

const replacing = (text, other) => changingBodies((body) => Buffer.from(String(body).replace(text, other)));

// What the transport does, the scenario that must notice, what that says, and the flaw.
const FLAWS = [
  ['mangles text', 'awkward values', /as input/, changingBodies((body) => Buffer.from(body.toString('latin1')))],
  ["drops a decimal's last zero", 'typed values', /as input: amount/, replacing('.10"', '.1"')],
  ['turns nothing into null', 'no payload', /received null/, replacing(/^$/, 'null')],
  ['cuts long bodies', 'large payloads', /line 1/, changingBodies((body) => body.subarray(0, 65_536))],
  ['loses sent messages', 'send delivers', /waited .* for the message/, () => ({ send: async () => {} })],
  ['sends twice', 'send delivers', /messages/, ({ send }) => ({ send: (call) => send(call).then(() => send(call)) })],
  ['drops headers', 'ids and headers', /tenant/, changingCalls(() => ({ headers: {} }))],
  ['makes up ids', 'ids and headers', /order:7/, changingCalls(() => ({ id: 'other' }))],
  ['drops paths', 'refused by the broker', /lines\[1\]/, changingErrors(() => ({ path: '' }))],
  [
    'denies that a call ran',
    'a fault keeps',
    /found fault and not_sent/,
    changingErrors(() => ({ delivery: 'not_sent' })),
  ],
  ['ignores deadlines', 'ends at its deadline', /to time out/, changingCalls(() => ({ deadline: Infinity }))],
  ['ignores aborts', 'can abort', /aborted call/, changingCalls(() => ({ signal: undefined }))],
  ['matches replies by their order', 'overtake', /own reply/, answeringInOrder],
  ['leaves a timer', 'left open', /still open after stopping: Timeout/, leavingATimer],
] as const;

function scenario(name: string, transport, capabilities = {}) {
  return transportSuite({
    capabilities: { ...BUILT_IN_CAPABILITIES.direct, ...capabilities },
    formats: ['json'],
    patience: 1000,
    settings: () => ({ connector: { transport } }),
  }).find((each) => each.name.includes(name));
}

describe('the suite fails a transport that', () => {
  it.each(FLAWS)('%s', async (_flaw, name, message, flaw) => {
    await expect(scenario(name, directWith(flaw)).run()).rejects.toThrow(message);
  });

  it.each([
    ['redelivery', 'rising attempt', /for 3 attempts/],
    ['publishSubscribe', 'subscription', /must give topicSettings/],
    ['remote', 'typed values', /no broker/],
  ])('falsely promises %s', async (capability, name, message) => {
    await expect(scenario(name, 'direct', { [capability]: true }).run()).rejects.toThrow(message);
  });
});

it('asks nothing of a transport that it does not promise', async () => {
  const bare = directWith(changingErrors((error) => error.delivery === 'handled' && { path: undefined }));
  const scenarios = transportSuite({
    capabilities: {},
    formats: ['json'],
    settings: () => ({ connector: { transport: bare } }),
  });
  expect(scenarios.filter(({ name }) => /headers|subscription|poison|knows/.test(name))).toEqual([]);
  await expect(scenarios.find(({ name }) => name.includes('unknown operation')).run()).resolves.toBeUndefined();
});

it('disposes of the settings of a scenario that fails', async () => {
  const disposed = [];
  const settings = { connector: { transport: 'no-such-transport' } };
  const [first] = transportSuite({
    capabilities: {},
    settings: () => settings,
    dispose: (given) => void disposed.push(given),
  });
  await expect(first.run()).rejects.toThrow(/no-such-transport/);
  expect(disposed).toEqual([settings]);
});
