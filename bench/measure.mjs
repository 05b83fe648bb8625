const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);
const SLICE_MS = 40;
const WARM_UP_MS = 200;
const WARM_UP_CALLS = 10_000;
const LONGEST_WARM_UP_MS = 3000;
const SMALL_WORK_MS = 5;

export const median = (numbers) => numbers.toSorted((one, other) => one - other)[numbers.length >> 1];

export const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e3;

/** Keeps results reachable, so that the work cannot be optimised away. */
export const sink = { last: undefined };

function timeOf(work, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) sink.last = work();
  return (performance.now() - start) / calls;
}

function callsPerSlice(work) {
  let calls = 0;
  const start = performance.now();
  for (; calls < 3 || performance.now() - start < WARM_UP_MS; calls++) sink.last = work();
  return Math.max(1, Math.round((calls * SLICE_MS) / (performance.now() - start)));
}

/** Small work is warmed up by count too, or a busy machine would measure code that has yet to be optimised. */
function warmedCallsPerSlice(work) {
  const cold = callsPerSlice(work);
  if (cold < SLICE_MS / SMALL_WORK_MS) return cold;
  const end = performance.now() + LONGEST_WARM_UP_MS;
  for (let calls = 0; calls < WARM_UP_CALLS && performance.now() < end; calls++) sink.last = work();
  return callsPerSlice(work);
}

/**
 * Times two functions in alternating slices, so that a change in the machine's load hits both alike.
 * The ratio is the median over the rounds of the peer's time to ours: above 1, we are faster.
 */
export function compare(ours, peer) {
  const [ourCalls, peerCalls] = [ours, peer].map(warmedCallsPerSlice);
  const rounds = Array.from({ length: ROUNDS }, () => [timeOf(ours, ourCalls), timeOf(peer, peerCalls)]);
  return {
    ratio: median(rounds.map(([our, their]) => their / our)),
    ourMs: median(rounds.map(([our]) => our)),
    peerMs: median(rounds.map(([, their]) => their)),
  };
}
