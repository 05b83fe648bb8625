// The schema languages. A schema that loads is then used, since much of it is compiled only then.
import { cpSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { asPublicError } from '../dist/rosetta/codec.js';
import { settingsFrom } from '../dist/rosetta/options.js';
import { bodyBinding } from '../dist/schemas/wsdl/messages.js';
import { codec, loadSchema } from '../dist/src/index.js';
import { checkRoundTrip, fixtures, outcomeOf, pathOf, read } from './payloads.mjs';

/** Gives a function that saves an input among copies of the files that the original imports. */
function beside(file, folder) {
  const copy = join(folder, basename(join(file, '..')));
  cpSync(join(file, '..'), copy, { recursive: true });
  return (bytes) => {
    writeFileSync(join(copy, basename(file)), bytes);
    return join(copy, basename(file));
  };
}

export function schemaFiles(pattern, formats, folder) {
  return fixtures(pattern).map(({ name, file, root, options, samples }) => {
    const save = beside(file, folder);
    const inputs = samples(formats[0]);
    async function run(bytes) {
      const schema = await loadSchema(save(bytes), { root });
      for (const input of inputs) {
        const { value, error } = await outcomeOf(() => codec(formats[0], schema, options).decode(input));
        for (const format of error ? [] : formats) await checkRoundTrip(codec(format, schema, options), value);
      }
    }
    return { name, seeds: [read(file)], run };
  });
}

const WSDLS = ['bench/payment.wsdl', 'test/soap-transport/bank/bank.wsdl', 'test/interop/soap-peers/encoded.wsdl'];

export function wsdls(folder) {
  return WSDLS.map(pathOf).map((file) => {
    const save = beside(file, folder);
    async function run(bytes) {
      const { signatures = [] } = await loadSchema(save(bytes));
      try {
        for (const [, signature] of signatures) bodyBinding(signature, 'input', settingsFrom());
      } catch (error) {
        throw asPublicError(error);
      }
    }
    return { name: basename(file), seeds: [read(file)], run };
  });
}
