// Inputs past each limit. A case prepares its input and gives the work that must be refused, with the code `limit`
// unless it names another.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { codec, decode, encode, readElements, start, Type } from 'rosettatype';
import { complex, FORMATS, joined, schemaFrom, simple, xsd } from './inputs.mjs';

const MIB = 2 ** 20;
const DEEP = 200_000;
const PATIENCE_MS = 200;

const inEach = (formats, name, prepare) =>
  Object.fromEntries(formats.map((format) => [`${name}, ${format}`, () => prepare(format)]));
const withCode = (code, work) => Object.assign(work, { code });
const decoding = (format, input, schema) => () =>
  schema ? codec(format, schema).decode(input) : decode(format, input);

const ENCODING = 'http://schemas.xmlsoap.org/soap/encoding/';
const envelope = (body) => `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"
  xmlns:c="${ENCODING}" xmlns:x="http://www.w3.org/2001/XMLSchema"
  xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><e:Body>${body}</e:Body></e:Envelope>`;

/** Messages in one another, each as the field with that tag. The lengths are padded to four bytes. */
function deepProtobuf(tags) {
  const bytes = Buffer.alloc(DEEP * 5);
  for (let level = 0, at = 0; level < DEEP; level++, at += 5) {
    const rest = bytes.length - at - 5;
    bytes.set([tags[level % tags.length], ...[0, 7, 14].map((shift) => (rest >> shift) | 0x80), rest >> 21], at);
  }
  return bytes;
}

const nested = (open, close) => open.repeat(DEEP) + close.repeat(DEEP);
const Tree = Type.Recursive((Node) => Type.Object({ a: Type.Array(Node) }));
const DEEP_INPUTS = {
  json: () => nested('{"a":[', ']}'),
  msgpack: () => Buffer.from(`${'\x81\xa1a\x91'.repeat(DEEP)}\x80`, 'latin1'),
  protobuf: (schema) => deepProtobuf(schema ? [0x0a] : [0x32, 0x0a]),
  xml: () => nested('<a>', '</a>'),
  xmlrpc: () =>
    `<methodResponse><params><param><value>${nested('<struct><member><name>a</name><value><array><data><value>', '</value></data></array></value></member></struct>')}</value></param></params></methodResponse>`,
  soap: () => envelope(nested('<a>', '</a>')),
};

function grown(levels, grow) {
  let value = { a: [] };
  for (let level = 0; level < levels; level++) value = grow(value);
  return value;
}

const deepValue = () => grown(DEEP, (value) => ({ a: [value] }));
/** Forty objects, which stand for a million million. */
const doubledValue = () => grown(40, (value) => ({ a: [value, value] }));
const doubledText = () => Buffer.from(encode('json', doubledValue(), { references: true }));
const sparseArray = () => Object.assign([], { [2 ** 32 - 2]: 1 });

const LAUGHS = `<!ENTITY e0 "ha">${joined(30, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}`;
const withDtd = (dtd, root) => `<!DOCTYPE r [${dtd}]>${root}`;
const BOMB = () => Buffer.concat(new Array(1024).fill(gzipSync(Buffer.alloc(MIB, ' '))));

async function withApp(configuration, work) {
  const app = await start({ log: { level: 'silent' }, ...configuration });
  return () => work(app).finally(() => app.stop());
}

/** Sends bytes to a server of our own, and throws the code of its answer. */
function sending(head, body = '', isTrickled = false) {
  const broker = { operationGroup: 'shop', ...(isTrickled && { requestTimeout: PATIENCE_MS }) };
  const services = { shop: { connector: { transport: 'http', url: 'http://127.0.0.1:0' }, broker } };
  return withApp({ operations: { shop: { echo: (value) => value } }, services }, async (app) => {
    const socket = connect(new URL(app.url('shop')).port, '127.0.0.1').on('error', () => {});
    socket.write(`POST /echo HTTP/1.1\r\nhost: 127.0.0.1\r\ncontent-type: application/json\r\n${head}`);
    socket.write(body);
    const trickle = isTrickled && setInterval(() => socket.write('1'), PATIENCE_MS / 10);
    let answer = '';
    while (!answer.includes('}')) answer += await once(socket, 'data');
    clearInterval(trickle);
    socket.destroy();
    throw JSON.parse(answer.slice(answer.indexOf('{'), answer.lastIndexOf('}') + 1));
  });
}

export const CASES = {
  ...inEach(FORMATS, 'size', (format) => decoding(format, Buffer.alloc(256 * MIB + 1))),
  'size, claimed by an array, msgpack': () =>
    withCode('malformed', decoding('msgpack', Buffer.from('ddffffffff', 'hex'))),
  'size, claimed by a string, protobuf': () =>
    withCode('malformed', decoding('protobuf', Buffer.from('1affffffff07', 'hex'))),
  'size, of an integer, xml': async () => decoding('xml', `<r>${'1'.repeat(2e7)}</r>`, await xsd(simple('integer'))),
  'size, of a bigint, json': () => decoding('json', `{"$rt":"bigint","v":"${'1'.repeat(2e7)}"}`),
  'size, of a bare integer, json': () => decoding('json', '1'.repeat(2e7), Type.BigInt()),
  'size, of a duration, xml': async () => decoding('xml', `<r>P${'1'.repeat(2e7)}D</r>`, await xsd(simple('duration'))),
  'size, of a record': () =>
    withCode('schema', () => schemaFrom('r.cpy', '       01 R. 05 A OCCURS 99999. 10 B PIC X(99999).')),
  'size, of a bare integer without a schema, json': () => decoding('json', '1'.repeat(2e7)),
  'size, of a streamed element': async () => {
    const schema = await xsd(complex('<xs:sequence><xs:element name="e" maxOccurs="9"/></xs:sequence>'));
    function* endless() {
      yield Buffer.from('<r><e>');
      for (const chunk = Buffer.alloc(MIB, 'x'); ; ) yield chunk;
    }
    return () => readElements(endless(), schema, { element: 'e' })[Symbol.asyncIterator]().next();
  },
  'size, of a request': () => sending(`content-length: ${2 ** 40}\r\n\r\n`),
  'size, of a chunked request': () => sending('transfer-encoding: chunked\r\n\r\nffffffff\r\n', Buffer.alloc(65 * MIB)),

  ...inEach(FORMATS, 'depth, decoding', (format) => decoding(format, DEEP_INPUTS[format]())),
  ...inEach(FORMATS, 'depth, decoding typed', (format) => decoding(format, DEEP_INPUTS[format](Tree), Tree)),
  ...inEach(
    FORMATS,
    'depth, encoding',
    (format, value = deepValue()) =>
      () =>
        encode(format, value),
  ),
  ...inEach(
    FORMATS,
    'depth, encoding typed',
    (format, value = deepValue()) =>
      () =>
        codec(format, Tree).encode(value),
  ),
  'depth, of a schema': () => withCode('schema', () => xsd(complex(nested('<xs:sequence>', '</xs:sequence>')))),

  'entities, in text': () => decoding('xml', withDtd(LAUGHS, '<r>&e30;</r>')),
  'entities, in an attribute': () => decoding('xml', withDtd(LAUGHS, '<r a="&e30;"/>')),
  'entities, empty': () => decoding('xml', withDtd(LAUGHS.replace('ha', ''), '<r>&e30;</r>')),
  'entities, one large': () =>
    decoding('xml', withDtd(`<!ENTITY e "${'x'.repeat(1e5)}">`, `<r>${'&e;'.repeat(1e5)}</r>`)),
  'entities, of parameters': () =>
    decoding(
      'xml',
      withDtd(`${LAUGHS.replace('ha', ' ').replaceAll('Y e', 'Y % e').replaceAll('&', '&#37;')}%e30;`, '<r/>'),
    ),
  'entities, as attribute defaults': async () => {
    const schema = await xsd('<xs:element name="r"/>');
    return decoding(
      'xml',
      withDtd(`<!ATTLIST a b CDATA "${'x'.repeat(1e5)}">`, `<r>${'<a/>'.repeat(1e5)}</r>`),
      schema,
    );
  },
  'references, decoding, soap': () => {
    const targets = joined(40, (n) => `<m id="i${n}"><a href="#i${n + 1}"/><b href="#i${n + 1}"/></m>`);
    return decoding(
      'soap',
      envelope(`<call e:encodingStyle="${ENCODING}"><v href="#i0"/></call>${targets}<m id="i40">x</m>`),
    );
  },
  ...inEach(FORMATS, 'references, encoding', (format) => () => encode(format, doubledValue())),
  ...inEach(FORMATS, 'references, encoding typed', (format) => () => codec(format, Tree).encode(doubledValue())),
  ...inEach(FORMATS, 'references, encoding typed again', (format) => {
    // After its first payload, a codec writes with generated code.
    const wire = codec(format, Tree, {});
    wire.encode({ a: [] });
    return () => wire.encode(doubledValue());
  }),
  'references, in unique items': () => {
    const twins = `[${doubledText()},${doubledText()}]`;
    return withCode('invalid', decoding('json', twins, Type.Array(Type.Unknown(), { uniqueItems: true })));
  },
  'references, under a JSON Schema': () => decoding('json', `[${doubledText()}]`, { type: 'array', not: { const: 1 } }),
  'references, in YAML': () =>
    withCode('schema', () =>
      schemaFrom('r.yaml', `a0: &a0 [x]\n${joined(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`)}`),
    ),
  'references, to groups of a schema': () => {
    const group = (n, content) => `<xs:group name="g${n}"><xs:sequence>${content}</xs:sequence></xs:group>`;
    const groups = joined(40, (n) => group(n, `<xs:group ref="g${n + 1}"/>`.repeat(2)));
    return withCode('schema', () =>
      xsd(complex('<xs:group ref="g0"/>') + groups + group(40, '<xs:element name="e"/>')),
    );
  },

  'sparse array, too long': () => withCode('malformed', decoding('json', `{"$rt":"sparse","v":[${2 ** 32},[]]}`)),
  'sparse array, soap': () =>
    withCode(
      'unsupported',
      decoding('soap', envelope('<v c:arrayType="x:int[4000000000]"><n c:position="[3999999999]">1</n></v>')),
    ),
  ...inEach(FORMATS, 'sparse array, encoding typed', (format) =>
    withCode('invalid', () => codec(format, Type.Array(Type.Unknown())).encode(sparseArray())),
  ),

  'decompression, of a request': (body = BOMB()) =>
    sending(`content-encoding: gzip\r\ncontent-length: ${body.length}\r\n\r\n`, body),
  'decompression, of a reply': async (body = BOMB()) => {
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
    const server = createServer((_, response) => response.writeHead(200, headers).end(body));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const connector = { transport: 'http', url: `http://127.0.0.1:${server.address().port}` };
    return withApp({ services: { peer: { connector, dispatcher: {} } } }, (app) =>
      app
        .dispatcher('peer')
        .dispatch('echo', 1)
        .finally(() => server.close()),
    );
  },
  'slow client, in the headers': async () => withCode('unavailable', await sending('x-slow: ', '', true)),
  'slow client, in the body': async () => withCode('timeout', await sending('content-length: 9999\r\n\r\n', '', true)),
};
