// Each contest gives our function and a peer's for the same work, from bytes or to bytes.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import Ajv from 'ajv';
import * as devalue from 'devalue';
import { XMLBuilder, XMLParser } from 'fast-xml-parser';
import { Packr } from 'msgpackr';
import protobuf from 'protobufjs';
import { codec, decode, encode, loadSchema } from 'rosettatype';
import superjson from 'superjson';
import { ORDER_PROTO, Order, order, payment, richOrder } from './payloads.mjs';

const require = createRequire(import.meta.url);

const textual = (stringify, parse) => ({
  encode: (value) => Buffer.from(stringify(value)),
  decode: (bytes) => parse(bytes.toString()),
});
const schemaless = (format) => ({ encode: (value) => encode(format, value), decode: (bytes) => decode(format, bytes) });

function bothWays(work, against, ours, peer, value, peerValue = value) {
  const [ourBytes, peerBytes] = [Buffer.from(ours.encode(value)), Buffer.from(peer.encode(peerValue))];
  assert.deepEqual(ours.decode(ourBytes), value);
  const shared = { against, bytes: ourBytes.length };
  return [
    { ...shared, work: `${work} encode`, ours: () => ours.encode(value), peer: () => peer.encode(peerValue) },
    { ...shared, work: `${work} decode`, ours: () => ours.decode(ourBytes), peer: () => peer.decode(peerBytes) },
  ];
}

export function xmlContests(work, schema, bytes) {
  const wire = codec('xml', schema);
  const options = { ignoreAttributes: false };
  const [parser, builder] = [new XMLParser(options), new XMLBuilder(options)];
  const [value, tree] = [wire.decode(bytes), parser.parse(bytes)];
  const shared = { against: 'fast-xml-parser', bytes: bytes.length };
  return [
    { ...shared, work: `${work} encode`, ours: () => wire.encode(value), peer: () => Buffer.from(builder.build(tree)) },
    { ...shared, work: `${work} decode`, ours: () => wire.decode(bytes), peer: () => parser.parse(bytes.toString()) },
  ];
}

function xmlrpcPeer() {
  const { serializeMethodResponse } = require('xmlrpc/lib/serializer');
  const Deserializer = require('xmlrpc/lib/deserializer');
  // Its parser works as it is fed, so feeding it directly leaves stream scheduling out of its time.
  function parse(text) {
    let result;
    const deserializer = new Deserializer();
    deserializer.deserializeMethodResponse(new Readable({ read() {} }), (error, value) => {
      assert.ifError(error);
      result = value;
    });
    deserializer.parser.end(text);
    assert.ok(result);
    return result;
  }
  return textual(serializeMethodResponse, parse);
}

function validatedJson() {
  const isValid = new Ajv({ strict: false }).compile(JSON.parse(JSON.stringify(Order)));
  const checked = (value) => (isValid(value) ? value : assert.fail('invalid'));
  return textual(
    (value) => JSON.stringify(checked(value)),
    (text) => checked(JSON.parse(text)),
  );
}

const packr = new Packr({ useRecords: false });
const msgpackr = { encode: (value) => packr.pack(value), decode: (bytes) => packr.unpack(bytes) };
const OrderMessage = protobuf.parse(ORDER_PROTO).root.lookupType('Order');
const protobufjs = {
  encode: (value) => OrderMessage.encode(value).finish(),
  decode: (bytes) => OrderMessage.decode(bytes),
};
const paymentSchema = await loadSchema(new URL('../examples/payment/payment.xsd', import.meta.url));

export function contestsFor({ lines, transfers }) {
  const [plain, rich] = [order(lines), richOrder(lines)];
  const json = schemaless('json');
  return [
    ...xmlContests('typed XML', paymentSchema, Buffer.from(codec('xml', paymentSchema).encode(payment(transfers)))),
    ...bothWays('XML-RPC', 'xmlrpc', schemaless('xmlrpc'), xmlrpcPeer(), order(Math.ceil(lines / 5))),
    ...bothWays('schemaless JSON', 'JSON', json, textual(JSON.stringify, JSON.parse), plain),
    ...bothWays('JSON with Dates and bigints', 'superjson', json, textual(superjson.stringify, superjson.parse), rich),
    ...bothWays('JSON with Dates and bigints', 'devalue', json, textual(devalue.stringify, devalue.parse), rich),
    ...bothWays('schemaless MessagePack', 'msgpackr', schemaless('msgpack'), msgpackr, plain),
    ...bothWays('typed JSON', 'JSON with ajv', codec('json', Order), validatedJson(), plain),
    ...bothWays('typed MessagePack', 'msgpackr', codec('msgpack', Order), msgpackr, plain),
    ...bothWays('typed Protobuf', 'protobufjs', codec('protobuf', Order), protobufjs, plain),
  ];
}
