import { describe, expect, test } from 'vitest';
import { facet, load, ref, simple } from './support.js';

const between = (min, max) => facet('minInclusive', min) + facet('maxInclusive', max);

describe('simple types', () => {
  test('hold the facets of their whole chain, in whatever order they are defined', async () => {
    const { types } = await load(
      simple('Code', 'Text', facet('length', 3) + facet('pattern', 'A..') + facet('pattern', 'B..')) +
        simple('Text', 'xs:token', facet('maxLength', 35) + facet('pattern', '[A-Z]+')),
    );
    expect(types.Code).toEqual({
      kind: 'scalar',
      scalar: 'string',
      whitespace: 'collapse',
      facets: {
        minLength: 3,
        maxLength: 3,
        patterns: [
          { dialect: 'xsd', source: '[A-Z]+' },
          { dialect: 'xsd', source: 'A..|B..' },
        ],
      },
    });
  });

  test.each([
    ['xs:integer', between(0, 4294967295), 'int'],
    ['xs:integer', between(-2147483648, 2147483647), 'int'],
    ['xs:positiveInteger', facet('maxExclusive', 4294967296), 'int'],
    ['xs:short', '', 'int'],
    ['xs:unsignedInt', between(1, 2), 'int'],
    ['xs:integer', between(-1, 2147483648), 'bigint'],
    ['xs:integer', between(0, 4294967296), 'bigint'],
    ['xs:nonNegativeInteger', '', 'bigint'],
    ['xs:long', between(0, 9), 'bigint'],
    ['xs:unsignedLong', between(0, 9), 'bigint'],
    ['xs:decimal', between(0, 9) + facet('fractionDigits', 0), 'decimal'],
  ])('%s with %s is %s', async (base, facets, scalar) => {
    expect((await load(simple('T', base, facets))).types.T.scalar).toBe(scalar);
  });

  test('include the built-in ones', async () => {
    const { types, xml } = await load('');
    expect(types['xs:byte'].facets).toEqual({ minInclusive: '-128', maxInclusive: '127' });
    expect(types['xs:anySimpleType']).toEqual({ kind: 'scalar', scalar: 'string' });
    expect(types['xs:NOTATION'].scalar).toBe('qname');
    expect(types['xs:IDREFS']).toEqual({ kind: 'list', item: ref('xs:IDREF'), simple: true, facets: { minLength: 1 } });
    expect(xml.namedTypes['xs:int']).toMatchObject({ name: 'int', base: 'xs:long', derivation: 'restriction' });
    expect(xml.namedTypes['xs:anyType'].base).toBeUndefined();
    expect(Object.keys(xml.namedTypes)).toHaveLength(46);
  });

  test('may be lists and unions, and restrictions of them', async () => {
    const { types, xml } = await load(`
      <xs:simpleType name="Dates"><xs:list itemType="xs:date"/></xs:simpleType>
      <xs:simpleType name="Inner"><xs:union memberTypes="xs:int Dates"/></xs:simpleType>
      <xs:simpleType name="Outer"><xs:union memberTypes="Inner">
        <xs:simpleType><xs:restriction base="xs:boolean"/></xs:simpleType>
      </xs:union></xs:simpleType>
      ${simple('Two', 'Dates', facet('maxLength', 2))}${simple('One', 'Outer', facet('enumeration', 1))}`);
    expect(types.Two).toEqual({ kind: 'list', item: ref('xs:date'), simple: true, facets: { maxLength: 2 } });
    expect(types.One).toEqual({
      kind: 'union',
      simple: true,
      members: [ref('Inner'), { kind: 'scalar', scalar: 'boolean' }],
      facets: { enumeration: ['1'] },
    });
    expect(xml.namedTypes.One.members).toEqual(['Inner', 'xs:int', 'Dates']);
  });

  test('spell QNames with their namespace', async () => {
    const { types, xml } = await load(
      `${simple('Kind', 'xs:QName', facet('enumeration', 'p:a') + facet('enumeration', 'b'))}
       <xs:element name="e" type="Kind" default="p:a"/>`,
      'xmlns:p="urn:p"',
    );
    expect(types.Kind.facets.enumeration).toEqual(['{urn:p}a', 'b']);
    expect(xml.elements[0].default).toBe('{urn:p}a');
    expect(xml.needsPrefixes).toBe(true);
  });

  test('read enumerations by the white space rule of the base', async () => {
    const values = facet('enumeration', ' a  b ');
    const { types } = await load(simple('Token', 'xs:token', values) + simple('Text', 'xs:string', values));
    expect([types.Token.facets.enumeration, types.Text.facets.enumeration]).toEqual([['a b'], [' a  b ']]);
  });

  test('allow bounds that cannot be compared, and an exclusive bound that is repeated', async () => {
    const { types } = await load(
      simple('Span', 'xs:duration', between('P1M', 'P30D')) +
        simple('Low', 'xs:int', facet('maxExclusive', 5)) +
        simple('Same', 'Low', facet('maxExclusive', 5)),
    );
    expect(types.Span.facets).toEqual({ minInclusive: 'P1M', maxInclusive: 'P30D' });
    expect(types.Same.facets.maxExclusive).toBe('5');
  });

  test('keep their own documentation and do not inherit it', async () => {
    const { types } = await load(`
      <xs:simpleType name="A">
        <xs:annotation>
          <xs:appinfo>not this</xs:appinfo>
          <xs:documentation>
            First line,
            second line.
          </xs:documentation>
          <xs:documentation>More.</xs:documentation>
        </xs:annotation>
        <xs:restriction base="xs:string"/>
      </xs:simpleType>${simple('B', 'A')}`);
    expect(types.A.doc).toBe('First line,\nsecond line.\n\nMore.');
    expect(types.B.doc).toBeUndefined();
  });
});
