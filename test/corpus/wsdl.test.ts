import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { generateWsdlTypeScript } from '../../schemas/generate/typescript/wsdl.js';
import { start } from '../../src/index.js';
import { firstDifference } from '../../src/testing/difference.js';
import { complaints } from '../generate/xsd-support.js';
import { callerOf, canned, failureOf } from '../soap-transport/support.js';
import { userProjectWith } from '../support/project.js';
import { compileProject, runScript } from '../support/typescript.js';
import { messagesOf } from '../wsdl/support.js';
import { extract, loadService, schemaFileOf, services, valuesFor, wsdlCorpus } from './wsdl-support.js';

const COUNT = 2;
const BODY_ELEMENTS = '/*/*[local-name()="Body"]/*';

/** Every operation that cannot be used, with the fault in its WSDL. */
const UNUSABLE = {
  amazon: { GetRecipientVerificationStatus: /the element \S+GetRecipientVerificationStatus is not defined/ },
  'data-exchange': {
    submit: /the type YFUDataExchange is not defined/,
    getNext: /the type YFUDataExchange is not defined/,
    getParticularBatch: /the type YFUDataExchange is not defined/,
  },
  'w3c-soap12-add-test': { getTime: /no input/, 'Soap12AddTestRpcPort.getTime': /no input/ },
};

/** Every recorded envelope that names an operation and does not fit its WSDL. */
const MISFITS: [file: RegExp, refusal: RegExp][] = [
  [/^authentication.*response/, /is in the namespace \S+user\.example\.com; expected/],
  [/echoDate|XMLP-4/, /expected text, found the element <\S+mock\/template\}value>/],
  [/XMLP-11-request/, /expected an integer/],
  [/XMLP-[78]-request/, /expected text, found the element <value>/],
  [/XMLP-(9|1[3-9])\b/, /inputString: is in no namespace; expected it in/],
  [/netsuite.*response/, /the attribute type is not in the schema/],
  [/vecozo.*request/, /BerichtInfo.any: is required/],
  [/vecozo.*response/, /expected exactly 36 characters/],
  [/farequote.*request/, /expected a date and time/],
];

const usable = (wsdl) => [...wsdl.signatures.values()].filter(({ binding }) => binding.kind === 'soap');
const directionsOf = (signature) => (['input', 'output'] as const).filter((direction) => signature[direction]);

async function expectFault(envelope: string) {
  const error = await failureOf((await callerOf((await canned(envelope, 'text/xml', 500)).url)).dispatch('any'));
  expect(error).toMatchObject({ delivery: 'handled', cause: { $code: expect.stringMatching(/\w/) } });
  expect(envelope).toContain(error.reason);
}

it('has all 36 WSDLs', () => expect(services).toHaveLength(36));

describe.each(services)('$name', (service) => {
  it('loads, with only the known operations unusable', async () => {
    const wsdl = await loadService(service);
    const expected = Object.entries(UNUSABLE[service.name] ?? {});
    expect(wsdl.unusable).toEqual(
      Object.fromEntries(expected.map(([name, why]) => [name, expect.stringMatching(why as RegExp)])),
    );
    const bound = wsdl.documents.flatMap(({ text }) =>
      extract(
        text,
        '//wsdl:binding/wsdl:operation[*[contains(namespace-uri(), "/soap")] or */*[contains(namespace-uri(), "/soap")]]',
      ),
    );
    for (const operation of bound) expect(wsdl.signatures.has(/ name="([^"]+)"/.exec(operation)[1])).toBe(true);
  });

  it('carries generated requests and replies through a call, in XML that libxml2 accepts', async () => {
    const wsdl = await loadService(service);
    const literal: string[] = [];
    let exchange: { received?: unknown; reply?: unknown; done(): void };
    const bodies: string[] = [];
    const onMessage = ({ body }) => bodies.push(String(body));
    const handler = (input) => {
      exchange.received = input;
      exchange.done();
      return exchange.reply;
    };
    const app = await start({
      log: { level: 'silent' },
      operations: { all: Object.fromEntries(usable(wsdl).map(({ name }) => [name, handler])) },
      services: {
        peer: {
          connector: { transport: 'soap', url: 'http://127.0.0.1:0/' },
          broker: { operationGroup: 'all', contract: wsdl, mtom: false },
          dispatcher: { contract: wsdl, onMessage, mtom: false },
        },
      },
    });
    try {
      for (const signature of usable(wsdl)) {
        const { name, binding } = signature;
        const [input, output = []] = directionsOf(signature).map((direction) => valuesFor(signature, direction, COUNT));
        for (const [index, request] of input.entries()) {
          const ran = new Promise<void>((done) => {
            exchange = { reply: output[index], done };
          });
          const reply = await app.dispatcher('peer').dispatch(name, request);
          await ran;
          expect(firstDifference(request, exchange.received, false), name).toBeUndefined();
          expect(firstDifference(output[index], reply, false), name).toBeUndefined();
          const [sent, answered] = bodies.splice(0);
          if (binding.input.use === 'literal') literal.push(...extract(sent, BODY_ELEMENTS));
          if (binding.output?.use === 'literal') literal.push(...extract(answered, BODY_ELEMENTS));
        }
      }
    } finally {
      await app.stop();
    }
    if (literal.length > 0) expect(complaints(schemaFileOf(wsdl), literal).filter(Boolean)).toEqual([]);
  }, 600_000);

  if (service.messages.length === 0) return;

  it('decodes the recorded envelopes that fit', async () => {
    const wsdl = await loadService(service);
    for (const file of service.messages) {
      const envelope = readFileSync(join(wsdlCorpus, file), 'utf8');
      const [first = ''] = extract(envelope, BODY_ELEMENTS);
      const name = /^<(?:[^\s:>]+:)?([^\s/>]+)/.exec(first)?.[1];
      if (name === 'Fault') {
        await expectFault(envelope);
        continue;
      }
      let isLiteral = true;
      const refusals = usable(wsdl).flatMap((signature) =>
        directionsOf(signature)
          .filter((direction) => signature.binding[direction].elements[0]?.name === name)
          .map((direction) => {
            isLiteral &&= signature.binding[direction].use === 'literal';
            const { encode, decode } = messagesOf(wsdl, signature.name, direction);
            try {
              const value = decode(envelope);
              return firstDifference(value, decode(encode(value)), false) ? 'changed on the way back' : '';
            } catch (error) {
              return error.message;
            }
          }),
      );
      if (refusals.length === 0)
        expect(name ?? 'none', file).toMatch(/^(DoesNotExist|unknown\w+|getTimeResponse|time)$/);
      else if (!refusals.includes('')) {
        expect(refusals[0], basename(file)).toMatch(MISFITS.find(([pattern]) => pattern.test(file))?.[1] ?? /^$/);
        if (isLiteral) expect(complaints(schemaFileOf(wsdl), [first]), basename(file)).not.toEqual(['']);
      }
    }
  });
});

const LOOSE = join(wsdlCorpus, '_envelopes');

it.each(readdirSync(LOOSE).filter((file) => file.endsWith('.xml')))('reads %s without a WSDL', async (file) => {
  const envelope = readFileSync(join(LOOSE, file), 'utf8');
  if (/:Fault>/.test(envelope)) return expectFault(envelope);
  const call = (await callerOf((await canned(envelope)).url)).dispatch('any');
  // These have attributes or repeated elements.
  if (/^(find_business|list)/.test(file)) return expect(call).rejects.toThrow('pass a schema');
  const value = await call;
  const [firstText] = extract(envelope, `(${BODY_ELEMENTS}/descendant-or-self::*[not(*)][normalize-space()])[1]`);
  expect(inspect(value, { depth: null })).toContain(/>\s*([^<\s]+)/.exec(firstText ?? '')?.[1] ?? '{');
});

it('generates TypeScript that compiles, and that holds the same operations', async () => {
  const files = {};
  for (const [index, service] of services.entries()) {
    const wsdl = await loadService(service);
    files[`service${index}.ts`] = generateWsdlTypeScript(wsdl.description, 'Service').text;
    files[`check${index}.ts`] = `
      import assert from 'node:assert/strict';
      import { Service } from './service${index}.js';
      const names: (keyof Service)[] = ${JSON.stringify(usable(wsdl).map(({ name }) => name))};
      for (const name of names) assert.equal(Service.signatures.get(name)?.binding.kind, 'soap');`;
  }
  files['all.ts'] = services.map((_, index) => `import './check${index}.js';`).join('\n');
  const folder = userProjectWith(files);
  expect(compileProject(folder).slice(0, 4000)).toBe('');
  expect(runScript(folder, 'out/all.js')).toMatchObject({ status: 0, stderr: '' });
}, 600_000);
