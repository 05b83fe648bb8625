// Our `amqp` transport against bare amqplib, on a private RabbitMQ. Both sides use two connections, durable queues,
// persistent messages, a confirm for each publish, and an acknowledgement after the work and its reply.
import { randomUUID } from 'node:crypto';
import amqp from 'amqplib';
import { operation, start } from 'rosettatype';
import { compareCalls } from './calls.mjs';
import { hasRabbitMq, withRabbitMq } from './rabbitmq.mjs';
import { Order, order, size } from './small-order.mjs';

const PREFETCH = 64;

/** A send counts once it has been confirmed and also consumed, so that no side can run ahead of its consumer. */
function arrivals() {
  const waiting = [];
  return { next: () => new Promise((resolve) => waiting.push(resolve)), note: () => void waiting.shift()() };
}

async function bare(url, isRequest) {
  const queue = randomUUID();
  const [out, back] = await Promise.all([0, 1].map(() => amqp.connect(url, { noDelay: true })));
  const [publisher, consumer, replies] = [
    await out.createConfirmChannel(),
    await back.createChannel(),
    await out.createChannel(),
  ];
  const publish = (to, value, properties) =>
    new Promise((resolve, reject) => {
      const options = { persistent: true, mandatory: true, contentType: 'application/json', ...properties };
      publisher.sendToQueue(to, Buffer.from(JSON.stringify(value)), options, (error) =>
        error ? reject(error) : resolve(),
      );
    });
  const arrived = arrivals();
  await consumer.assertQueue(queue, { durable: true });
  await consumer.prefetch(PREFETCH);
  await consumer.consume(queue, async (message) => {
    const value = JSON.parse(message.content);
    const { replyTo, correlationId } = message.properties;
    if (replyTo) await publish(replyTo, value, { correlationId });
    else arrived.note();
    consumer.ack(message);
  });

  const pending = new Map();
  const { queue: replyTo } = await replies.assertQueue('', { exclusive: true, durable: false });
  const onReply = ({ content, properties: { correlationId } }) => {
    pending.get(correlationId)(JSON.parse(content));
    pending.delete(correlationId);
  };
  await replies.consume(replyTo, onReply, { noAck: true });
  const request = () =>
    new Promise((resolve, reject) => {
      const correlationId = randomUUID();
      pending.set(correlationId, resolve);
      publish(queue, order, { replyTo, correlationId, messageId: randomUUID() }).catch(reject);
    });
  const send = () => Promise.all([arrived.next(), publish(queue, order, { messageId: randomUUID() })]);
  const stop = async () => {
    await publisher.waitForConfirms();
    await Promise.all([out.close(), back.close()]);
  };
  return { call: isRequest ? request : send, stop };
}

async function ours(url, isRequest) {
  const arrived = arrivals();
  const app = await start({
    operations: {
      shop: {
        echo: operation({ input: Order, output: Order, execute: (value) => value }),
        note: operation({ input: Order, execute: arrived.note }),
      },
    },
    services: {
      shop: {
        connector: { transport: 'amqp', url, queue: randomUUID() },
        broker: { operationGroup: 'shop', prefetch: PREFETCH },
      },
    },
  });
  const shop = app.dispatcher('shop');
  const send = () => Promise.all([arrived.next(), shop.send('note', order)]);
  return { call: isRequest ? () => shop.dispatch('echo', order) : send, stop: () => app.stop() };
}

export async function compareAmqp(row) {
  if (!hasRabbitMq) return console.log('amqp: not measured, as rabbitmq-server is not installed.');
  await withRabbitMq(async (url) => {
    for (const isRequest of [false, true]) {
      const labels = { work: isRequest ? 'amqp calls' : 'amqp sends', against: 'amqplib', size };
      await compareCalls(row, labels, await ours(url, isRequest), await bare(url, isRequest));
    }
  });
}
