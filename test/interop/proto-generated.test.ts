import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layoutOf } from '../../rosetta/engines/protobuf/layout/build.js';
import { generateProto } from '../../schemas/generate/proto/index.js';
import { codec, loadSchema } from '../../src/index.js';
import { protobufValues } from '../proto/values.js';
import { corpora, folderWith } from '../support/project.js';
import { hexOf, pythonWith } from './protobuf/python.js';

const real = join(corpora, 'real');
const cases = readFileSync(join(real, 'cases.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

function expectPythonToKnowEveryField(schema, values) {
  const { text, omissions } = generateProto(schema.model);
  expect(omissions.length).toBeLessThan(10);
  const ask = pythonWith(folderWith({ 'generated.proto': text }), 'generated.proto');
  const wire = codec('protobuf', schema);
  const message = layoutOf(schema.model).root;
  const answers = ask(values.map((value) => ({ message, hex: hexOf(wire.encode(value)), bytesOnly: true })));
  for (const [at, { hex, unknownSize }] of answers.entries()) {
    expect(unknownSize).toBe(0);
    deepStrictEqual(wire.decode(Buffer.from(hex, 'hex')), values[at]);
  }
}

test.each([...new Set(cases.map(({ schemas }) => schemas.join(' ')))])(
  'protoc compiles the .proto of %s, and Python knows every field of its documents',
  async (names) => {
    const schema = await loadSchema(names.split(' ').map((name) => join(real, name)));
    const documents = cases.filter(({ schemas, valid }) => valid && schemas.join(' ') === names);
    const values = documents.map(({ instance }) => codec('xml', schema).decode(readFileSync(join(real, instance))));
    expectPythonToKnowEveryField(schema, values);
  },
);

test.each([
  ['google/protobuf/test_messages_proto3.proto', 'TestAllTypesProto3'],
  ['opentelemetry/proto/metrics/v1/metrics.proto', 'MetricsData'],
  ...(process.env.PROTOC_HAS_EDITIONS
    ? [
        ['google/protobuf/test_messages_proto2.proto', 'TestAllTypesProto2'],
        ['google/protobuf/descriptor.proto', 'FileDescriptorSet'],
      ]
    : []),
])('the same holds for the .proto that is generated from %s', async (file, root) => {
  const schema = await loadSchema(join(corpora, 'proto', file), { root });
  expectPythonToKnowEveryField(schema, protobufValues(schema.model, 30));
});
