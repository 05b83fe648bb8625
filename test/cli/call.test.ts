import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { userProjectWith } from '../support/project.js';

const cwd = userProjectWith({
  'ops.ts': `import { writeFileSync } from 'node:fs';
    import { operation, Type } from 'rosettatype';
    const Order = Type.Object({ id: Type.Int64(), total: Type.Decimal() });
    export const echo = operation({ input: Order, output: Order, execute: (order) => order });
    export const fail = (): never => { throw new Error('out of stock'); };
    export const touch = (name = 'maintained'): void => writeFileSync(name, '');
    export const header = (_: unknown, { id, headers }) => [id, headers.tenant];`,
  'app.yaml': `
    operations: { shop: { module: ./ops.ts } }
    services:
      here: { connector: { transport: direct }, broker: { operationGroup: shop } }
      queue: { connector: { transport: spool, directory: var }, broker: { operationGroup: shop } }
    maintenance: { interval: 1, service: here, operation: touch }
    log: { level: silent }`,
  'order.json': '{"id":9007199254740993,"total":19.90}',
});
const call = (args: string, input?: string) => runCli(['call', 'app.yaml', ...args.split(' ')], { cwd, input });
const REPLY = '{"id":"9007199254740993","total":"19.90"}\n';

describe('call', () => {
  it("prints the reply, by the operation's schemas", () => {
    expect(call('here echo order.json')).toMatchObject({ status: 0, stdout: REPLY, stderr: '' });
    const xml = call('here echo order.json --to xml --pretty').stdout;
    expect(xml).toContain('\n  <total>19.90</total>');
    expect(call('here echo -', xml).stdout).toBe(REPLY);
    expect(call('here header --id m1 --header tenant=a').stdout).toBe('["m1","a"]\n');
    expect(existsSync(join(cwd, 'maintained'))).toBe(false);
  });

  it('prints the code and delivery of a failure', () => {
    const { status, stdout, stderr } = call('here fail');
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^rosettatype: fault \(delivery: handled\): .*out of stock\n$/);
  });

  it('refuses bad input and an unknown service', () => {
    expect(call('queue echo -', '{"id":"x","total":1}')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^<stdin>:1:\d+: id: /),
    });
    expect(call('her echo')).toMatchObject({ status: 2, stderr: expect.stringContaining('did you mean "here"?') });
  });

  it('leaves a queue to its server, unless told to serve', () => {
    expect(call('queue touch - --send --from json', '"sent"')).toMatchObject({ status: 0, stdout: '' });
    expect(call('queue echo order.json --timeout 1000').stderr).toMatch(/timeout \(delivery: (queued|unknown)\)/);
    expect(existsSync(join(cwd, 'sent'))).toBe(false);
    expect(call('queue echo order.json --serve').stdout).toBe(REPLY);
    expect(existsSync(join(cwd, 'sent'))).toBe(true);
  });
});
