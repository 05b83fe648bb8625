import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import { readPlan } from '../../src/config/index.js';
import { start } from '../../src/index.js';
import { mistakesOfFiles, PATIENTLY, planOfFiles, stored, storedWith, TRANSPORT } from './support.js';

const example = join(stored, 'elemenope/elemenope.xml');
const inGroup = (...lines) =>
  ['<elemenope><initializationGroup name="g">', ...lines, '</initializationGroup></elemenope>'].join('\n');
const inService = (...lines) => inGroup('<services><service name="s">', ...lines, '</service></services>');

describe('elemenope.xml', () => {
  it('runs two groups, beans, a failover chain, the five processes and ingest', async () => {
    const folder = join(storedWith({ 'elemenope/in/a.TXT': 'a file', 'elemenope/in/b.bin': 'other' }), 'elemenope');
    const app = await start({ elemenope: { file: join(folder, 'elemenope.xml') }, log: { level: 'silent' } });
    try {
      const [shop, intake] = [app.group('shop'), app.group('intake')];
      const [ledger, rates] = [shop.components.get('ledger'), shop.components.get('rates')];
      expect({ ...rates }).toEqual({ base: 'EUR', table: { CHF: '0.90', GBP: '0.85' }, notes: { source: 'bank' } });
      expect(ledger).toMatchObject({ title: 'Café', sources: ['till', rates, null] });
      expect(ledger.rates).toBe(rates);

      expect(await shop.dispatcher('first').dispatch('upper', 'a')).toBe('A');
      const run = (name) => shop.dispatcher('processes').dispatch(name, 'a');
      expect(await run('list')).toEqual(['A', 'a!']);
      expect(await run('chain')).toBe('A!');
      expect(await run('bpmList')).toEqual(['a!', 'a?']);
      expect(await run('bpmChain')).toBe('a!?');
      await run('async');
      await expect.poll(() => ledger.entries, PATIENTLY).toEqual(['A!']);

      await expect.poll(() => intake.components.get('ledger').entries, PATIENTLY).toEqual(['a file']);
    } finally {
      await app.stop();
    }
    expect(readdirSync(join(folder, 'in'))).toEqual(['b.bin']);
    expect(readdirSync(join(folder, 'staging'))).toEqual([]);
    expect(readdirSync(join(folder, 'archive'))).toEqual([expect.stringMatching(/^a\.TXT-\d{8}-\d{9}$/)]);
  });

  it('translates settings, and warns of the rest with its line', async () => {
    const plan = await readPlan(example);
    const service = (name) => plan.groups[0].services.find((each) => each.name === name);
    expect(service('text').brokers).toEqual([{ operationGroup: 'text', followChains: true }]);
    expect(service('second').dispatcher).toEqual({ failoverList: ['processes', 'text'], failoverOn: ['any'] });
    expect(plan.groups[1].maintenance).toEqual({ interval: 20, service: 'files', operation: 'take' });
    expect(plan.warnings).toEqual([
      `${example}:31:17: shop.services.text.broker.sessionCount: this attribute has no meaning here, and is ignored`,
    ]);
    expect(plan.files).toHaveLength(3);
    expect(isDeepStrictEqual(plan, await readPlan(example))).toBe(true);
  });

  it('can be named by a configuration, with its classes and some of its groups', async () => {
    const plan = await planOfFiles({
      'a.yaml': `elemenope:
        file: elemenope/elemenope.xml
        groups: [intake]
        classes: { Record: ./shop.mjs, Ledger: ./shop.mjs, Rates: ./shop.mjs }`,
    });
    expect(plan.groups.map(({ name }) => name)).toEqual(['intake']);
    expect(plan.warnings).toEqual([]);
    expect(plan.directory).toMatch(/elemenope$/);
    const mixed = await mistakesOfFiles({ 'a.yaml': 'elemenope: { file: elemenope/elemenope.xml }\nservices: {}' });
    expect(mixed).toEqual([expect.stringContaining('a.yaml:1:20: elemenope.file: it must be in the same folder')]);
  });

  it("takes a user's connector class, with lists and nested settings, in a legacy encoding", async () => {
    const xml = inService('<connector class="org.acme.Pigeon" url="é" hosts="a, b" tls.depth="2"/>', '<logging/>');
    const plan = await planOfFiles({
      'e.xml': Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`, 'latin1'),
      'e.classes.json': '{"org.acme.Pigeon": "./t.mjs"}',
      't.mjs': TRANSPORT,
    });
    expect(plan.groups[0].services[0].connector).toEqual({ url: 'é', hosts: ['a', 'b'], tls: { depth: 2 } });
    expect(plan.warnings).toEqual([expect.stringContaining(':4:1: <service>: the element <logging> has no meaning')]);
  });

  const operation = (text) => inGroup(`<operations><operationGroup name="o">${text}</operationGroup></operations>`);

  it.each([
    ['<beans/>', 'e.xml:1:1: <beans>: expected <elemenope> as the root element'],
    ['<elemenope>\n<a></elemenope>', 'e.xml:2:'],
    [inService(), 'e.xml:2:11: g.services.s: "connector" is missing'],
    [inService('<connector/>'), 'e.xml:3:1: <connector>: the attribute "class" is missing'],
    [inService('<connector class="DirectCalConnector"/>'), 'did you mean "DirectCallConnector"?'],
    [inService('<connector class="com.createtank.x.CorbaConnector"/>'), 'unknown connector class CorbaConnector'],
    [
      inService('<connector class="spool" directory="d"/>', '<dispatcher class="DirectCallDispatcher"/>'),
      'is for direct',
    ],
    [
      inService('<connector class="direct"/>', '<dispatcher', '  failoverList="s"/>'),
      'e.xml:5:3: g.services.s.dispatcher.failoverList[0]: failover goes in a loop',
    ],
    [inGroup('<main maintenanceInterval="soon"/>'), 'e.xml:2:7: g.maintenance.interval: expected a number, found text'],
    [operation('<operation name="a" class="org.acme.A"/>'), 'for the class "org.acme.A"; add it to e.classes.yaml'],
    [operation('<operation name="a" class="./shop.mjs"/>'), 'set "export" to one of'],
    [inGroup('<operations><operationGroup name="o"/><operationGroup name="o"/></operations>'), 'already one named "o"'],
    [inGroup('<user springConfigurationFile="absent.xml"/>'), 'absent.xml: cannot read it'],
  ])('reports mistake %# once: $1', async (xml, message) => {
    expect(await mistakesOfFiles({ 'e.xml': xml })).toEqual([expect.stringContaining(message)]);
  });

  it('reports mistakes in beans where they stand', async () => {
    const beans = [
      '<beans><import resource="more.xml"/>',
      '<bean id="a" class="Rates"><property name="b" ref="b"/><constructor-arg value="1"/></bean>',
      '<bean id="c" class="Rates"><property name="p"/><property name="q" ref="z"/></bean></beans>',
    ];
    const mistakes = await mistakesOfFiles({
      'e.xml': inGroup('<user springConfigurationFile="classpath:b.xml"/>'),
      'b.xml': beans.join('\n'),
      'more.xml': '<beans><bean id="b" class="Rates"><property name="a"><ref local="a"/></property></bean></beans>',
      'e.classes.yaml': 'Rates: ./shop.mjs',
    });
    expect(mistakes).toEqual([
      'b.xml:2:47: g.components.a.properties.b.ref: components refer to each other in a cycle: b -> a -> b',
      expect.stringContaining('b.xml:2:56: <constructor-arg>: this element is not supported'),
      'b.xml:3:28: <property>: expected one value or reference, found 0',
      expect.stringContaining('b.xml:3:67: g.components.c.properties.q.ref: unknown component "z"'),
    ]);
  });
});
