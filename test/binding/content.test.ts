import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codec, Decimal, validate } from '../../src/index.js';
import { assertBinds, assertRefusesValue, assertRefusesXml, errorOf, load, loadRoot, toXml, XSI } from './helpers.js';

const int = (name: string, occurs = '') => `<xs:element name="${name}" type="xs:int" ${occurs}/>`;

describe('content models', () => {
  it('hold a choice to one branch in every format', async () => {
    const schema = await loadRoot(
      `<xs:choice>${int('a')}<xs:sequence>${int('b')}${int('c')}</xs:sequence></xs:choice>`,
    );
    assertBinds(schema, '<r><b>1</b><c>2</c></r>', { b: 1, c: 2 });
    assertRefusesValue(schema, { a: 1, b: 1, c: 2 }, 'b', /not allowed with what comes before/);
    assertRefusesValue(schema, { b: 1 }, 'c', /required/);
    assertRefusesValue(schema, {}, '', /expected a or b/);
  });

  it('hold the grammar of an ordered list', async () => {
    const schema = await loadRoot(`<xs:sequence maxOccurs="2">${int('k')}${int('v')}</xs:sequence>`);
    assertBinds(schema, '<r><k>1</k><v>2</v></r>', { items: [{ k: 1 }, { v: 2 }] });
    assertRefusesValue(schema, { items: [{ k: 1 }, { k: 2 }] }, 'items[1].k', /expected v/);
    assertRefusesValue(schema, { items: [{ k: 1, v: 2 }, { v: 2 }] }, 'items[0]', /expected one property/);
  });

  it('take xs:all in any order, once each', async () => {
    const schema = await loadRoot(`<xs:all>${int('a')}${int('b')}</xs:all>`);
    assertBinds(schema, '<r><b>2</b><a>1</a></r>', { a: 1, b: 2 });
    assertRefusesXml(schema, '<r><b>2</b><a>1</a><b>2</b></r>', 'b', /out of place or repeated/);
  });

  it('count to a large maxOccurs', async () => {
    const schema = await loadRoot(`<xs:sequence>${int('a', 'maxOccurs="30000"')}</xs:sequence>`);
    const items = (count: number) => `<r>${'<a>1</a>'.repeat(count)}</r>`;
    expect(codec('xml', schema).decode(items(30000)).a).toHaveLength(30000);
    assertRefusesXml(schema, items(30001), 'a[30000]', /at most 30000/);
  });

  it('keep mixed text where it stands, and refuse text that XML would join', async () => {
    const schema = await load(
      `<xs:element name="p"><xs:complexType mixed="true"><xs:sequence>${int('b', 'minOccurs="0"')}</xs:sequence></xs:complexType></xs:element>`,
    );
    const value = { p: { content: [' a ', { b: 1 }, '\n'] } };
    assertBinds(schema, '<p> a <b>1</b>\n</p>', value);
    expect(codec('xml', schema).decode(toXml(schema, value, { pretty: true }))).toEqual(value);
    assertRefusesValue(schema, { p: { content: ['a', 'b'] } }, 'p.content[1]', /join/);
  });

  const occurs = fc
    .tuple(fc.nat(2), fc.constantFrom(0, 1, 2, Infinity))
    .map(([min, more]) => ({ min, max: Math.max(min + more, 1) }));
  const { group } = fc.letrec((tie) => ({
    particle: fc.oneof({ maxDepth: 2 }, fc.record({ name: fc.constantFrom('a', 'b', 'c'), occurs }), tie('group')),
    group: fc.record({
      kind: fc.constantFrom('sequence', 'choice'),
      items: fc.array(tie('particle'), { minLength: 1, maxLength: 3 }),
      occurs,
    }),
  }));
  const asXsd = ({ name, kind, items, occurs: { min, max } }) => {
    const bounds = `minOccurs="${min}" maxOccurs="${max === Infinity ? 'unbounded' : max}"`;
    return name ? int(name, bounds) : `<xs:${kind} ${bounds}>${items.map(asXsd).join('')}</xs:${kind}>`;
  };
  const asPattern = ({ name, kind, items, occurs: { min, max } }) =>
    `(?:${name ?? items.map(asPattern).join(kind === 'choice' ? '|' : '')}){${min},${max === Infinity ? '' : max}}`;

  it('accept what the same regular expression does, and give the children back in their order', async () => {
    const words = fc.array(fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 5 }), {
      minLength: 40,
      maxLength: 40,
    });
    await fc.assert(
      fc.asyncProperty(group, words, async (model, samples) => {
        const schema = await loadRoot(asXsd(model));
        const pattern = new RegExp(`^${asPattern(model)}$`);
        for (const names of samples) {
          const xml = `<r>${names.map((name, index) => `<${name}>${index}</${name}>`).join('')}</r>`;
          const isValid = validate('xml', schema, xml).length === 0;
          expect(isValid, xml).toBe(pattern.test(names.join('')));
          if (isValid) expect(toXml(schema, codec('xml', schema).decode(xml))).toBe(xml.replace('<r></r>', '<r/>'));
        }
      }),
      { seed: 7, numRuns: 150 },
    );
  });
});

describe('defaults and fixed values', () => {
  const content = `<xs:sequence><xs:element name="e" type="xs:string" default="x" minOccurs="0"/></xs:sequence>
    <xs:attribute name="d" type="xs:int" default="1"/><xs:attribute name="f" type="xs:int" fixed="2"/>`;

  it('fill an empty element, and leave an absent attribute absent', async () => {
    assertBinds(await loadRoot(content), '<r><e/></r>', { e: 'x' });
  });

  it('refuse to write an empty string that would be read as the default', async () => {
    const schema = await loadRoot(content);
    expect(errorOf(() => toXml(schema, { e: '' }))).toMatchObject({ code: 'unsupported', path: 'e' });
  });

  it('hold a fixed value in every format', async () => {
    const schema = await loadRoot(content);
    assertBinds(schema, '<r f="+02"/>', { f: 2 });
    assertRefusesValue(schema, { f: 3 }, 'f', /fixed value "2"/);
  });
});

describe('xsi:type and xsi:nil', () => {
  it('keep the xsi:type of a simple value beside it', async () => {
    const schema = await loadRoot('<xs:sequence><xs:element name="n" type="xs:decimal" maxOccurs="2"/></xs:sequence>');
    assertBinds(schema, `<r ${XSI}><n>1.5</n><n xsi:type="xs:int">2</n></r>`, {
      n: [new Decimal('1.5'), new Decimal('2')],
      $types: { 'n[1]': 'xs:int' },
    });
    assertRefusesValue(schema, { n: ['1.5'], $types: { 'n[0]': 'xs:int' } }, 'n[0]', /integer/);
    assertRefusesXml(schema, `<r ${XSI}><n xsi:type="xs:string">2</n></r>`, 'n[0]', /may not stand for xs:decimal/);
  });

  it('keep the attributes of a nil element', async () => {
    const schema = await loadRoot(`<xs:sequence><xs:element name="e" nillable="true"><xs:complexType>
      <xs:sequence>${int('a')}${int('b', 'maxOccurs="2"')}</xs:sequence><xs:attribute name="why"/>
    </xs:complexType></xs:element></xs:sequence>`);
    assertBinds(schema, `<r ${XSI}><e xsi:nil="true" why="unknown"/></r>`, {
      e: { why: 'unknown', b: [], $nil: true },
    });
    assertBinds(schema, `<r ${XSI}><e xsi:nil="true"/></r>`, { e: null });
    assertRefusesValue(schema, { e: { why: '', a: 1, $nil: true } }, 'e', /nil/);
  });

  it('keep an attribute of a nil element that is an empty list or no bytes', async () => {
    const schema = await loadRoot(
      `<xs:sequence><xs:element name="e" nillable="true"><xs:complexType>
        <xs:attribute name="list" type="Ints"/><xs:attribute name="bytes" type="xs:hexBinary"/><xs:anyAttribute/>
      </xs:complexType></xs:element></xs:sequence>`,
      '<xs:simpleType name="Ints"><xs:list itemType="xs:int"/></xs:simpleType>',
    );
    assertBinds(schema, `<r ${XSI}><e xsi:nil="true" list=""/></r>`, { e: { list: [], $nil: true } });
    assertBinds(schema, `<r ${XSI}><e xsi:nil="true" bytes=""/></r>`, { e: { bytes: Buffer.alloc(0), $nil: true } });
    expect(() => toXml(schema, { e: { anyAttributes: {}, $nil: true } })).toThrow('without attributes is null');
  });

  it('demand a subtype of an abstract type', async () => {
    const schema = await loadRoot(
      '<xs:sequence><xs:element name="e" type="Base"/></xs:sequence>',
      `<xs:complexType name="Base" abstract="true"/>
       <xs:complexType name="Sub"><xs:complexContent><xs:extension base="Base"/></xs:complexContent></xs:complexType>`,
    );
    assertBinds(schema, `<r ${XSI}><e xsi:type="Sub"/></r>`, { e: { $type: 'Sub' } });
    assertRefusesXml(schema, '<r><e/></r>', 'e', /abstract; expected xsi:type to name Sub/);
    assertRefusesValue(schema, { e: {} }, 'e.$type', /expected Sub/);
  });
});

describe('open content', () => {
  const open = (process: string) =>
    loadRoot(
      `<xs:sequence><xs:any processContents="${process}" maxOccurs="2"/></xs:sequence><xs:anyAttribute processContents="skip"/>`,
      int('known'),
    );

  it('keeps names, attributes, text and the prefixes that text relies on', async () => {
    assertBinds(await open('skip'), '<r xmlns:q="urn:q" q:at="q:v"><p:e xmlns:p="urn:p" a="1 2">q:name<b/></p:e></r>', {
      anyAttributes: { '{urn:q}at': 'q:v', 'xmlns:q': 'urn:q' },
      any: [
        {
          name: 'e',
          namespace: 'urn:p',
          prefix: 'p',
          attributes: { a: '1 2' },
          children: ['q:name', { name: 'b' }],
          namespaces: { q: 'urn:q' },
        },
      ],
    });
  });

  it('is validated in every format where the wildcard says so', async () => {
    const wrong = { any: [{ name: 'known', children: ['x'] }] };
    assertRefusesValue(await open('lax'), wrong, 'any[0]', /integer/);
    assertRefusesValue(await open('strict'), { any: [{ name: 'other' }] }, 'any[0]', /needs a declaration of other/);
    assertBinds(await open('skip'), '<r><known>x</known></r>', wrong);
  });

  it("never lets a user's text become markup", async () => {
    const schema = await open('skip');
    assertRefusesValue(schema, { any: [{ name: 'a/><b' }] }, 'any[0].name', /XML name/);
    assertRefusesValue(
      schema,
      { any: [{ name: 'a', attributes: { 'b="" c': '' } }] },
      'any[0].attributes["b=\\"\\" c"]',
      /attribute name/,
    );
    assertRefusesValue(
      schema,
      { any: [{ name: 'a', attributes: { xmlns: 'urn:x' } }] },
      'any[0].attributes.xmlns',
      /attribute name/,
    );
  });

  it('of xs:anyType is a string until there is more to it', async () => {
    const schema = await load('<xs:element name="v"/>');
    assertBinds(schema, '<v>text</v>', { v: 'text' });
    assertBinds(schema, `<v ${XSI} xsi:type="xs:int">5</v>`, { v: { $type: 'xs:int', value: '5' } });
    assertBinds(schema, '<v a="1"><b/></v>', { v: { attributes: { a: '1' }, children: [{ name: 'b' }] } });
    assertRefusesValue(schema, { v: { $type: 'xs:int', value: 'five' } }, 'v', /integer/);
  });
});

describe('keys and IDs', () => {
  it('hold in every format', async () => {
    const schema = await load(
      `<xs:element name="r"><xs:complexType><xs:sequence>
        <xs:element name="part" maxOccurs="unbounded"><xs:complexType>
          <xs:attribute name="no" type="xs:int"/><xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREF"/>
        </xs:complexType></xs:element>${int('uses', 'minOccurs="0"')}
      </xs:sequence></xs:complexType>
      <xs:key name="parts"><xs:selector xpath="part"/><xs:field xpath="@no"/></xs:key>
      <xs:keyref name="use" refer="parts"><xs:selector xpath="uses"/><xs:field xpath="."/></xs:keyref></xs:element>`,
      '',
      { root: 'r' },
    );
    assertBinds(schema, '<r><part no="1" to="b"/><part no="2" id="b"/><uses>02</uses></r>', {
      part: [
        { no: 1, to: 'b' },
        { no: 2, id: 'b' },
      ],
      uses: 2,
    });
    assertRefusesValue(schema, { part: [{ no: 1 }, { no: 1 }] }, 'part[1]', /1 is already used/);
    assertRefusesValue(schema, { part: [{}] }, 'part[0]', /is missing/);
    assertRefusesValue(schema, { part: [{ no: 1 }], uses: 2 }, 'uses', /not among the keys of parts/);
    assertRefusesValue(schema, { part: [{ no: 1, to: 'x' }] }, 'part[0].to', /no element has the ID "x"/);
    assertRefusesValue(
      schema,
      {
        part: [
          { no: 1, id: 'a' },
          { no: 2, id: 'a' },
        ],
      },
      'part[1].id',
      /already used/,
    );
  });
});

it('treats names from Object.prototype as ordinary fields', async () => {
  const names = ['__proto__', 'constructor', 'toString'];
  const schema = await loadRoot(
    `<xs:sequence>${names.map((name) => int(name, 'minOccurs="0"')).join('')}</xs:sequence>`,
  );
  assertBinds(schema, '<r/>', {});
  assertBinds(schema, '<r><__proto__>1</__proto__></r>', JSON.parse('{"__proto__":1}'));
});

it("refuses characters that XML lacks in every format, as an XSD's strings cannot hold them", async () => {
  assertRefusesValue(
    await load('<xs:element name="s" type="xs:string"/>'),
    { s: 'a\0' },
    's',
    /characters that XML allows/,
  );
});

describe('a substitution group of thousands', () => {
  const numbers = Array.from({ length: 3000 }, (_, index) => index);
  const members = numbers.map((index) => int(`m${index}`, 'substitutionGroup="head"')).join('');
  const loadGroup = () =>
    loadRoot(
      '<xs:sequence><xs:element ref="head" maxOccurs="unbounded"/></xs:sequence>',
      int('head', 'abstract="true"') + members,
    );

  it('takes each member, and reports each stranger', async () => {
    const schema = await loadGroup();
    const xml = `<r>${numbers.map((index) => `<m${index}>${index}</m${index}><x${index}/>`).join('')}</r>`;
    const unknown = [];
    const value = codec('xml', schema, { onUnknown: ({ path }) => unknown.push(path) }).decode(xml);
    expect(Object.values(value)).toEqual([numbers.map((index) => ({ [`m${index}`]: index }))]);
    expect(unknown).toEqual(numbers.map((index) => `x${index}`));
    expect(errorOf(() => codec('xml', schema).decode(xml)).reason).toMatch(/expected <m0>, .* or 2989 others/);
  });
});
