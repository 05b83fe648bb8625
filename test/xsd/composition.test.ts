import { describe, expect, test } from 'vitest';
import { loadXsd } from '../../schemas/xsd/index.js';
import {
  attr,
  complex,
  derive,
  el,
  facet,
  failure,
  folder,
  inNamespace,
  namesOf,
  ref,
  schema,
  seq,
  simple,
} from './support.js';

const include = (location) => `<xs:include schemaLocation="${location}"/>`;
const imports = (namespace, location) => `<xs:import namespace="${namespace}" schemaLocation="${location}"/>`;
const redefine = (location, body) => `<xs:redefine schemaLocation="${location}">${body}</xs:redefine>`;
const loadMain = (files) => loadXsd([folder(files)('main.xsd')]);

describe('include and import', () => {
  test('may go in circles, and reach a file by several paths', async () => {
    const model = await loadMain({
      'main.xsd': schema(include('sub/a.xsd') + include('./sub/../sub/a.xsd') + el('main')),
      'sub/a.xsd': schema(include('../main.xsd') + el('a')),
    });
    expect(model.xml.elements.map(({ name }) => name)).toEqual(['main', 'a']);
  });

  test('give a chameleon each namespace that includes it', async () => {
    const { types } = await loadMain({
      'main.xsd': inNamespace('urn:a', include('common.xsd') + imports('urn:b', 'b.xsd')),
      'b.xsd': inNamespace('urn:b', include('common.xsd')),
      'common.xsd': schema(simple('Code', 'xs:int') + complex('T', attr('code', 'type="Code"'))),
    });
    expect(types['{urn:a}T'].fields[0].type).toEqual(ref('{urn:a}Code'));
    expect(types['{urn:b}T'].fields[0].type).toEqual(ref('{urn:b}Code'));
  });

  test('take the first edition of a namespace that is imported from several files', async () => {
    const model = await loadMain({
      'main.xsd': inNamespace('urn:a', imports('urn:c', 'one.xsd') + imports('urn:c', 'two.xsd')),
      'one.xsd': inNamespace('urn:c', complex('T', attr('first'))),
      'two.xsd': inNamespace('urn:c', complex('T', attr('second')) + complex('U', attr('extra'))),
    });
    expect([namesOf(model, 'T'), namesOf(model, 'U')]).toEqual([['first'], ['extra']]);
  });

  test('accept copies of a file, but not two listed files that disagree', async () => {
    const [first, second] = ['first', 'second'].map((name) => schema(complex('T', attr(name))));
    const path = folder({ 'a.xsd': first, 'copy.xsd': first, 'b.xsd': second });
    expect(namesOf(await loadXsd([path('a.xsd'), path('copy.xsd')]), 'T')).toEqual(['first']);
    expect((await failure(loadXsd([path('a.xsd'), path('b.xsd')]))).reason).toContain(
      `already defined at ${path('a.xsd')}:2`,
    );
  });

  test.each([
    [include('b.xsd'), 'use xs:import'],
    [imports('urn:c', 'b.xsd'), 'expects a schema for the namespace urn:c'],
  ])('%s checks the namespace', async (reference, message) => {
    const loading = loadMain({ 'main.xsd': inNamespace('urn:a', reference), 'b.xsd': inNamespace('urn:b', '') });
    expect((await failure(loading)).reason).toContain(message);
  });

  test('report a missing include once something is lacking', async () => {
    const withMissing = (body) => loadMain({ 'main.xsd': schema(`${include('gone.xsd')}\n${body}`) });
    expect((await withMissing(el('e'))).xml.elements).toHaveLength(1);
    for (const body of ['', `${el('e')}<xs:element name="f" type="Gone"/>`]) {
      expect((await failure(withMissing(body))).message).toMatch(/main.xsd:2:1: cannot include .*gone.xsd/);
    }
  });
});

describe('redefine', () => {
  const original = schema(`
    ${simple('Code', 'xs:string', facet('minLength', 1))}${complex('Name', seq(el('first')))}
    <xs:group name="g">${seq(el('a'))}</xs:group><xs:attributeGroup name="h">${attr('x')}</xs:attributeGroup>
    ${complex('User', derive('extension', 'Name', '<xs:group ref="g"/><xs:attributeGroup ref="h"/>'))}`);
  const redefining = (body) => loadMain({ 'main.xsd': schema(redefine('old.xsd', body)), 'old.xsd': original });
  const longerName = (name) => complex('Name', derive('extension', 'Name', seq(el(name))));

  test('replaces a definition everywhere', async () => {
    const model = await redefining(`
      ${simple('Code', 'Code', facet('maxLength', 3))}${longerName('last')}
      <xs:group name="g">${seq(`<xs:group ref="g"/>${el('b')}`)}</xs:group>
      <xs:attributeGroup name="h"><xs:attributeGroup ref="h"/>${attr('y')}</xs:attributeGroup>`);
    expect(model.types.Code.facets).toEqual({ minLength: 1, maxLength: 3 });
    expect(namesOf(model, 'User')).toEqual(['x', 'y', 'first', 'last', 'a', 'b']);
    expect(model.xml.namedTypes.Code.base).toBe('xs:string');
  });

  test('applies a chain from the inside out', async () => {
    const model = await loadMain({
      'main.xsd': schema(redefine('middle.xsd', longerName('last'))),
      'middle.xsd': schema(redefine('old.xsd', longerName('middle'))),
      'old.xsd': original,
    });
    expect(namesOf(model, 'Name')).toEqual(['first', 'middle', 'last']);
  });

  test.each([
    [complex('Name'), 'must derive from itself'],
    [simple('Other', 'Other'), 'old.xsd does not define it'],
    [`<xs:group name="g">${seq('<xs:group ref="g"/>'.repeat(2))}</xs:group>`, 'only once'],
  ])('refuses %s', async (body, message) => {
    expect((await failure(redefining(body))).reason).toContain(message);
  });
});
