// The engines and the stream reader, on the schemas and payloads of fixtures/.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { codecFor } from '../dist/rosetta/codec.js';
import { codec, loadSchema, RosettaError, readElements, validate } from '../dist/src/index.js';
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
  assertSame(value, again.value, 'it changed');
}

const shown = (value) => inspect(value, { depth: null, showHidden: true, maxArrayLength: null, maxStringLength: null });

function assertSame(one, other, what) {
  const difference = firstDifference(one, other, false);
  // A RegExp's lastIndex can be an object, which deep equality compares by identity.
  if (difference && shown(one) !== shown(other)) assert.fail(`${what} at ${difference.path}: ${difference.message}`);
}

/** A codec's first call takes the careful path, and its later ones a shortcut. The two must agree. */
function bothPaths(create) {
  const used = create();
  const both = (method, compare) => (input) => {
    const result = used[method](input);
    let careful;
    assert.doesNotThrow(() => {
      careful = create()[method](input);
    }, `only the shortcut would ${method} it`);
    compare(careful, result);
    return result;
  };
  return {
    decode: both('decode', (careful, result) => assertSame(careful, result, 'the shortcut decodes another value')),
    encode: both('encode', (careful, result) => {
      if (Buffer.compare(careful, result) === 0) return;
      assert.doesNotThrow(() =>
        assertSame(used.decode(careful), used.decode(result), 'the shortcut encodes another value'),
      );
    }),
  };
}

export function schemaless(format) {
  const seeds = filesIn('fixtures', new RegExp(`(schemaless|payment).*\\.${format}$`)).map(read);
  const optionSets = { tags: {}, references: { references: true }, plain: { plain: true } };
  return Object.entries(optionSets).map(([name, options]) => {
    const wire = bothPaths(() => codecFor(format, undefined, options));
    return { name, seeds, run: (bytes) => checkRoundTrip(wire, wire.decode(bytes)) };
  });
}

export async function typed(format, pattern) {
  const subjects = [];
  for (const { name, file, root, options, samples } of fixtures(pattern)) {
    const schema = await loadSchema(file, { root });
    const wire = bothPaths(() => codec(format, schema, { ...options }));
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
