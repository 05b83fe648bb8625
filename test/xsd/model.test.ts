import { describe, expect, test } from 'vitest';
import { resolve } from '../../rosetta/model/resolve.js';
import {
  attr,
  complex,
  derive,
  el,
  failure,
  fieldOf,
  inNamespace,
  load,
  loadTexts,
  namesOf,
  ref,
  schema,
  seq,
  simple,
  spell,
} from './support.js';

const ownKeys = ({ types }) => Object.keys(types).filter((key) => !/^(xs|rt):/.test(key));
const anonymous = (name, body = '') =>
  `<xs:element name="${name}"><xs:complexType>${body}</xs:complexType></xs:element>`;

describe('type keys', () => {
  test('are local names, with the namespace where two share one, in any order of the files', async () => {
    const texts = [inNamespace('urn:a', complex('T') + complex('U')), inNamespace('urn:b', simple('T', 'xs:int'))];
    const model = await loadTexts(texts);
    expect(ownKeys(model)).toEqual(['U', '{urn:a}T', '{urn:b}T']);
    expect((await loadTexts(texts.toReversed())).types).toEqual(model.types);
  });

  test('are paths for anonymous types', async () => {
    const model = await load(`
      ${complex('order', seq(anonymous('line', seq(anonymous('tax')))))}${anonymous('order', seq(anonymous('line')))}
      <xs:group name="order">${seq(anonymous('line') + anonymous('line'))}</xs:group>`);
    expect(ownKeys(model)).toEqual([
      '/order',
      '/order/line',
      'group(order)/line',
      'group(order)/line#2',
      'order',
      'order/line',
      'order/line/tax',
    ]);
  });
});

describe('elements', () => {
  const animals = (base = '') => `
    ${complex('Animal', '', base)}${complex('Pet', derive('extension', 'Animal'), 'abstract="true"')}
    ${complex('Dog', derive('restriction', 'Pet'))}${complex('Stray', derive('restriction', 'Animal'))}`;
  const typeOfPet = async (base, element) => {
    const model = await load(`${animals(base)}<xs:element name="pet" type="Animal" ${element}/>`);
    return resolve(model, model.xml.elements[0].type);
  };

  test('may have the subtypes that neither they nor their type block', async () => {
    expect(await typeOfPet('', '')).toStrictEqual({ kind: 'derived', base: 'Animal', subtypes: ['Dog', 'Stray'] });
    expect((await typeOfPet('', 'block="extension"')).subtypes).toEqual(['Stray']);
    expect((await typeOfPet('block="extension"', '')).subtypes).toEqual(['Stray']);
    expect((await typeOfPet('', 'block="restriction"')).kind).toBe('record');
    expect(await typeOfPet('abstract="true"', 'block="#all"')).toMatchObject({ abstract: true, subtypes: [] });
  });

  test('without a type hold anything', async () => {
    expect((await load('<xs:element name="e"/>')).xml.elements[0].type).toEqual(ref('xs:anyType'));
  });

  test('that are nillable are nullable, with $nil where null cannot say all', async () => {
    const nillable = (type) => `<xs:element name="${type}" type="${type}" nillable="true"/>`;
    const model = await load(
      animals() +
        complex('Bare') +
        complex('Tagged', attr('a')) +
        complex('Unused', attr('a')) +
        complex('T', seq(['Animal', 'Bare', 'Tagged'].map(nillable).join(''))),
    );
    expect(fieldOf(model, 'T', 'Bare').type).toEqual({ kind: 'nullable', type: ref('Bare') });
    const withNil = ['Animal', 'Dog', 'Bare', 'Tagged', 'Unused'].filter((key) => namesOf(model, key).includes('$nil'));
    expect(withNil).toEqual(['Animal', 'Dog', 'Tagged']);
  });

  test.each([
    ['xs:string', true],
    ['xs:date', false],
    ['Leaf', false],
    ['Base', true],
    ['Either', true],
    ['xs:time', true],
  ])('of the type %s give their parent $types: %s', async (type, expected) => {
    const model = await load(`
      ${simple('Base', 'xs:int')}${simple('Leaf', 'Base')}
      <xs:simpleType name="Either"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>
      ${complex('Timed', derive('extension', 'xs:time', '', 'simpleContent'))}
      ${complex('T', seq(`<xs:element name="e" type="${type}"/>`))}`);
    expect(namesOf(model, 'T').includes('$types')).toBe(expected);
  });

  test('carry their documentation to their field', async () => {
    const note = '<xs:annotation><xs:documentation>When it is due.</xs:documentation></xs:annotation>';
    const model = await load(
      `<xs:element name="due">${note}</xs:element>${complex('T', seq('<xs:element ref="due"/>'))}`,
    );
    expect(fieldOf(model, 'T', 'due').doc).toBe('When it is due.');
  });

  test('have their identity constraints parsed', async () => {
    const { xml } = await load(
      `<xs:element name="e">
        <xs:keyref name="use" refer="id"><xs:selector xpath="*"/><xs:field xpath="."/></xs:keyref>
        <xs:key name="id">
          <xs:selector xpath=" .// p:a/./b | child::p:* "/><xs:field xpath="c/@p:d|attribute::*"/>
        </xs:key>
      </xs:element>`,
      'targetNamespace="urn:t" xmlns="urn:t" xmlns:p="urn:p"',
    );
    const name = (namespace, local) => ({ namespace, name: local });
    expect(xml.elements[0].identity).toStrictEqual([
      {
        kind: 'key',
        name: '{urn:t}id',
        selector: [
          { descendant: true, steps: [name('urn:p', 'a'), name('', 'b')] },
          { steps: [{ namespace: 'urn:p' }] },
        ],
        fields: [
          [
            { steps: [name('', 'c')], attribute: name('urn:p', 'd') },
            { steps: [], attribute: {} },
          ],
        ],
      },
      {
        kind: 'keyref',
        name: '{urn:t}use',
        refer: '{urn:t}id',
        selector: [{ steps: [{}] }],
        fields: [[{ steps: [] }]],
      },
    ]);
  });
});

describe('the document', () => {
  const texts = [
    inNamespace('urn:a', el('one') + el('two', 'nillable="true"') + el('head', 'abstract="true"'), 'xmlns:t="urn:a"'),
    inNamespace('urn:b', el('one'), 'xmlns:t="urn:b" xmlns:c="urn:c"'),
  ];

  test('is a choice of the global elements', async () => {
    const { root, xml } = await loadTexts(texts);
    expect(root.fields.map(({ name, optional }) => optional && name)).toEqual(['one', 'two', 'one_2']);
    expect(spell(root.content)).toBe('(one|two|one)');
    expect(xml.elements.filter((element) => element.abstract)).toHaveLength(1);
    expect(xml.prefixes).toEqual({ 'http://www.w3.org/2001/XMLSchema': 'xs', 'urn:a': 't', 'urn:c': 'c' });
    expect(xml.needsPrefixes).toBeUndefined();
  });

  test('is the value of the root that the caller names', async () => {
    expect((await loadTexts(texts, { root: 'two' })).root).toEqual({ kind: 'nullable', type: ref('xs:date') });
    expect((await loadTexts(texts, { root: '{urn:b}one' })).xml.root).toMatchObject({
      namespace: 'urn:b',
      name: 'one',
    });
  });

  test.each([
    ['three', 'is not a global element; use one of {urn:a}one, {urn:a}two, {urn:b}one'],
    ['one', 'names several global elements; use one of {urn:a}one, {urn:b}one'],
    ['head', 'is abstract'],
  ])('cannot have the root %s', async (root, message) => {
    expect((await failure(loadTexts(texts, { root }))).message).toContain(message);
  });

  test('needs prefixes when xsi:type may name a type without a namespace', async () => {
    expect((await loadTexts([...texts, schema(complex('T'))])).xml.needsPrefixes).toBe(true);
    expect((await load(complex('T'))).xml.needsPrefixes).toBeUndefined();
  });

  test('leaves out an unused element whose type is missing', async () => {
    const body = `${el('good')}<xs:element name="bad" type="absent"/>`;
    const { root, xml } = await load(body);
    expect(spell(root.content)).toBe('(good)');
    expect(xml.elements[1]).toMatchObject({ name: 'bad', abstract: true });
    expect((await failure(load(body, '', { root: 'bad' }))).message).toContain('absent is not defined');
    const used = body + complex('T', seq('<xs:element ref="bad"/>'));
    expect((await failure(load(used))).message).toContain('absent is not defined');
  });
});

describe('large schemas', () => {
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
  const LENGTH = 8_000;

  test.each([
    ['children', (i) => complex(`T${i}`, seq(`<xs:element name="e" type="T${i + 1}"/>`)), complex(`T${LENGTH}`)],
    ['complex bases', (i) => complex(`T${i}`, derive('extension', `T${i + 1}`)), complex(`T${LENGTH}`)],
    ['simple bases', (i) => simple(`T${i}`, `T${i + 1}`), simple(`T${LENGTH}`, 'xs:int')],
  ])('may have long chains of %s', async (_, link, last) => {
    expect(ownKeys(await load(times(LENGTH, link) + last))).toHaveLength(LENGTH + 1);
  });

  test('may have long sequences and wide substitution groups', async () => {
    const model = await load(
      el('head') +
        times(LENGTH, (i) => el(`m${i}`, 'substitutionGroup="head"')) +
        complex('T', seq(`${times(LENGTH, (i) => el(`e${i}`))}<xs:element ref="head" maxOccurs="unbounded"/>`)),
    );
    expect(namesOf(model, 'T')).toHaveLength(LENGTH + 1);
  });

  test.each([
    [2, 40, '200000 particles'],
    [1, LENGTH, '500 levels'],
  ])('may not have groups that expand without reason', async (uses, count, limit) => {
    const group = (i) => `<xs:group name="g${i}">${seq(`<xs:group ref="g${i + 1}"/>`.repeat(uses))}</xs:group>`;
    const last = `<xs:group name="g${count}">${seq(el('a'))}</xs:group>`;
    expect((await failure(load(times(count, group) + last))).message).toContain(limit);
  });
});
