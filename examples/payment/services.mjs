// One operation over each embedded transport, and then a failover to the spool.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codec, loadSchema, operation, start, Type } from 'rosettatype';

const Payment = await loadSchema(new URL('payment.xsd', import.meta.url));
const payment = codec('xml', Payment).decode(readFileSync(new URL('payment.xml', import.meta.url)));

const book = operation({
  input: Payment,
  output: Type.Object({ id: Type.Int64(), first: Type.Decimal() }),
  execute: ({ Payment: { Id, Transfer } }) => ({ id: Id, first: Transfer[0].Amount.value }),
});

const directory = mkdtempSync(join(tmpdir(), 'rosettatype-tour-'));
const broker = { operationGroup: 'bank' };
const services = {
  direct: { connector: { transport: 'direct' }, broker },
  http: { connector: { transport: 'http', url: 'http://127.0.0.1:0/bank' }, format: 'protobuf', broker },
  spool: { connector: { transport: 'spool', directory }, format: 'msgpack', broker },
};
const configuration = { log: { level: 'silent' }, operations: { bank: { book } }, services };
const app = await start(configuration);

async function call(service, label = service) {
  const { id, first } = await app.dispatcher(service).dispatch('book', payment);
  console.log(`  ${label.padEnd(14)} booked payment ${id}, first amount ${first}`);
}

try {
  console.log('\nThe same operation, over each transport that needs nothing installed:\n');
  for (const service of Object.keys(services)) await call(service);

  console.log('\nWith the HTTP server gone, the same call fails over to the spool:\n');
  const connector = { transport: 'http', url: app.url('http') };
  const http = { connector, dispatcher: { contract: 'bank', failoverList: ['spool'] } };
  await app.reload({ ...configuration, services: { ...services, http } });
  await call('http', 'http -> spool');
} finally {
  await app.stop();
  rmSync(directory, { recursive: true });
}
