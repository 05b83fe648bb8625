import { describe, expect, test } from 'vitest';
import { resolve } from '../../rosetta/model/resolve.js';
import { choice, complex, derive, el, fieldOf, fieldsOf, load, MANY, ref, seq, spell } from './support.js';

const [a, b, c] = ['a', 'b', 'c'].map((name) => el(name));
const any = (attributes = '') => `<xs:any ${attributes}/>`;
const other = any(`namespace="##other" ${MANY}`);
const OPTIONAL = 'minOccurs="0"';

/** A record's fields: `a?` is optional, `a[1,2]` a list, and `items<a|b>` ordered. */
function outline(model, key = 'T') {
  const describeField = ({ name, type, optional, xml }) => {
    if (xml.role === 'ordered') {
      const { options, text } = resolve(model, type.item);
      return `${name}<${[...options.map((option) => option.name), ...(text ? ['#text'] : [])].join('|')}>`;
    }
    if (xml.repeated) return `${name}[${type.facets?.minLength ?? 0},${type.facets?.maxLength ?? ''}]`;
    return optional ? `${name}?` : name;
  };
  return fieldsOf(model, key).map(describeField).join(' ');
}

describe('content models', () => {
  test.each([
    [seq(a + el('b', OPTIONAL) + el('c', 'maxOccurs="5"')), '(a,b{0,1},c{1,5})', 'a b? c[1,5]'],
    [choice(a + b), '(a|b)', 'a? b?'],
    [choice(seq(a + c) + seq(b + c)), '((a,c)|(b,c))', 'a? b? c'],
    [choice(seq(b + c) + seq(a + b)), '((b,c)|(a,b))', 'a? b c?'],
    [seq(a + el('a', OPTIONAL)), '(a,a{0,1})', 'a[1,2]'],
    [seq(a + b + a + c), '(a,b,a,c)', 'items<a|b> c'],
    [choice(seq(a + b) + seq(b + a)), '((a,b)|(b,a))', 'items<a|b>'],
    [seq(a + choice(b + c, MANY)), '(a,(b|c){0,})', 'a items<b|c>'],
    [seq(seq(a + b, MANY) + choice(c + el('d'), MANY)), '((a,b){0,},(c|d){0,})', 'items<a|b> items_2<c|d>'],
    [`<xs:all>${b}${el('a', OPTIONAL)}</xs:all>`, '(b&a{0,1})', 'b a?'],
    [seq(seq(choice(a), MANY)), 'a{0,}', 'a[0,]'],
    [seq(el('a', 'minOccurs="2" maxOccurs="2"'), 'maxOccurs="2"'), '(a{2,2}){1,2}', 'a[2,4]'],
    [seq(a + el('b', 'minOccurs="0" maxOccurs="0"') + seq('')), 'a', 'a'],
    [choice(a + b + seq('')), '(a|b){0,1}', 'a? b?'],
    [seq(a + choice('')), '(a,nothing)', 'a'],
    [choice(''), 'nothing', ''],
    [seq(seq('')), 'empty', ''],
    [seq(el('a', 'maxOccurs="99999999999999999999"')), 'a{1,}', 'a[1,]'],
    [seq(a + any()), '(a,*)', 'a any'],
    [choice(a + other, MANY), '(a|*{0,}){0,}', 'items<a|any>'],
    [seq(other + a + other), '(*{0,},a,*{0,})', 'any[0,] a any_2[0,]'],
    [seq(other + el('a', OPTIONAL) + other), '(*{0,},a{0,1},*{0,})', 'items<any|a>'],
    [seq(any('namespace="urn:a"') + el('a', OPTIONAL) + any('namespace="urn:b"')), '(*,a{0,1},*)', 'any a? any_2'],
  ])('%s', async (content, particle, fields) => {
    const model = await load(complex('T', content));
    expect([spell(model.types.T.content), outline(model)]).toEqual([particle, fields]);
  });

  test.each(['', seq(''), '<xs:all/>', choice('', OPTIONAL)])('%j allows no children', async (content) => {
    expect((await load(complex('T', content))).types.T).toStrictEqual({ kind: 'record', fields: [] });
  });

  test('send each leaf to its field and option', async () => {
    const { types } = await load(complex('T', seq(a + choice(b + any(), MANY))));
    expect(types.T.content.items).toStrictEqual([
      { kind: 'element', element: { namespace: '', name: 'a', type: ref('xs:date') }, field: 'a' },
      {
        kind: 'choice',
        min: 0,
        max: 'unbounded',
        items: [
          { kind: 'element', element: { namespace: '', name: 'b', type: ref('xs:date') }, field: 'items', option: 'b' },
          {
            kind: 'wildcard',
            wildcard: { namespaces: [], except: true, process: 'strict' },
            field: 'items',
            option: 'any',
          },
        ],
      },
    ]);
  });

  test('name an ordered field after its group, and share the choice', async () => {
    const use = `<xs:group ref="edit" ${MANY}/>`;
    const model = await load(
      `<xs:group name="edit">${choice(a + b)}</xs:group>${complex('T', use)}${complex('U', seq(c + use))}
       ${complex('V', choice(c + use, MANY))}`,
    );
    expect(['T', 'U', 'V'].map((key) => outline(model, key))).toEqual(['edit<a|b>', 'c edit<a|b>', 'items<c|a|b>']);
    expect(fieldOf(model, 'U', 'edit').type.item).toEqual(fieldOf(model, 'T', 'edit').type.item);
  });

  test('tell apart the wildcards of a group that is used twice', async () => {
    const use = '<xs:group ref="open"/>';
    const { types } = await load(`<xs:group name="open">${seq(other)}</xs:group>${complex('T', seq(use + a + use))}`);
    expect(types.T.content.items.map((item) => item.field)).toEqual(['any', 'a', 'any_2']);
  });

  test('follow those of the base in an extension, and replace them in a restriction', async () => {
    const model = await load(
      complex('Base', seq(a + el('b', OPTIONAL))) +
        complex('More', derive('extension', 'Base', seq(c))) +
        complex('Less', derive('restriction', 'Base', seq(a))),
    );
    expect([outline(model, 'More'), outline(model, 'Less')]).toEqual(['a b? c', 'a']);
  });

  test('are one ordered field when mixed, or text when there is no particle', async () => {
    const model = await load(complex('T', seq(a + b), 'mixed="true"') + complex('U', '', 'mixed="true"'));
    expect([outline(model), outline(model, 'U')]).toEqual(['content<a|b|#text>', 'value']);
    expect(model.types.U.content).toBeUndefined();
  });

  test('let one name be declared twice with the same anonymous type', async () => {
    const item = (nillable) =>
      `<xs:element name="a" nillable="${nillable}"><xs:complexType>${seq(b)}</xs:complexType></xs:element>`;
    const model = await load(complex('T', choice(item(false) + seq(c + item(true)))));
    expect(fieldOf(model, 'T', 'a').type).toEqual({ kind: 'nullable', type: ref('T/a') });
  });
});

describe('substitution groups', () => {
  const family = (head = '') => `
    ${complex('Shape')}${complex('Round', derive('extension', 'Shape'))}
    <xs:element name="shape" type="Shape" ${head}/>
    <xs:element name="square" substitutionGroup="shape"/>
    <xs:element name="curve" type="Round" substitutionGroup="shape" abstract="true"/>
    <xs:element name="circle" substitutionGroup="curve"/>`;
  const using = (head, occurs = '') => load(family(head) + complex('T', seq(`<xs:element ref="shape" ${occurs}/>`)));

  test.each([
    ['', '(shape|square|circle)'],
    ['abstract="true"', '(square|circle)'],
    ['block="extension"', '(shape|square)'],
    ['block="substitution"', 'shape'],
    ['block="#all" abstract="true"', 'nothing'],
  ])('with a head that has %j allow %s', async (head, particle) => {
    expect(spell((await using(head)).types.T.content)).toBe(particle);
  });

  test('are plain properties when single, and named after the head when repeated', async () => {
    expect(outline(await using('abstract="true"'))).toBe('square? circle?');
    expect(outline(await using('abstract="true"', MANY))).toBe('shape<square|circle>');
  });

  test("give a member without a type its head's", async () => {
    expect(fieldOf(await using(''), 'T', 'circle').type).toEqual(ref('Round'));
  });
});
