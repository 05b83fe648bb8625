import assert from 'node:assert/strict';
import { join } from 'node:path';
import { codec, loadSchema, RosettaError } from '../../src/index.js';
import { folderWith } from '../support/project.js';

export const FORMATS = ['json', 'msgpack', 'protobuf', 'xml', 'xmlrpc', 'soap'];
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"';

export const xsd = (body: string, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${body}</xs:schema>`;

export const load = (body: string, attributes = '', options = {}) =>
  loadSchema(join(folderWith({ 'main.xsd': xsd(body, attributes) }), 'main.xsd'), options);

/** A schema whose payload is the value of an element `r` with this content. */
export const loadRoot = (content: string, others = '') =>
  load(`<xs:element name="r"><xs:complexType>${content}</xs:complexType></xs:element>${others}`, '', { root: 'r' });

export const toXml = (schema, value, options?) =>
  Buffer.from(codec('xml', schema, options).encode(value))
    .toString()
    .replace(/^<\?xml.*?\?>\n?/, '');

/** The document decodes to the value, and the value comes back from every format. */
export function assertBinds(schema, xml: string, value: unknown) {
  assert.deepEqual(codec('xml', schema).decode(xml), value);
  for (const format of FORMATS) {
    const wire = codec(format, schema);
    assert.deepEqual(wire.decode(wire.encode(value)), value, `it changed in ${format}`);
  }
}

export function errorOf(work: () => unknown): RosettaError {
  try {
    work();
  } catch (error) {
    if (error instanceof RosettaError) return error;
    throw error;
  }
  assert.fail('nothing was thrown');
}

function assertInvalid(error: RosettaError, path: string, reason: RegExp, label: string) {
  assert.deepEqual({ label, code: error.code, path: error.path }, { label, code: 'invalid', path }, error.message);
  assert.match(error.reason, reason);
}

export function assertRefusesXml(schema, xml: string, path: string, reason: RegExp) {
  assertInvalid(
    errorOf(() => codec('xml', schema).decode(xml)),
    path,
    reason,
    'xml',
  );
}

/** No format sends the value, and it is refused on arrival too. It must be one that JSON holds as it is. */
export function assertRefusesValue(schema, value: unknown, path: string, reason: RegExp) {
  for (const format of FORMATS)
    assertInvalid(
      errorOf(() => codec(format, schema).encode(value)),
      path,
      reason,
      format,
    );
  assertInvalid(
    errorOf(() => codec('json', schema).decode(JSON.stringify(value))),
    path,
    reason,
    'decoding',
  );
}
