import { describe, expect, it } from 'vitest';
import { stored, storedWith } from '../config/support.js';
import { runCli } from '../support/cli.js';

describe('check', () => {
  it('passes a good file, and shows its warnings', () => {
    const { status, stdout, stderr } = runCli(['check', 'elemenope/elemenope.xml'], { cwd: stored });
    expect([status, stdout]).toEqual([0, 'elemenope/elemenope.xml: valid, with 6 services and 12 operations\n']);
    expect(stderr).toMatch(/^warning: elemenope.elemenope.xml:31:17: .*sessionCount.*no meaning.*\n$/);
  });

  it.each(['check', 'serve'])('%s lists every mistake, and exits 1', (command) => {
    const cwd = storedWith({ 'bad.yaml': 'servces: {}\ndrainTimeout: -1\n' });
    expect(runCli([command, 'bad.yaml'], { cwd })).toMatchObject({
      status: 1,
      stdout: '',
      stderr:
        'bad.yaml:1:1: unknown key "servces"; did you mean "services"?\nbad.yaml:2:15: drainTimeout: expected at least 0\n',
    });
  });

  it('generate exits 1 for such a file too', () => {
    const cwd = storedWith({ 'bad.yaml': 'servces: {}' });
    expect(runCli(['generate', 'openapi', 'bad.yaml'], { cwd })).toMatchObject({
      status: 1,
      stderr: runCli(['check', 'bad.yaml'], { cwd }).stderr,
    });
  });

  it('draws services and failover, with names escaped', () => {
    const cwd = storedWith({
      'a.yaml': `
        operations: { shop: { upper: { module: ./shop.mjs } } }
        services:
          end: { connector: { transport: direct }, broker: { operationGroup: shop }, dispatcher: { failoverList: ['"]<b>#'] } }
          '"]<b>#': { connector: { transport: spool, directory: var }, format: xml }`,
    });
    expect(runCli(['check', 'a.yaml', '--graph'], { cwd }).stdout.split('\n')).toEqual([
      'flowchart LR',
      '  g0s0["end<br>direct, json"]',
      '  g0s1["#34;#93;#60;b#62;#35;<br>spool, xml"]',
      '  g0o0(["shop<br>upper"])',
      '  g0s0 --> g0o0',
      '  g0s0 -. "failover 1" .-> g0s1',
      '',
    ]);
  });
});
