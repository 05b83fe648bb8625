// The engines and the stream reader, on the schemas and payloads of fixtures/.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { codec, decode, encode, loadSchema, RosettaError, readElements, validate } from '../dist/src/index.js';
import { firstDifference } from '../dist/src/testing/difference.js';

export const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

export const filesIn = (folder, pattern) =>
  readdirSync(pathOf(folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(pathOf(folder), name));

export const read = (file) => readFileSync(file);

/** Each schema of fixtures/, with its options and a way to its samples. */
export function fixtures(pattern = /./) {
  return filesIn('fixtures', /\bschema\.\w+$/)
    .filter((file) => pattern.test(file))
    .map((file) => {
      const folder = join(file, '..');
      const settings = join(folder, 'fixture.json');
      const { root, options } = existsSync(settings) ? JSON.parse(read(settings)) : {};
      const samples = (format) =>
        readdirSync(folder, { recursive: true })
          .filter((name) => /^(valid|invalid|expected)/.test(name) && name.endsWith(`.${format}`))
          .map((name) => read(join(folder, name)));
      return { name: basename(folder), file, root, options, samples };
    });
}

/** The value, or the error that a user would get. */
export async function outcomeOf(work) {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof RosettaError) return { error };
    throw error;
  }
}

/** What was decoded is either refused by the sender or comes back the same. */
export async function checkRoundTrip(wire, value) {
  const { value: bytes } = await outcomeOf(() => wire.encode(value));
  if (!bytes) return;
  const again = await outcomeOf(() => wire.decode(bytes));
  assert.equal(again.error?.message, undefined, `its own output is refused: ${again.error?.message}`);
  const difference = firstDifference(value, again.value, false);
  assert.equal(difference, undefined, `it changed at ${difference?.path}: ${difference?.message}`);
}

export function schemaless(format) {
  const seeds = filesIn('fixtures', new RegExp(`(schemaless|payment).*\\.${format}$`)).map(read);
  return Object.entries({ tags: {}, references: { references: true }, plain: { plain: true } }).map(
    ([name, options]) => {
      const wire = {
        encode: (value) => encode(format, value, options),
        decode: (bytes) => decode(format, bytes, options),
      };
      return { name, seeds, run: (bytes) => checkRoundTrip(wire, wire.decode(bytes)) };
    },
  );
}

export async function typed(format, pattern) {
  const subjects = [];
  for (const { name, file, root, options, samples } of fixtures(pattern)) {
    const schema = await loadSchema(file, { root });
    const wire = codec(format, schema, options);
    const tolerant = codec(format, schema, { ...options, onUnknown() {} });
    async function run(bytes) {
      const { value, error } = await outcomeOf(() => wire.decode(bytes));
      const errors = validate(format, schema, bytes, options);
      assert.equal(errors.length > 0, error !== undefined, `decode and validate disagree: ${error ?? errors[0]}`);
      if (error) tolerant.decode(bytes);
      else await checkRoundTrip(wire, value);
    }
    subjects.push({ name, seeds: samples(format), run });
  }
  return subjects;
}

export function* inChunks(bytes) {
  const size = 1 + (bytes.length % 61) + (bytes.length >> 6);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

const STREAMED = { payment: 'Transfer', keys: 'debit', derivation: 'vehicle' };

export function streams(prolog) {
  return Promise.all(
    fixtures(/\.xsd$/)
      .filter(({ name }) => name in STREAMED)
      .map(async ({ name, file, root, samples }) => {
        const schema = await loadSchema(file, { root });
        async function run(bytes) {
          const whole = await outcomeOf(() => codec('xml', schema).decode(bytes));
          const streamed = await outcomeOf(() =>
            all(readElements(inChunks(bytes), schema, { element: STREAMED[name] })),
          );
          assert.equal(!streamed.error, !whole.error, `a stream disagrees: ${streamed.error ?? whole.error}`);
        }
        const withProlog = (bytes) => Buffer.from(prolog + String(bytes).replace(/^<\?xml.*?>/, ''));
        return { name, seeds: samples('xml').flatMap((bytes) => [bytes, withProlog(bytes)]), run };
      }),
  );
}
