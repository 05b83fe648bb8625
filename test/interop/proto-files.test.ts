import { deepStrictEqual } from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { Heights } from '../../schemas/random/heights.js';
import { codec, loadSchema } from '../../src/index.js';
import { protobufValues } from '../proto/values.js';
import { corpora } from '../support/project.js';
import { hexOf, pythonWith } from './protobuf/python.js';

const COUNT = 10;
const corpus = join(corpora, 'proto');
const files = readdirSync(corpus, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.proto'));

const messagesWithin = (namespace) =>
  (namespace.nestedArray ?? []).flatMap((object) => [
    ...(object instanceof protobuf.Type ? [object.fullName.slice(1)] : []),
    ...messagesWithin(object),
  ]);

/** For every message of our file, which Python knows from `theirFile`. */
async function expectPythonToAgree(folder, ourFile, theirFile = ourFile) {
  const path = join(folder, ourFile);
  const cases = [];
  for (const message of messagesWithin(protobuf.parse(readFileSync(path, 'utf8')).root)) {
    const schema = await loadSchema(path, { root: message });
    // A message that requires itself has no values.
    if (!Number.isFinite(new Heights(schema.model).ofType(schema.model.root))) continue;
    const wire = codec('protobuf', schema);
    for (const [seed, value] of protobufValues(schema.model, COUNT).entries())
      cases.push({ message, wire, seed, value });
  }
  expect(cases.length).toBeGreaterThan(0);
  const ask = pythonWith(folder, theirFile);

  const made = ask(cases.map(({ message, seed }) => ({ message, seed })));
  const theirs = cases.map((each, at) => ({ ...each, value: each.wire.decode(Buffer.from(made[at].hex, 'hex')) }));
  for (const [at, { value }] of theirs.entries()) deepStrictEqual(value, made[at].fields);

  const sent = [...cases, ...theirs];
  const read = ask(sent.map(({ message, wire, value }) => ({ message, hex: hexOf(wire.encode(value)) })));
  for (const [at, { message, wire, value }] of sent.entries()) {
    deepStrictEqual(read[at].fields, value);
    // Only the order of map entries is free, so this also shows that we pack just what Python packs.
    expect([message, read[at].unknownSize, read[at].hex.length]).toEqual([message, 0, wire.encode(value).length * 2]);
  }
}

test.each(files)('Python reads our values of %s, and we read its', (file) => expectPythonToAgree(corpus, file));

// Debian's protoc knows no editions, so Python is given the same messages in the older syntax.
test.each(['proto2', 'proto3'])('an edition with the features of %s gives its bytes', (syntax) => {
  const folder = fileURLToPath(new URL('protobuf', import.meta.url));
  const edition = `edition-like-${syntax}.proto`;
  return expectPythonToAgree(folder, edition, process.env.PROTOC_HAS_EDITIONS ? edition : `twin-${syntax}.proto`);
});
