// node main.mjs amqp.yaml, or any other of the files beside it.
import { start } from 'rosettatype';

const app = await start(process.argv[2]);
try {
  const order = { id: 9007199254740993n, total: '19.90', at: '2026-03-29T02:30:00.000001+02:00' };
  console.log(await app.dispatcher('orders').dispatch('place', order));
} finally {
  await app.stop();
}
