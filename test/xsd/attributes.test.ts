import { describe, expect, test } from 'vitest';
import { attr, complex, derive, el, facet, fieldOf, fieldsOf, load, namesOf, ref, seq } from './support.js';

const TARGET = 'targetNamespace="urn:t" xmlns="urn:t"';
const any = (namespace, process = 'strict') =>
  `<xs:anyAttribute namespace="${namespace}" processContents="${process}"/>`;
const wildcardOf = (model, key) => fieldOf(model, key, 'anyAttributes')?.xml.wildcard;

describe('attributes', () => {
  test('are optional unless required, and keep their form and value constraint', async () => {
    const model = await load(
      attr('g', 'type="xs:int" default="1"') +
        complex('T', `${attr('a', 'use="required" form="qualified"')}<xs:attribute ref="g" fixed="2"/>`),
      TARGET,
    );
    expect(fieldsOf(model, 'T')).toStrictEqual([
      { name: 'a', type: ref('xs:anySimpleType'), xml: { role: 'attribute', namespace: 'urn:t', name: 'a' } },
      {
        name: 'g',
        type: ref('xs:int'),
        optional: true,
        xml: { role: 'attribute', namespace: 'urn:t', name: 'g', fixed: '2' },
      },
    ]);
    expect(model.xml.attributes).toStrictEqual([{ namespace: 'urn:t', name: 'g', type: ref('xs:int'), default: '1' }]);
  });

  test('come once from a group that is reached twice', async () => {
    const model = await load(`
      ${complex('T', '<xs:attributeGroup ref="outer"/><xs:attributeGroup ref="inner"/>')}
      <xs:attributeGroup name="outer">${attr('a')}<xs:attributeGroup ref="inner"/></xs:attributeGroup>
      <xs:attributeGroup name="inner">${attr('b')}</xs:attributeGroup>`);
    expect(namesOf(model, 'T')).toEqual(['a', 'b']);
  });

  test('are inherited, added to, narrowed and prohibited', async () => {
    const model = await load(
      complex('Base', attr('a') + attr('b') + attr('c') + any('##any')) +
        complex('More', derive('extension', 'Base', attr('d'))) +
        complex('Less', derive('restriction', 'Base', attr('b', 'use="prohibited"') + attr('a', 'use="required"'))),
    );
    expect(namesOf(model, 'More')).toEqual(['a', 'b', 'c', 'd', 'anyAttributes']);
    expect(namesOf(model, 'Less')).toEqual(['a', 'c']);
    expect(fieldOf(model, 'Less', 'a').optional).toBeUndefined();
  });

  test('have wildcards that intersect with those of groups and unite with those of the base', async () => {
    const model = await load(
      `<xs:attributeGroup name="other">${any('##other', 'skip')}</xs:attributeGroup>
      ${complex('Other', '<xs:attributeGroup ref="other"/>')}
      ${complex('Both', `<xs:attributeGroup ref="other"/>${any('urn:a ##targetNamespace ##local', 'lax')}`)}
      ${complex('Either', derive('extension', 'Other', any('##targetNamespace')))}`,
      TARGET,
    );
    expect(wildcardOf(model, 'Other')).toStrictEqual({ namespaces: ['urn:t', ''], except: true, process: 'skip' });
    expect(wildcardOf(model, 'Both')).toStrictEqual({ namespaces: ['urn:a'], process: 'lax' });
    expect(wildcardOf(model, 'Either')).toStrictEqual({ namespaces: [''], except: true, process: 'strict' });
  });

  test('stand beside simple content, which restrictions narrow', async () => {
    const model = await load(
      complex('Amount', derive('extension', 'xs:decimal', attr('Ccy'), 'simpleContent')) +
        complex('Small', derive('restriction', 'Amount', facet('totalDigits', 3), 'simpleContent')),
    );
    expect(fieldOf(model, 'Amount', 'value')).toEqual({
      name: 'value',
      type: ref('xs:decimal'),
      xml: { role: 'text' },
    });
    expect(namesOf(model, 'Small')).toEqual(['Ccy', 'value']);
    expect(fieldOf(model, 'Small', 'value').type.facets).toEqual({ totalDigits: 3 });
    expect(model.types.Small.content).toBeUndefined();
  });
});

describe('names that clash', () => {
  test('stay with elements, then with unqualified attributes', async () => {
    const content = seq(el('lang') + el('lang', 'form="qualified"') + el('lang_2'));
    const model = await load(complex('T', `${content}<xs:attribute ref="xml:lang"/>${attr('lang')}`), TARGET);
    expect(namesOf(model, 'T')).toEqual(['lang_attr_2', 'lang_attr', 'lang', 'lang_3', 'lang_2']);
  });

  test('leave `value` to the text', async () => {
    const model = await load(complex('T', derive('extension', 'xs:int', attr('value'), 'simpleContent')));
    expect(namesOf(model, 'T')).toEqual(['value_attr', 'value']);
  });

  test('stay as they are in the base type', async () => {
    const model = await load(
      complex('Base', seq(el('a', 'minOccurs="0"')) + attr('a') + attr('id')) +
        complex('More', derive('extension', 'Base', seq(el('id')))) +
        complex('Less', derive('restriction', 'Base')),
    );
    expect(namesOf(model, 'More')).toEqual(['a_attr', 'id', 'a', 'id_2']);
    expect(namesOf(model, 'Less')).toEqual(['a_attr', 'id']);
  });

  test("do not include Object's own", async () => {
    const model = await load(complex('__proto__', seq(el('constructor') + el('__proto__'))));
    expect(namesOf(model, '__proto__')).toEqual(['constructor', '__proto__']);
    expect(Object.getPrototypeOf(model.types)).toBe(Object.prototype);
  });
});
