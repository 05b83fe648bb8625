import { describe, expect, test } from 'vitest';
import { attr, complex, derive, el, facet, failure, load, loadTexts, namesOf, seq, simple } from './support.js';

const inType = (body) => complex('T', body);
const inSequence = (body) => inType(seq(body));
const element = (body, attributes = '') => `<xs:element name="e" ${attributes}>${body}</xs:element>`;
const paths = (selector = 'a', field = '@b') => `<xs:selector xpath="${selector}"/><xs:field xpath="${field}"/>`;
const all = `<xs:all>${el('a')}</xs:all>`;
const restricted = (base, ...facets) => simple('T', base, facets.map(([name, value]) => facet(name, value)).join(''));

function refuses(cases) {
  test.each(cases)('%s', async (body, message) => {
    const error = await failure(load(body));
    expect(error.reason).toContain(message);
    expect(error).toMatchObject({ file: 'test.xsd', line: 2, column: expect.any(Number) });
  });
}

describe('syntax', () => {
  refuses([
    ['<xs:elment name="e"/>', 'xs:elment is not allowed at this point of xs:schema'],
    ['<other xmlns="urn:o"/>', '{urn:o}other is not allowed'],
    [inType(attr('a') + seq('')), 'xs:sequence is not allowed at this point of xs:complexType; expected xs:attribute'],
    [inType(`${seq('')}<xs:annotation/>`), 'only once, and first'],
    ['<xs:annotation><xs:element/></xs:annotation>', 'expected xs:documentation or xs:appinfo'],
    [inType('text'), 'may not hold text'],
    [el('e', 'minOccurs="0"'), 'may not have the attribute minOccurs here'],
    [el('e', 'nillable="yes"'), 'expected true or false as the nillable of xs:element, found "yes"'],
    [el('a:b'), 'a name without a colon'],
    [el('e', 'block="list"'), '#all or a list of'],
    [inSequence(el('a', 'maxOccurs="many"')), 'a whole number or unbounded'],
    [inSequence('<xs:any namespace="##others"/>'), '##any, ##other'],
    ['<xs:complexType/>', 'needs the attribute name'],
    ['<xs:simpleType name="T"/>', 'needs a child: xs:restriction, xs:list, xs:union'],
    [inSequence('<xs:element/>'), 'needs name or ref'],
    [inSequence('<xs:element ref="a" type="xs:int"/>'), 'both ref and type'],
    [element('<xs:complexType/>', 'type="xs:int"'), 'both type and complexType'],
    [el('e', 'default="" fixed=""'), 'both default and fixed'],
    [inType(derive('extension', 'xs:anyType') + attr('a')), 'both attribute and complexContent'],
    ['<xs:element name="e"></xs:elemen>', 'xs:elemen'],
  ]);

  test('a file that is not a schema', async () => {
    expect((await failure(loadTexts(['<Document/>']))).message).toMatch(/^test.xsd:1:1: expected a schema element/);
  });

  test('an empty list of files', async () => {
    expect((await failure(loadTexts([]))).message).toContain('at least one');
  });

  test('attributes of other namespaces are allowed', async () => {
    expect((await load(el('e', 'xmlns:j="urn:j" j:hint="x"'))).xml.elements).toHaveLength(1);
  });
});

describe('XSD 1.1', () => {
  refuses(
    [
      inType('<xs:assert test="a"/>'),
      inType('<xs:openContent/>'),
      element('<xs:alternative type="xs:int"/>'),
      '<xs:override schemaLocation="a.xsd"/>',
      restricted('xs:date', ['explicitTimezone', 'required']),
      restricted('xs:dateTimeStamp'),
      inSequence('<xs:any notNamespace="urn:a"/>'),
      inSequence(el('a', 'targetNamespace="urn:a"')),
      inType('<xs:all><xs:any/></xs:all>'),
      inType(`<xs:all>${el('a', 'maxOccurs="2"')}</xs:all>`),
      el('e', 'substitutionGroup="a b"'),
      complex('B', all) + inType(derive('extension', 'B', seq(el('b')))),
    ].map((body) => [body, 'XSD 1.1']),
  );

  test('is left out by conditional inclusion', async () => {
    const conditions = [
      attr('new', 'vc:minVersion="1.1" inheritable="true"'),
      attr('old', 'vc:minVersion="1.0" vc:maxVersion="1.1"'),
      attr('older', 'vc:maxVersion="1.0"'),
      attr('stamp', 'vc:typeAvailable="xs:dateTimeStamp"'),
      attr('fallback', 'vc:typeUnavailable="xs:int xs:dateTimeStamp" vc:facetAvailable="xs:pattern"'),
    ];
    const model = await load(inType(conditions.join('')), 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"');
    expect(namesOf(model, 'T')).toEqual(['old', 'fallback']);
  });
});

describe('references', () => {
  refuses([
    [element('', 'type="Nope"'), 'the type Nope is not defined; check the spelling'],
    [element('', 'type="string"'), 'http://www.w3.org/2001/XMLSchema, so check the prefix'],
    [element('', 'type="p:T"'), 'add xmlns:p'],
    [element('', 'type="p:T" xmlns:p="urn:p"'), 'no schema for the namespace urn:p is loaded'],
    [el('e', 'substitutionGroup="head"'), 'the element head is not defined'],
    [inSequence('<xs:element ref="a"/>'), 'the element a is not defined'],
    [inSequence('<xs:group ref="a"/>'), 'the group a is not defined'],
    [inType('<xs:attribute ref="a"/>'), 'the attribute a is not defined'],
    [inType('<xs:attributeGroup ref="a"/>'), 'the attributeGroup a is not defined'],
    [complex('C') + attr('a', 'type="C"'), 'expected a simple type, found the complex type C'],
    [simple('A', 'B') + simple('B', 'A'), 'in terms of itself: A -> B -> A'],
    ['<xs:simpleType name="U"><xs:union memberTypes="U"/></xs:simpleType>', 'in terms of itself'],
    [inType(derive('extension', 'T')), 'in terms of itself: T -> T'],
    [`<xs:group name="g">${seq('<xs:group ref="g"/>')}</xs:group>`, 'in terms of itself'],
    ['<xs:attributeGroup name="g"><xs:attributeGroup ref="g"/></xs:attributeGroup>', 'in terms of itself'],
    [el('a', 'substitutionGroup="b"') + el('b', 'substitutionGroup="a"'), 'in terms of itself'],
    [complex('T') + simple('T', 'xs:int'), 'the type T is already defined at test.xsd:2'],
    [el('a') + el('a'), 'the element a is already defined'],
  ]);
});

describe('simple types', () => {
  refuses([
    [restricted('xs:int', ['maxLength', 1]), 'xs:maxLength does not apply to the type xs:int'],
    [restricted('xs:double', ['totalDigits', 1]), 'does not apply'],
    [restricted('xs:string', ['maxLength', 1], ['maxLength', 2]), 'given twice'],
    [restricted('xs:string', ['maxLength', -1]), 'not negative'],
    [restricted('xs:string', ['minLength', 3], ['maxLength', 2]), 'minLength 3 and maxLength 2 contradict'],
    [restricted('xs:decimal', ['totalDigits', 2], ['fractionDigits', 3]), 'contradict'],
    [restricted('xs:int', ['minInclusive', 3], ['maxInclusive', 2]), 'minInclusive 3 and maxInclusive 2 contradict'],
    [restricted('xs:int', ['maxExclusive', 3], ['minInclusive', 3]), 'contradict'],
    [restricted('xs:int', ['minInclusive', 1], ['minExclusive', 1]), 'may not be given together'],
    [restricted('xs:byte', ['maxInclusive', 200]), "allows more than the base type's maxInclusive 127"],
    [restricted('xs:int', ['fractionDigits', 1]), 'allows more'],
    [simple('B', 'xs:string', facet('length', 2)) + restricted('B', ['maxLength', 3]), 'allows more'],
    [restricted('xs:date', ['minInclusive', 'today']), 'the minInclusive "today" does not fit its type'],
    [restricted('xs:int', ['enumeration', 'one']), 'the enumeration value "one" does not fit'],
    [restricted('xs:token', ['whiteSpace', 'preserve']), 'may not go back to preserve'],
    [restricted('xs:string', ['pattern', '(a'], ['pattern', 'b)']), '(a'],
    ['<xs:simpleType name="T"><xs:list itemType="xs:IDREFS"/></xs:simpleType>', 'may not be lists'],
    ['<xs:simpleType name="T"><xs:union memberTypes=""/></xs:simpleType>', 'at least one member'],
    [simple('B', 'xs:int', '', 'final="#all"') + restricted('B'), 'the type B is final for restriction'],
  ]);
});

describe('complex types and declarations', () => {
  refuses([
    [inSequence(el('a', 'minOccurs="2"')), 'minOccurs 2 is above maxOccurs 1'],
    [inSequence(`${el('a')}<xs:element name="a" type="xs:int"/>`), 'has another type'],
    [`<xs:group name="g">${all}</xs:group>${inSequence(`${el('b')}<xs:group ref="g"/>`)}`, 'a whole content model'],
    [`<xs:group name="g">${all}</xs:group>${inType('<xs:group ref="g" maxOccurs="2"/>')}`, 'may not repeat'],
    [inType(attr('a') + attr('a')), 'the attribute a is already declared'],
    [complex('B', attr('a')) + inType(derive('extension', 'B', attr('a'))), 'already declared'],
    [inType(attr('a', 'use="required" default="1"')), 'may not have a default'],
    [attr('a', 'fixed="1"') + inType('<xs:attribute ref="a" default="1"/>'), 'fixed by its declaration'],
    [attr('a', 'fixed="1"') + inType('<xs:attribute ref="a" fixed="2"/>'), 'fixed by its declaration'],
    [attr('a', 'type="xs:int" fixed="x"'), 'the fixed value "x" does not fit'],
    [attr('a', 'type="xs:ID" default="x"'), 'an ID may not have a default'],
    [attr('xmlns'), 'cannot be an attribute'],
    [el('e', 'default="soon"'), 'the default value "soon" does not fit'],
    [element('<xs:complexType/>', 'default=""'), 'may hold text alone'],
    [complex('B', '', 'final="extension"') + inType(derive('extension', 'B')), 'final for extension'],
    [inType(derive('extension', 'xs:int')), 'use xs:simpleContent'],
    [inType(derive('restriction', 'xs:int', '', 'simpleContent')), 'use xs:extension'],
    [complex('B') + inType(derive('extension', 'B', '', 'simpleContent')), 'use xs:complexContent'],
    [complex('B', seq(el('a')), 'mixed="true"') + inType(derive('extension', 'B', seq(el('b')))), 'set mixed="true"'],
    [el('head') + element('', 'type="xs:int" substitutionGroup="head"'), 'needs the type xs:date or one derived'],
    [
      `<xs:element name="head" type="xs:int" final="#all"/>${element('', 'type="xs:byte" substitutionGroup="head"')}`,
      'head is final for restriction',
    ],
  ]);
});

describe('identity constraints', () => {
  const key = (...xpaths) => `<xs:key name="k">${paths(...xpaths)}</xs:key>`;
  refuses([
    [element(key('@a')), 'expected a path such as a/b or .//c'],
    [element(key('a//b')), 'expected a path'],
    [element(key('a[1]')), 'expected a path'],
    [element(key('a', '@b/c')), 'expected a path such as a/b or a/@c'],
    [element(key('p:a')), 'add xmlns:p'],
    [element(key() + key()), 'already defined'],
    [element(`<xs:keyref name="r" refer="k">${paths()}</xs:keyref>`), 'no xs:key or xs:unique named k'],
    [element(`${key()}<xs:keyref name="r" refer="k">${paths()}<xs:field xpath="c"/></xs:keyref>`), 'as many fields'],
  ]);
});
