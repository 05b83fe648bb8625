import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandedName, isXmlText, XML_NAMESPACE, XSI_NAMESPACE } from '../../rosetta/xml/names.js';
import { XmlWriter } from '../../rosetta/xml/writer.js';
import { faultOf } from '../text/fault-of.js';
import { contentOf } from './content.js';
import { readWithLibxml2 } from './libxml2.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** What is written for a root element with this start and content. */
function written(start, fill, options) {
  const writer = new XmlWriter(options);
  writer.start(...start);
  fill(writer);
  writer.end();
  expect(writer.toBytes().toString()).toBe(writer.toString());
  return writer.toString().replace(DECLARATION, '');
}

test('escapes what a reader would change', () => {
  const text = '<&>"\t\n\r]]>';
  const xml = written(['', 'a'], (writer) => {
    writer.attribute('', 'k', text);
    writer.text(text);
  });
  expect(xml).toBe('<a k="&lt;&amp;&gt;&quot;&#9;&#10;&#13;]]&gt;">&lt;&amp;&gt;"\t\n&#13;]]&gt;</a>');
});

test.each([
  ['\0', 'U+0000'],
  ['😀\uD800', 'U+D800'],
  [`${'x'.repeat(100)}\uFFFE`, 'U+FFFE'],
])('refuses %j', (text, name) => {
  for (const fill of [(writer) => writer.text(text), (writer) => writer.attribute('', 'k', text)]) {
    expect(faultOf(() => written(['', 'a'], fill))).toMatchObject({
      code: 'unsupported',
      reason: expect.stringContaining(name),
    });
  }
});

test('takes a prefix in scope, then the preferred, the suggested, the customary and a made-up one', () => {
  const fill = (writer) => {
    writer.preferPrefixes({ 'urn:a': 'no', 'urn:b': 'b', 'urn:c': 'a' });
    for (const namespace of ['urn:a', 'urn:b', 'urn:c', XSI_NAMESPACE]) writer.element(namespace, 'x', '');
  };
  expect(written(['urn:a', 'r'], fill, { prefixes: { a: 'urn:a' } })).toBe(
    `<a:r xmlns:a="urn:a"><a:x/><b:x xmlns:b="urn:b"/><ns1:x xmlns:ns1="urn:c"/><xsi:x xmlns:xsi="${XSI_NAMESPACE}"/></a:r>`,
  );
});

test('undeclares the default namespace where it is in the way', () => {
  expect(written(['urn:a', 'r', ''], (writer) => writer.element('', 'x', '1'))).toBe(
    '<r xmlns="urn:a"><x xmlns="">1</x></r>',
  );
  expect(written(['urn:a', 'r', ''], (writer) => writer.text(writer.qualify('', 'n')))).toBe(
    '<ns1:r xmlns="" xmlns:ns1="urn:a">n</ns1:r>',
  );
});

test('declares a binding once, and refuses one that would change a name already spelt', () => {
  expect(written(['urn:a', 'r', 'p'], (writer) => writer.declare('p', 'urn:a'))).toBe('<p:r xmlns:p="urn:a"/>');
  const clashes = [
    (writer) => writer.declare('p', 'urn:b'),
    (writer) => writer.declare('xml', 'urn:b'),
    (writer) => writer.declare(writer.qualify('urn:b', 'n').split(':')[0], 'urn:c'),
  ];
  for (const fill of clashes) expect(faultOf(() => written(['urn:a', 'r', 'p'], fill)).code).toBe('unsupported');
});

test.each([{ 'a b': 'urn:a' }, { xmlns: 'urn:a' }, { p: '' }])('refuses the prefixes %j', (prefixes) => {
  expect(faultOf(() => new XmlWriter({ prefixes })).code).toBe('config');
});

test('indents, except where white space would be content', () => {
  const fill = (writer) => {
    for (const keep of [() => {}, () => writer.keepSpace(), () => writer.text('t'), () => {}]) {
      writer.start('', 'b');
      keep();
      writer.element('', 'c', '1');
      writer.end();
    }
  };
  const indented = '  <b>\n    <c>1</c>\n  </b>\n';
  expect(written(['', 'a'], fill, { pretty: true })).toBe(
    `\n<a>\n${indented}  <b><c>1</c></b>\n  <b>t<c>1</c></b>\n${indented}</a>\n`,
  );
});

test('a large document is whole, and the next document leaves its bytes alone', () => {
  const text = 'é&😀x'.repeat(50_000);
  const [first, second] = [text, 'other'].map((content) => {
    const writer = new XmlWriter();
    writer.element('', 'a', content);
    return writer.toBytes();
  });
  expect([contentOf(first)[2], contentOf(second)[2]]).toEqual([text, 'other']);
});

const namespace = fc.constantFrom('', 'urn:a', 'urn:b', 'urn:c?x=1');
const name = fc.constantFrom('a', 'bb', 'ccc', 'dddd', 'é日');
const unit = fc.oneof(
  fc.constantFrom(...'<&>"\'\t\n\r ]a'),
  fc.string({ unit: 'binary', maxLength: 1 }).filter(isXmlText),
);
const text = fc.string({ unit, maxLength: 80 });
const attributes = fc.uniqueArray(fc.tuple(fc.oneof(namespace, fc.constant(XML_NAMESPACE)), name, text), {
  maxLength: 3,
  selector: ([space, local]) => expandedName(space, local),
});
const prefix = fc.constantFrom(undefined, undefined, '', 'p', 'ns1');
const element = (depth) =>
  fc.record({
    namespace,
    name,
    prefix,
    attributes,
    text,
    children: depth ? fc.array(element(depth - 1), { maxLength: 3 }) : fc.constant([]),
  });

/** Writes a generated element, and returns the content that a reader should find. */
function write(writer, node) {
  writer.start(node.namespace, node.name, node.namespace === '' ? undefined : node.prefix);
  for (const attribute of node.attributes) writer.attribute(...attribute);
  writer.text(node.text);
  const children = node.children.map((child) => write(writer, child));
  writer.element(node.namespace, 'leaf', node.text);
  writer.end();
  const texts = node.text === '' ? [] : [node.text];
  const values = Object.fromEntries(
    node.attributes.map(([space, local, value]) => [expandedName(space, local), value]),
  );
  const leaf = [expandedName(node.namespace, 'leaf'), {}, ...texts];
  return [expandedName(node.namespace, node.name), values, ...texts, ...children, leaf];
}

test('what is written is what our reader and libxml2 read', () => {
  const preferences = fc.constantFrom(undefined, { '': 'urn:a' }, { p: 'urn:b', ns1: 'urn:a' });
  const property = fc.property(element(3), preferences, (root, prefixes) => {
    const writer = new XmlWriter({ prefixes });
    const expected = write(writer, root);
    expect(contentOf(writer.toBytes())).toEqual(expected);
    expect(readWithLibxml2(writer.toBytes()).content).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
