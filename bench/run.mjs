// npm run bench [-- PATTERN | --record]: our speed as a ratio to each peer's, with our validation on.
import { cpus } from 'node:os';
import { contestsFor } from './contests.mjs';
import { statementContests } from './corpus.mjs';
import { compare } from './measure.mjs';
import { SIZES } from './payloads.mjs';
import { record } from './record.mjs';
import { startUpNotes } from './start-up.mjs';
import { compareSoapCalls, compareXmlRpcCalls, soapContests } from './web-services.mjs';

const isRecording = process.argv[2] === '--record';
const wanted = new RegExp(isRecording ? '' : (process.argv[2] ?? ''), 'i');
const size = (bytes) => (bytes < 1e5 ? `${(bytes / 1e3).toFixed(1)} KB` : `${(bytes / 1e6).toFixed(1)} MB`);
const time = (ms) => (ms < 1 ? `${(ms * 1e3).toFixed(1)} µs` : `${ms.toFixed(1)} ms`);
const print = (work, against, ...figures) =>
  console.log(`${work.padEnd(36)}${against.padEnd(17)}${figures.map((figure) => figure.padStart(11)).join('')}`);

const rows = [];
function row(work, against, ...figures) {
  rows.push({ work, against, ratio: Number.parseFloat(figures.at(-1)) });
  print(work, against, ...figures);
}

const machine = `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`;
console.log(`${machine}. Above 1x, we are faster.\n`);
print('work', 'against', 'size', 'ours', 'theirs', 'ratio');
const sized = SIZES.map((each) => async () => [...contestsFor(each), ...(await soapContests(each))]);
for (const contests of [...sized, statementContests]) {
  for (const { work, against, bytes, ours, peer } of (await contests()).filter(({ work }) => wanted.test(work))) {
    const { ratio, ourMs, peerMs } = compare(ours, peer);
    row(work, against, size(bytes), time(ourMs), time(peerMs), `${ratio.toFixed(2)}x`);
  }
  console.log();
}

if (wanted.test('http calls')) await (await import('./http.mjs')).compareHttp(row);
if (wanted.test('SOAP calls')) await compareSoapCalls(row, size);
if (wanted.test('XML-RPC calls')) await compareXmlRpcCalls(row, size);
if (wanted.test('amqp calls')) await (await import('./amqp.mjs')).compareAmqp(row);

const notes = wanted.test('start-up') ? startUpNotes() : [];
console.log(`\n${notes.join('\n')}`);
if (isRecording) record(machine, rows, notes);
