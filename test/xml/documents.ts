import fc from 'fast-check';

const oneOf = (...texts) => fc.constantFrom(...texts);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const many = (part, maxLength) => fc.array(part, { maxLength }).map((texts) => texts.join(''));

const space = oneOf(' ', ' ', '\n', '\t', '\r\n', '  ');
const gap = oneOf('', '', '', ' ', '\n');
const characters = oneOf(
  ...[
    'a',
    'some text',
    ' ',
    '  ',
    '\n',
    '\r\n',
    '\r',
    '\t',
    'é',
    '日本',
    '😀',
    '\uFFFD',
    '\x85',
    '\u2028',
    ']',
    ']]',
    ' >',
  ],
  ...['&lt;', '&gt;', '&amp;', '&quot;', '&apos;', '&#65;', '&#x20;', '&#13;', '&#9;', '&#xA;', '&#x1F600;'],
);
const misc = oneOf('<!---->', '<!-- a - <b> & é -->', '<?pi?>', '<?xml-style a="?" >?>');
const cdata = oneOf('<![CDATA[]]>', '<![CDATA[<a>&amp;]]]>', '<![CDATA[ \r\n\ré]]>');
const elementName = oneOf('a', 'b', 'item', 'items', 'p:a', 'q:long-name.1', '_é', '日本', 'x\u{10000}');
const attributeName = oneOf('a', 'b', 'id', 'p:a', 'q:b', 'xml:lang', 'é');
const declarations = oneOf('', '', '', ' xmlns="urn:d"', ' xmlns=""', " xmlns:p='urn:other'", ' xmlns:q="urn:p"');

// The element in `markup` declares its own namespace, as libxml2 does not give it that of its surroundings.
const SUBSET = `
  <!ENTITY word "w&#111;rd &amp; 'more'"> <!ENTITY word "second">
  <!ENTITY nested '[&word;\t"&#38;#60;"]'> <!ENTITY empty "">
  <!ENTITY markup "t<m xmlns='urn:m' k='&word;'>&nested;<!--c--></m><![CDATA[&#38;]]>">
  <!ENTITY % declaration "<!ATTLIST b added CDATA ' x  y '>"> %declaration;
  <!ATTLIST item id NMTOKENS #IMPLIED kind (one | two) " one " p:fixed CDATA #FIXED "&word;">
  <!ELEMENT a (b, (item | p:a)*, c?)+> <!ELEMENT b (#PCDATA | a)*> <!ELEMENT c EMPTY>
  <!NOTATION png PUBLIC "-//PNG//EN"> <!ENTITY logo SYSTEM "logo.png" NDATA png> <?pi?> <!-- ] -->
`;

function documentsWith(doctype, inValues, inText) {
  const value = fc
    .tuple(oneOf('"', "'"), many(fc.oneof(characters, characters, oneOf('"', "'", ...inValues)), 4))
    .map(([quote, text]) => quote + text.replaceAll(quote, '') + quote);
  const attributes = fc
    .uniqueArray(fc.tuple(space, attributeName, gap, oneOf('='), gap, value), {
      maxLength: 3,
      selector: (parts) => parts[1],
    })
    .map((all) => all.flat().join(''));
  const element = (content, scope) =>
    fc
      .tuple(elementName, attributes, scope, gap, fc.option(content, { freq: 6 }))
      .map(([name, given, declared, end, inner]) =>
        inner === null
          ? `<${name}${given}${declared}${end}/>`
          : `<${name}${given}${declared}${end}>${inner}</${name}${end}>`,
      );
  const content = (depth) => {
    const children = depth > 0 ? [{ arbitrary: element(content(depth - 1), declarations), weight: 3 }] : [];
    return many(fc.oneof({ arbitrary: characters, weight: 3 }, misc, cdata, oneOf('x', ...inText), ...children), 5);
  };
  const declaration = oneOf(
    '',
    '\uFEFF',
    '<?xml version="1.0"?>',
    `<?xml version='1.0' encoding="utf-8" standalone='no' ?>`,
  );
  const around = many(fc.oneof(space, misc), 2);
  return joined(
    declaration,
    around,
    oneOf(doctype),
    element(content(2), oneOf(' xmlns:p="urn:p" xmlns:q="urn:q"')),
    around,
  );
}

const references = ['&word;', '&nested;', '&empty;'];

export const wellFormed = fc.oneof(
  documentsWith('', [], []),
  documentsWith(`<!DOCTYPE a [${SUBSET}]>\n`, references, [...references, '&markup;']),
);

const debris = oneOf(
  ...'<>&;"\'=/!?-[]:#% x1\0\x0B\uFFFE(|,*',
  ...[
    '',
    '',
    '',
    '--',
    ']]>',
    '&#0;',
    '&#xD800;',
    '&nope;',
    '&markup;',
    '&logo;',
    '</a>',
    '<a>',
    '<a/>',
    ' a="1"',
    'xmlns',
    'xml',
  ],
  ...[' xmlns:p=""', ' xmlns:xml="urn:x"', ' q:a="1"', '<?xml version="1.0"?>', '<!DOCTYPE a>'],
);

/** A well-formed document with a few bytes cut out, put in, or both. Some are still well formed. */
export const damaged = fc
  .tuple(wellFormed, fc.noBias(fc.nat()), oneOf(0, 0, 1, 1, 2, 7, Number.POSITIVE_INFINITY), debris)
  .map(([text, place, cut, added]) => {
    const bytes = Buffer.from(text);
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + cut)]);
  });
