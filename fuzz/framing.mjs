// What stands around a payload: MIME parts, spool files, MQ headers and files of records.
import { createHash } from 'node:crypto';
import { asPublicError } from '../dist/rosetta/codec.js';
import { readGenericElement } from '../dist/rosetta/engines/xml/vocabulary/generic-reader.js';
import { settingsFrom } from '../dist/rosetta/options.js';
import { loadSchema, readRecords, writeRecords } from '../dist/src/index.js';
import { writeDlh } from '../dist/transports/ibmmq/headers/dlh.js';
import { writeIih } from '../dist/transports/ibmmq/headers/iih.js';
import { writeRfh2 } from '../dist/transports/ibmmq/headers/rfh2.js';
import { writeSegments } from '../dist/transports/ibmmq/headers/segments.js';
import { readMessage } from '../dist/transports/ibmmq/incoming.js';
import { IncomingEnvelope } from '../dist/transports/soap/message/incoming.js';
import { MtomPackage, unpack } from '../dist/transports/soap/message/mtom.js';
import { decodeMessage } from '../dist/transports/spool/message-file.js';
import { all, filesIn, fixtures, inChunks, read } from './payloads.mjs';

/** An input is the Content-Type, a line end and the body. */
export function multipart() {
  const settings = settingsFrom();
  const seeds = filesIn('fixtures/xsd/payment', /\.soap$/).flatMap((file) => {
    const parts = new MtomPackage();
    const include = `<Include xmlns="http://www.w3.org/2004/08/xop/include" href="${parts.sink(Buffer.from('AAEC'))}"/>`;
    const { contentType, body } = parts.pack(
      Buffer.from(String(read(file)).replace(/>\w+</, `>${include}<`)),
      'text/xml',
    );
    const text = `${contentType}\n${body}`;
    return [text, text.replace(/binary(?!.*binary)/is, 'base64').replaceAll('\r', '')].map((each) => Buffer.from(each));
  });
  function run(bytes) {
    const split = bytes.indexOf('\n');
    const payload = { contentType: bytes.toString('latin1', 0, split), body: bytes.subarray(split + 1) };
    try {
      new IncomingEnvelope(unpack(payload, settings.limits), settings).readBody(readGenericElement);
    } catch (error) {
      throw asPublicError(error);
    }
  }
  return [{ name: 'mtom', seeds, run }];
}

export function spool() {
  const files = filesIn('fixtures/spool', /\.msg$/).map(read);
  const [magic] = /^.* /.exec(files[0]);
  // No change would get past the checksum.
  const sealed = (rest) =>
    Buffer.concat([Buffer.from(`${magic}${createHash('sha256').update(rest).digest('hex')}\n`), rest]);
  const contents = files.map((bytes) => bytes.subarray(bytes.indexOf('\n') + 1));
  return [
    { name: 'file', seeds: files, run: decodeMessage },
    { name: 'content', seeds: contents, run: (bytes) => decodeMessage(sealed(bytes)) },
  ];
}

const FOLDERS = [
  '<mcd><Msd>jms_text</Msd></mcd>',
  '<jms><Dst>queue:///A</Dst><Rto xsi:nil="true"></Rto></jms>',
  '<usr><rt_operation>a&amp;b&#x41;</rt_operation><n dt="i4">7</n><g><h>1</h></g><content_type>text/xml</content_type></usr>',
];

export function mqHeaders() {
  const [body] = filesIn('examples', /\.xml$/).map((file) => read(file).subarray(0, 100));
  const machines = { little: { encoding: 546, ccsid: 1208 }, mainframe: { encoding: 785, ccsid: 37 } };
  return Object.entries(machines).flatMap(([machine, own]) => {
    const before = (format) => ({ ...own, format });
    const rfh2 = Buffer.concat([writeRfh2({ folders: FOLDERS, next: before('MQSTR') }, own), body]);
    const ims = Buffer.concat([writeIih({ Format: 'MQIMSVS' }, own), writeSegments([body, body], own)]);
    const dead = (format, data) => Buffer.concat([writeDlh({ Reason: 2053 }, before(format), own), data]);
    const seeds = { MQHRF2: [rfh2], MQIMS: [ims], MQDEAD: [dead('MQHRF2', rfh2), dead('MQIMS', ims)] };
    return Object.entries(seeds).map(([Format, inputs]) => {
      const id = new Uint8Array(24);
      const descriptor = { Format, Encoding: own.encoding, CodedCharSetId: own.ccsid, MsgId: id, CorrelId: id };
      const run = (data) => readMessage({ descriptor, data }, { format: 'xml', options: {} });
      return { name: `${Format}-${machine}`, seeds: inputs, run };
    });
  });
}

export async function recordFiles() {
  const [{ file, options, samples }] = fixtures(/\.cpy$/);
  const schema = await loadSchema(file);
  const values = await all(readRecords(samples('record').slice(-1), schema, options));
  return Promise.all(
    ['none', 'fixed', 'rdw', 'rdw-le-data'].map(async (framing) => ({
      name: framing,
      seeds: [Buffer.concat(await all(writeRecords([...values, ...values], schema, { ...options, framing })))],
      run: (bytes) => all(readRecords(inChunks(bytes), schema, { ...options, framing })),
    })),
  );
}
