import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { xsd } from '../binding/helpers.js';
import { runCli } from '../support/cli.js';
import { projectRoot, userProjectWith } from '../support/project.js';
import { compileProject, runScript } from '../support/typescript.js';

const AWKWARD = xsd(`
  <xs:element name="__proto__" type="Date"/>
  <xs:element name="class" type="string" nillable="true"/>
  <xs:complexType name="Date">
    <xs:annotation><xs:documentation>Ends */ process.exit(3); /* here</xs:documentation></xs:annotation>
    <xs:attribute name="a-b"><xs:simpleType><xs:restriction base="xs:string">
      <xs:enumeration value="it's \\ &quot;\${x}&#10;&#x2028;"/>
    </xs:restriction></xs:simpleType></xs:attribute>
  </xs:complexType>
  <xs:complexType name="string"><xs:complexContent><xs:extension base="Date">
    <xs:sequence><xs:element name="n" type="xs:int"/></xs:sequence>
  </xs:extension></xs:complexContent></xs:complexType>`);

const USAGE = `
import assert from 'node:assert/strict';
import { codec, Decimal } from 'rosettatype';
import { Awkward } from './awkward.js';
import { type Input, type Party, Payment } from './payment.js';
import { Tree } from './tree.js';

const Debtor: Party = { Name: 'A', IBAN: 'DE001' };
const transfer: Input.Transfer = { Reference: '1', Amount: { value: '1.50', currency: 'EUR' }, Creditor: Debtor, Note: null };
const wire = codec('xml', Payment);
const back = wire.decode(wire.encode({ Payment: { Id: 1, Created: new Date(0), ExecuteOn: '2026-01-01', Debtor, Transfer: [transfer] } }));
const amount: Decimal = back.Payment.Transfer[0].Amount.value;
const id: bigint = back.Payment.Id;
assert.deepEqual([amount, id], [new Decimal('1.50'), 1n]);

const odd = { class: { 'a-b': 'it\\'s \\\\ "\${x}\\n\\u2028', $nil: true } } as const;
assert.deepEqual(codec('json', Awkward).decode(codec('json', Awkward).encode(odd)), odd);

const tree: Tree = { children: [{ children: [] }] };
const body = codec('protobuf', Tree).encode(tree);
assert.deepEqual(codec('protobuf', Tree).decode(await new Response(body).arrayBuffer()), tree);

export const wrong: unknown[] = [
  // @ts-expect-error both branches of a choice
  { Name: 'A', IBAN: '', AccountNumber: '' } satisfies Party,
  // @ts-expect-error neither branch
  { Name: 'A' } satisfies Party,
  // @ts-expect-error not in the enumeration
  { ...transfer, Charges: 'both' } satisfies Input.Transfer,
  // @ts-expect-error a float for a decimal
  { value: 1.5, currency: 'EUR' } satisfies Input.Amount,
  // @ts-expect-error a required attribute is missing
  { value: '1' } satisfies Input.Amount,
  // @ts-expect-error one item where there is always an array
  () => wire.encode({ Payment: { ...back.Payment, Transfer: transfer } }),
  // @ts-expect-error a subtype's field without its $type
  { n: 1, $type: undefined } satisfies Input.Awkward['__proto__'],
];
`;

it('writes types that take right values, refuse wrong ones, and need no XSD to run', () => {
  const cwd = userProjectWith({
    'payment.xsd': readFileSync(join(projectRoot, 'examples/payment/payment.xsd')),
    'awkward.xsd': AWKWARD,
    'tree.proto': 'syntax = "proto3"; message Tree { repeated Tree children = 1; }',
    'usage.ts': USAGE,
  });
  runCli(['generate', 'ts', 'tree.proto', '-o', 'tree.ts'], { cwd });
  expect(readFileSync(join(cwd, 'tree.ts'), 'utf8')).not.toContain('Tree_2');
  for (const name of ['payment', 'awkward']) {
    expect(runCli(['generate', 'ts', `${name}.xsd`, '-o', `${name}.ts`], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(runCli(['generate', 'ts', `${name}.xsd`], { cwd }).stdout).toBe(
      readFileSync(join(cwd, `${name}.ts`), 'utf8'),
    );
    rmSync(join(cwd, `${name}.xsd`));
  }
  expect(readFileSync(join(cwd, 'payment.ts'), 'utf8')).toContain('/** An order to make one or more transfers');
  expect(compileProject(cwd)).toBe('');
  expect(runScript(cwd, 'out/usage.js')).toMatchObject({ status: 0, stderr: '' });
});

it('writes types that compile for a schema with thousands of global elements', () => {
  const names = Array.from({ length: 2000 }, (_, index) => `e${index}`);
  const cwd = userProjectWith({
    'wide.xsd': xsd(`
      <xs:element name="head" type="xs:int" abstract="true"/>
      ${names.map((name) => `<xs:element name="${name}" substitutionGroup="head"/>`).join('')}
      <xs:element name="list"><xs:complexType><xs:sequence>
        <xs:element ref="head" maxOccurs="unbounded"/>
      </xs:sequence></xs:complexType></xs:element>`),
    'usage.ts': `
      import { codec } from 'rosettatype';
      import { Wide } from './wide.js';
      const wire = codec('xml', Wide);
      export const read: number | undefined = wire.decode(wire.encode({ list: { head: [{ e7: 1 }] } })).list?.head[0].e7;
      // @ts-expect-error not a number
      export const wrong: Wide = { e7: 'x' };`,
  });
  runCli(['generate', 'ts', 'wide.xsd', '-o', 'wide.ts'], { cwd });
  expect(compileProject(cwd)).toBe('');
});
