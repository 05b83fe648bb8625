import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createJiti } from 'jiti';

export const hasRabbitMq = existsSync('/usr/lib/rabbitmq');

/** Runs `work` with the URL of a private RabbitMQ, started as the broker tests start it. */
export async function withRabbitMq(work) {
  const support = (name) => createJiti(import.meta.url).import(`../test/brokers/support/${name}.ts`);
  const [{ rabbitMqIn }, { killDaemons }] = [await support('rabbitmq'), await support('daemon')];
  const folder = mkdtempSync(join(tmpdir(), 'rosettatype-bench-'));
  try {
    await work((await rabbitMqIn(folder)).url);
  } finally {
    await killDaemons();
    rmSync(folder, { recursive: true, force: true });
  }
}
