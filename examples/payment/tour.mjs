// Takes one payment through every format, with its schema and without.
import { readFileSync } from 'node:fs';
import { inspect, isDeepStrictEqual } from 'node:util';
import { codec, decode, encode, loadSchema, RosettaError } from 'rosettatype';

const FORMATS = ['json', 'msgpack', 'protobuf', 'xml', 'xmlrpc', 'soap'];

const schema = await loadSchema(new URL('payment.xsd', import.meta.url));
const payment = codec('xml', schema).decode(readFileSync(new URL('payment.xml', import.meta.url)));
console.log(`payment.xml, decoded by payment.xsd:\n\n${inspect(payment, { depth: null, breakLength: 100 })}`);

/** The leaves that a format lacks, found by asking for plain output, which refuses them. */
function rolledOut(format, value) {
  if (Array.isArray(value)) return value.flatMap((item) => rolledOut(format, item));
  if (value?.constructor === Object) return rolledOut(format, Object.values(value));
  try {
    encode(format, value, { plain: true });
    return [];
  } catch (error) {
    if (error.code !== 'unsupported') throw error;
    return [value === null ? 'null' : typeof value === 'object' ? value.constructor.name : typeof value];
  }
}

function row(format, bytes, back, note = '') {
  const isEqual = isDeepStrictEqual(back, payment);
  if (!isEqual) process.exitCode = 1;
  const size = `${bytes.length} bytes`.padStart(10);
  console.log(`  ${format.padEnd(8)} ${size}  ${isEqual ? 'came back equal' : 'CHANGED'}  ${note}`.trimEnd());
}

console.log('\nWith the schema, each format holds its natural form:\n');
for (const format of FORMATS) {
  const wire = codec(format, schema);
  const bytes = wire.encode(payment);
  row(format, bytes, wire.decode(bytes));
}

console.log('\nWithout a schema, only what a format lacks is rolled out into tags:\n');
for (const format of FORMATS) {
  const bytes = encode(format, payment);
  row(format, bytes, decode(format, bytes), `rolled out: ${[...new Set(rolledOut(format, payment))].join(', ')}`);
}

console.log('\nA value that breaks the schema is refused, in any format:\n');
payment.Payment.Transfer[0].Amount.value = '19.999';
try {
  codec('protobuf', schema).encode(payment);
  process.exitCode = 1;
} catch (error) {
  if (!(error instanceof RosettaError)) throw error;
  console.log(`  ${error.code}: ${error.message}`);
}
