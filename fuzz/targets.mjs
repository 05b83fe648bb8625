// A target is a list of subjects: { name, seeds, run(bytes) }.
import { mqHeaders, multipart, recordFiles, spool } from './framing.mjs';
import { filesIn, read, schemaless, streams, typed } from './payloads.mjs';
import { schemaFiles, wsdls } from './schemas.mjs';

const FORMATS = ['xml', 'json', 'msgpack', 'protobuf', 'xmlrpc', 'soap'];

// The fixtures have no DTD.
const PROLOG = `<?xml version="1.0" encoding="windows-1252"?><?p i?><!DOCTYPE r PUBLIC "p" "s" [
<!ELEMENT r (#PCDATA|a)*><!ELEMENT a (b?,(c|d)+)><!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u" NDATA n>
<!ENTITY % p "<!ENTITY t 'x&#38;#60;'>">%p;<!ENTITY e "<a>&t;</a>">
<!ATTLIST a k (x|y) "x" xmlns:q CDATA #FIXED "urn:q" i ID #IMPLIED>]><!-- c -->`;
const WITH_DTD = `${PROLOG}<r v="&t;">&e;<![CDATA[<]]>&#xE9;<q:b xmlns:q="urn:b"/></r>`;

function syntax() {
  const encodings = ['windows-1252', 'shift_jis', 'gb18030', 'iso-2022-jp'];
  const seeds = [
    ...encodings.map((name) => Buffer.from(WITH_DTD.replace('windows-1252', name))),
    Buffer.from(WITH_DTD, 'utf16le'),
    ...filesIn('examples', /\.xml$/).map(read),
  ];
  return [{ ...schemaless('xml')[0], seeds }];
}

export const TARGETS = {
  'xml-syntax': syntax,
  'xml-stream': () => streams(PROLOG),
  ...Object.fromEntries(
    FORMATS.flatMap((format) => [
      [`${format}-schemaless`, () => schemaless(format)],
      [`${format}-typed`, () => typed(format)],
    ]),
  ),
  xsd: (folder) => schemaFiles(/\.xsd$/, FORMATS, folder),
  wsdl: wsdls,
  copybook: (folder) => schemaFiles(/\.cpy$/, ['record', 'json'], folder),
  record: async () => [...(await typed('record', /\.cpy$/)), ...(await recordFiles())],
  multipart,
  spool,
  'mq-headers': mqHeaders,
};

/** `folder` is for the files that a target has to write. */
export const subjectsOf = async (target, folder) => TARGETS[target](folder);
