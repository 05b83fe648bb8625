import assert from 'node:assert/strict';
import { restModel } from '../../rosetta/engines/xml/stream/part-models.js';
import { ElementScan } from '../../rosetta/engines/xml/stream/scan.js';
import { Selection } from '../../rosetta/engines/xml/stream/selection.js';
import { settingsFrom } from '../../rosetta/options.js';
import { codec, defineSchema, RosettaError, readElements, validate, writeElements } from '../../src/index.js';

export async function all<Item>(items: AsyncIterable<Item>) {
  const list: Item[] = [];
  for await (const item of items) list.push(item);
  return list;
}

export function* inChunks(input: string | Uint8Array, size: number) {
  const bytes = Buffer.from(input);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export async function failureOf(items: AsyncIterable<unknown>): Promise<RosettaError> {
  const error = await all(items).then(
    () => assert.fail('nothing was thrown'),
    (thrown) => thrown,
  );
  if (error instanceof RosettaError) return error;
  throw error;
}

/** The rest with the items back in their places. `option` is their key in an ordered list. */
function refilled(rest, items: { value: unknown; option?: string }[]) {
  if (Array.isArray(rest)) {
    return rest.flatMap((entry) =>
      entry?.$streamed === undefined
        ? [refilled(entry, items)]
        : items.splice(0, entry.$streamed).map(({ value, option }) => (option ? { [option]: value } : value)),
    );
  }
  if (rest?.constructor !== Object) return rest;
  return Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, refilled(value, items)]));
}

/** Streaming finds what decoding the whole document does: the same errors, or the same value, which it writes back. */
export async function assertAsWhole(schema, element: string, xml: string | Uint8Array, size: number, options = {}) {
  const wanted = validate('xml', schema, xml, options).map(({ message }) => message);
  const selection = new Selection(schema.model, element);
  if (wanted.length > 0) {
    const scan = new ElementScan(schema.model, selection, { ...settingsFrom(options), allErrors: true });
    const errors = await all(scan.scan(inChunks(xml, size))).then(
      (scanned) => scanned.flatMap((each) => each.errors),
      (error) => [error],
    );
    assert.deepEqual(errors.map(({ message }) => message).sort(), wanted.toSorted());
    const first = await failureOf(readElements(inChunks(xml, size), schema, { ...options, element }));
    assert.ok(wanted.includes(first.message), first.message);
    return wanted;
  }
  const whole = codec('xml', schema, options).decode(xml);
  const stream = readElements(inChunks(xml, size), schema, { ...options, element });
  const items = [];
  for await (const value of stream) items.push({ value, option: /\]\.([^\]]+)$/.exec(stream.path)?.[1] });
  const values = items.map(({ value }) => value);
  assert.deepEqual(refilled(stream.rest, items), whole);

  const json = codec('json', defineSchema(restModel(schema.model, selection)));
  const rest = json.decode(json.encode(stream.rest));
  for (const pretty of [false, true]) {
    const written = Buffer.concat(await all(writeElements(values, schema, { element, rest, pretty })));
    assert.equal(String(written), String(codec('xml', schema, { pretty }).encode(whole)));
  }
  return wanted;
}
