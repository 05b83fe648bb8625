// Calls a second over loopback, with the client and the server in one process.
import { median } from './measure.mjs';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);
const SLICE_MS = 150;
const WARM_UP_CALLS = 10_000;
const CONCURRENCIES = [1, 16, 64];

async function callsPerSecond({ call }, concurrency, duration) {
  let calls = 0;
  const begin = performance.now();
  const caller = async () => {
    for (; performance.now() - begin < duration; calls++) await call();
  };
  await Promise.all(Array.from({ length: concurrency }, caller));
  return (calls * 1000) / (performance.now() - begin);
}

/** Measures two `{ call, stop }` in alternating slices, and prints a row for each concurrency. */
export async function compareCalls(row, { work, against, size }, ours, peer) {
  // By count and not by time, so that a busy machine does not measure code that has yet to be optimised.
  for (const { call } of [ours, peer]) {
    for (let calls = 0; calls < WARM_UP_CALLS; calls += 16) await Promise.all(Array.from({ length: 16 }, () => call()));
  }
  for (const concurrency of CONCURRENCIES) {
    const rounds = [];
    while (rounds.length < ROUNDS) {
      rounds.push([
        await callsPerSecond(ours, concurrency, SLICE_MS),
        await callsPerSecond(peer, concurrency, SLICE_MS),
      ]);
    }
    const rates = [0, 1].map((side) => `${Math.round(median(rounds.map((round) => round[side])))}/s`);
    const ratio = median(rounds.map(([our, their]) => our / their));
    row(`${work}, ${concurrency} at a time`, against, size, ...rates, `${ratio.toFixed(2)}x`);
  }
  await ours.stop();
  await peer.stop();
}
