// Inputs that tempt a parser into more than linear work. Each case makes the work for a size; `size` is the smaller one.
import { hash } from 'node:crypto';
import { codec, decode, encode, readElements, Type, validate } from 'rosettatype';
import { complex, FORMATS, joined, simple, times, xsd } from './inputs.mjs';

const pattern = (source) => simple('string', `<xs:pattern value="${source}"/>`);

const schemaless = (size, make) => ({
  size,
  prepare(count) {
    const value = make(count);
    return () => FORMATS.map((format) => decode(format, encode(format, value)));
  },
});

const typed = (size, schema, make) => ({
  size,
  prepare(count) {
    const value = make(count);
    return () => FORMATS.map((format) => codec(format, schema).decode(codec(format, schema).encode(value)));
  },
});

const withXsd = (size, body, make, work) => ({
  size,
  async prepare(count) {
    const [schema, xml] = [await xsd(body), Buffer.from(make(count))];
    return () => work(schema, xml);
  },
});

const roundTrip = (size, body, make) =>
  withXsd(size, body, make, (schema, xml) => codec('xml', schema).encode(codec('xml', schema).decode(xml)));

const refused = (size, body, make) =>
  withXsd(size, body, make, (schema, xml) => {
    if (validate('xml', schema, xml).length === 0) throw new Error('It should be invalid.');
  });

const wide = (count, value = (index) => index) =>
  Object.fromEntries(times(count, (index) => [`k${index}`, value(index)]));
const OPEN = complex(
  '<xs:sequence><xs:any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></xs:sequence><xs:anyAttribute processContents="lax"/>',
);
const key = (kind, name, selector, field, more = '') =>
  `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${selector}"/><xs:field xpath="${field}"/></xs:${kind}>`;
const KEYED = complex(
  `<xs:sequence><xs:element name="e" maxOccurs="unbounded"><xs:complexType>
    <xs:attribute name="k" type="xs:int"/><xs:attribute name="to" type="xs:int"/>
    <xs:attribute name="id" type="xs:ID"/><xs:attribute name="see" type="xs:IDREF"/>
  </xs:complexType></xs:element></xs:sequence>`,
  key('key', 'k', './/e', '@k') + key('keyref', 'to', 'e', '@to', 'refer="k"'),
);
const keyed = (count) =>
  `<r>${joined(count, (n) => `<e k="${n}" to="${count - 1 - n}" id="i${n}" see="i${count - 1}"/>`)}</r>`;
const text = (make) => (count) => `<r>${make(count)}</r>`;

export const CASES = {
  'wide object': schemaless(3000, wide),
  'wide object of tagged values': schemaless(1500, (count) => wide(count, BigInt)),
  'wide typed map': typed(3000, Type.Record(Type.String(), Type.Integer()), wide),
  'unique items': typed(2000, Type.Array(Type.Object({ a: Type.Integer() }), { uniqueItems: true }), (count) =>
    times(count, (a) => ({ a })),
  ),
  'unique items that differ deep down': typed(500, Type.Array(Type.Unknown(), { uniqueItems: true }), (count) =>
    times(count, (index) => [[[[[[[new Set([index])]]]]]]]),
  ),
  'wide schema': {
    size: 400,
    prepare: (count) => async () => {
      const fields = joined(count, (n) => `<xs:element name="k${n}" type="xs:int" minOccurs="0"/>`);
      const wire = codec('xml', await xsd(complex(`<xs:sequence>${fields}</xs:sequence>`)));
      wire.decode(wire.encode({ r: wide(count) }));
    },
  },
  'long string': schemaless(1e6, (count) => 'a'.repeat(count)),
  'long string to escape': schemaless(2e4, (count) => '<é"\r\0]]>'.repeat(count)),
  'long text in pieces': roundTrip(
    2e4,
    simple('string'),
    text((count) => 'a&amp;\r\n<![CDATA[b]]><!---->'.repeat(count)),
  ),
  'long white space': roundTrip(
    5e5,
    simple('normalizedString'),
    text((count) => `a${' '.repeat(count)}b`),
  ),
  'long token': roundTrip(
    1e5,
    simple('token'),
    text((count) => `${'a  '.repeat(count)}${' '.repeat(count)}b`),
  ),
  'long base64': roundTrip(
    1e5,
    simple('base64Binary'),
    text((count) => 'AAAA\n'.repeat(count)),
  ),
  'long URI': roundTrip(
    1e5,
    simple('anyURI'),
    text((count) => `a:${'/%41'.repeat(count)}`),
  ),
  'long list': roundTrip(
    5e4,
    simple('NMTOKENS'),
    text((count) => 'ab '.repeat(count)),
  ),
  'long name': roundTrip(
    2e5,
    OPEN,
    text((count) => `<${'n'.repeat(count)}/>`),
  ),
  'long open text with colons': roundTrip(
    5e4,
    OPEN,
    text((count) => `<a>${'x'.repeat(count)}${'p:'.repeat(count)}</a>`),
  ),
  'many attributes': roundTrip(4000, OPEN, (count) => `<r${joined(count, (n) => ` a${n}="1"`)}/>`),
  'many unknown attributes': refused(4000, complex(''), (count) => `<r${joined(count, (n) => ` a${n}="1"`)}/>`),
  'many namespaces on one element': roundTrip(
    2000,
    OPEN,
    (count) => `<r${joined(count, (n) => ` xmlns:p${n}="urn:${n}" p${n}:a="p${n}:b"`)}/>`,
  ),
  'many namespaces over many elements': roundTrip(
    2000,
    OPEN,
    (count) =>
      `<r${joined(count, (n) => ` xmlns:p${n}="urn:${n}"`)}>${joined(count, (n) => `<p${n}:e${n}>x</p${n}:e${n}>`)}</r>`,
  ),
  'keys and IDs': roundTrip(2000, KEYED, keyed),
  'keys and IDs, streamed': withXsd(2000, KEYED, keyed, async (schema, xml) => {
    for await (const _ of readElements([xml], schema, { element: 'e' }));
  }),
  'keys that all repeat, on one line': refused(
    1000,
    KEYED,
    text((count) => '<e k="1" to="2" see="x"/>'.repeat(count)),
  ),
  'long decimal': roundTrip(
    5e5,
    simple('decimal', '<xs:minInclusive value="1"/><xs:fractionDigits value="2"/>'),
    text((count) => `${'0'.repeat(count)}${'7'.repeat(count)}.5${'0'.repeat(count)}`),
  ),
  'long double': roundTrip(
    1e6,
    simple('double'),
    text((count) => `0.${'1'.repeat(count)}`),
  ),
  'long bad number': refused(
    5e5,
    simple('double'),
    text((count) => `${'1'.repeat(count)}x`),
  ),
  'long fraction of a second': roundTrip(
    9e4,
    simple('dateTime', '<xs:minInclusive value="2000-01-01T00:00:00Z"/>'),
    text((count) => `2026-01-01T00:00:00.${'1'.repeat(count)}Z`),
  ),
  'long duration': roundTrip(
    9e4,
    simple('duration', '<xs:minInclusive value="P1D"/>'),
    text((count) => `P${'1'.repeat(count)}D`),
  ),
  'long integer': roundTrip(
    9e4,
    simple('integer'),
    text((count) => '7'.repeat(count)),
  ),
  'long bigint': schemaless(1e4, (count) => 10n ** BigInt(count)),
  'pattern with nested repeats': refused(
    5e5,
    pattern('(a+)+b'),
    text((count) => 'a'.repeat(count)),
  ),
  'pattern with overlapping choices': refused(
    5e5,
    pattern('(a|aa|\\w)*.*.*b'),
    text((count) => 'a'.repeat(count)),
  ),
  // These two are sized to outgrow the matcher's cache of 10,000 steps, which the smaller input would else be read from.
  'pattern with large counts': roundTrip(
    11_000,
    pattern('(a{1,100}b?){1,100000}'),
    text((count) => 'a'.repeat(count)),
  ),
  'pattern with many states': refused(
    11_000,
    pattern('[ab]*a[ab]{20}c'),
    text((count) => joined(count, (n) => 'ab'[hash('md5', String(n), 'buffer')[0] & 1])),
  ),
};
