// A consumer that is there to be killed. It notes each message before it is acknowledged.
import { appendFileSync } from 'node:fs';
import { start } from 'rosettatype';

const [connector, file] = process.argv.slice(2);
const note = ({ n, filler }, { id }) => {
  appendFileSync(file, `${id} ${n} ${filler === String(n).repeat(20)}\n`);
  return n;
};
await start({
  log: { level: 'silent' },
  operations: { group: { note } },
  services: { service: { connector: JSON.parse(connector), broker: { operationGroup: 'group', concurrency: 20 } } },
});
console.log('ready');
