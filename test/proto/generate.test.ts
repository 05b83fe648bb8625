import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generateProto } from '../../schemas/generate/proto/index.js';
import { updateLock } from '../../schemas/generate/proto/lock.js';
import { modelOf } from '../../schemas/model-of.js';
import { codec, loadSchema, Type, withProtoLock } from '../../src/index.js';
import { failure } from '../protobuf/models.js';
import { runCli } from '../support/cli.js';
import { folderWith, userProjectWith } from '../support/project.js';
import { compileProject } from '../support/typescript.js';
import { EVERYTHING, load, PROTO3 } from './load.js';
import { protobufValues } from './values.js';

describe('the generated file', () => {
  test('has docs and constraints as comments, and one omission for each kind', () => {
    const code = Type.String({ maxLength: 3, description: 'A code.\r\nmessage X {}' });
    const { text, omissions } = generateProto(modelOf(Type.Object({ a: code, 'b-c': code }, { title: 'T' })));
    expect(text).toContain('  // A code. message X {}\n  //\n  // Stands for "b-c". Checked: length at most 3.\n');
    expect(omissions).toEqual([{ path: 'T.a', reason: expect.stringContaining('here and in 1 more place') }]);
  });

  test('reports the keywords that only ajv checks', () => {
    const schema = { type: 'object', properties: { a: { type: 'string' } }, dependentRequired: { a: ['b'] } };
    const reasons = generateProto(modelOf(schema)).omissions.map(({ reason }) => reason);
    expect(reasons).toContainEqual(expect.stringContaining('JSON Schema keywords'));
  });

  test('of a .proto file has the same values and bytes', async () => {
    const first = await load(EVERYTHING);
    const { text, omissions } = generateProto(first.model);
    const second = await load(text, { root: 'Order' });
    expect(omissions).toEqual([]);
    expect(text).toContain('// How many.');
    for (const value of protobufValues(first.model, 50) as never[]) {
      expect(codec('protobuf', second).encode(value)).toEqual(codec('protobuf', first).encode(value));
    }
  });

  test('keeps apart enums that have a value in common', async () => {
    const text = `${PROTO3} message M { message A { enum E { NONE = 0; } } enum E { NONE = 0; } A.E a = 1; E b = 2; }`;
    expect(generateProto((await load(text)).model).text).toContain('ME.Enum b = 2;');
  });
});

describe('a lock', () => {
  const text = (protoField?) => Type.Optional(Type.String({ protoField }));
  const lockAfter = (...schemas) => schemas.reduce((lock, schema) => updateLock(modelOf(schema), lock).lock, undefined);
  const numbersOf = (lock) => lock.messages[lock.root].fields.map(({ key, number }) => `${key}=${number}`).join(' ');
  const first = Type.Object({ a: text(), b: text() });

  test('never gives a number twice', () => {
    const lock = lockAfter(first, Type.Object({ a: text() }), Type.Object({ b: text(), a: Type.Decimal() }));
    expect([numbersOf(lock), lock.messages[lock.root].reserved]).toEqual(['b=3 a=4', [1, 2]]);
  });

  test('lets an integer widen, and a pinned property change its name', () => {
    const schemas = [Type.Object({ a: Type.Int32(), b: text() }), Type.Object({ c: text(2), a: Type.Int64() })];
    expect(numbersOf(lockAfter(...schemas))).toBe('a=1 c=2');
  });

  test.each([Type.Object({ a: text(), c: text(1) }), Type.Object({ a: Type.Int32({ protoField: 1 }) })])(
    'refuses a pin on a used number, case %#',
    (schema) => {
      expect(failure(() => lockAfter(first, schema)).reason).toContain('cannot have the Protobuf field number 1');
    },
  );

  test('follows two equal types that become one', () => {
    const pairOf = (type) => Type.Object({ from: type, to: type });
    const named = Type.Object({ b: text(), a: text() }, { title: 'Party' });
    expect(numbersOf(lockAfter(pairOf(first), pairOf(named)))).toBe('from=1 to=2');
  });

  test('takes a tuple of another length for another type', () => {
    const [two, three] = [2, 3].map((length) => Type.Tuple(Array.from({ length }, () => Type.String())));
    const old = codec('protobuf', withProtoLock(two, lockAfter(two))).encode(['from', 'to']);
    const wire = codec('protobuf', withProtoLock(three, lockAfter(two, three)));
    expect(failure(() => wire.decode(old)).reason).toContain('no field with the number 1');
  });

  describe.each([
    [Type.Int32(), 0],
    [Type.String(), ''],
    [Type.Boolean(), false],
  ])('and a scalar with a default, case %#', (type, zero) => {
    const [without, optional, nullable, required] = [
      {},
      { fee: Type.Optional(type) },
      { fee: Type.Union([type, Type.Null()]) },
      { fee: type },
    ].map((fee) => Type.Object({ a: text(), ...fee }));
    const wireAfter = (...schemas) => codec('protobuf', withProtoLock(schemas.at(-1), lockAfter(...schemas)));

    test.each([
      ['is new', without, {}],
      ['was optional', optional, {}],
      ['was nullable', nullable, { fee: null }],
    ])('refuses bytes that lack a required one that %s', (_, earlier, lacking) => {
      const old = wireAfter(earlier).encode({ a: 'x', ...lacking });
      for (const wire of [wireAfter(earlier, required), wireAfter(earlier, required, required)]) {
        // The second round runs generated code.
        for (let round = 0; round < 2; round++) {
          expect(failure(() => wire.decode(old))).toMatchObject({ code: 'invalid', path: 'fee' });
          expect(wire.decode(wire.encode({ fee: zero }))).toEqual({ fee: zero });
        }
      }
    });

    test('writes that default, so an older reader sees it', () => {
      const sent = { fee: zero };
      expect(wireAfter(optional).decode(wireAfter(optional, required).encode(sent))).toEqual(sent);
      const bytes = wireAfter(without, required).encode(sent);
      expect(failure(() => wireAfter(without).decode(bytes)).reason).toContain('no field with the number 2');
      const { text: proto } = generateProto(modelOf(withProtoLock(required, lockAfter(without, required))));
      expect(proto).toMatch(/Required\.\n {2}optional \w+ fee = 2;/);
    });

    test('warns when one that left its default out may now be absent', () => {
      const warningsAfter = (...schemas) => updateLock(modelOf(optional), lockAfter(...schemas)).warnings;
      expect(warningsAfter(required)).toEqual([{ path: 'Payload.fee', reason: expect.stringContaining('absent') }]);
      expect(warningsAfter(without, required)).toEqual([]);
    });
  });

  test('that is out of date stops Protobuf alone', () => {
    const stale = withProtoLock(Type.Object({ a: text(), c: text() }), lockAfter(first));
    expect(failure(() => codec('protobuf', stale))).toMatchObject({
      code: 'schema',
      reason: expect.stringContaining('Payload.c is new'),
    });
    expect(String(codec('json', stale).encode({ c: '' }))).toBe('{"c":""}');
  });

  test.each([
    ['"version":1', '"version":2', 'expected version 1'],
    ['"number":2', '"number":1', 'has the number 1 twice'],
    ['"type":"string:string"', '"type":"message"', 'missing message'],
    ['{', '<<<<<<< HEAD\n{', 'cannot read'],
  ])('with %s changed to %j is refused', (from, to, reason) => {
    const file = join(folderWith({ lock: JSON.stringify(lockAfter(first)).replace(from, to) }), 'lock');
    expect(failure(() => withProtoLock(first, file))).toMatchObject({ file, reason: expect.stringContaining(reason) });
  });
});

describe('the command', () => {
  const xsdOf = (...names) =>
    `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="Pay"><complexType><sequence>${names
      .map((name) => `<element name="${name}" type="string" minOccurs="0"/>`)
      .join('')}</sequence></complexType></element></schema>`;

  test("following the fingerprint error's advice makes old bytes readable", async () => {
    const cwd = userProjectWith({ 'pay.xsd': xsdOf('from', 'to') });
    const file = join(cwd, 'pay.xsd');
    const wire = async (options = {}) => codec('protobuf', await loadSchema(file, options));
    const value = { Pay: { from: 'a', to: 'b' } };
    const old = (await wire()).encode(value);

    expect(runCli(['generate', 'proto', 'pay.xsd'], { cwd }).stderr).toContain('pay.xsd.proto-lock.json: created');
    writeFileSync(file, xsdOf('from', 'via', 'to'));
    await expect(wire()).rejects.toThrow('moved on');
    const { stdout } = runCli(['generate', 'proto', 'pay.xsd'], { cwd });
    expect(stdout).toContain('optional string via = 4;\n  optional string to = 2;');
    expect(runCli(['generate', 'proto', 'pay.xsd'], { cwd })).toMatchObject({
      stdout,
      stderr: expect.not.stringContaining('lock'),
    });

    expect((await wire()).decode(old)).toEqual(value);
    const unlocked = await wire({ lock: false });
    expect(failure(() => unlocked.decode(old)).reason).toContain('rosettatype generate proto');

    runCli(['generate', 'ts', 'pay.xsd', '-o', 'pay.ts'], { cwd });
    const generated = await loadSchema(join(cwd, 'pay.ts'));
    expect(codec('protobuf', generated).decode(old)).toEqual(value);
  });

  test('generates TypeScript that knows oneofs, enums and presence', () => {
    const use = `import { codec, type DateTime } from 'rosettatype';
      import { Order } from './order.js';
      const wire = codec('protobuf', Order);
      const order = wire.decode(wire.encode({ iban: 'DE02', state: 'PAID', placed_at: new Date() }));
      export const seen: [number, bigint | undefined, DateTime | undefined, bigint[]] =
        [order.count, order.cents, order.placed_at, order.amounts];
      if (order.parent) order.iban satisfies undefined;
      // @ts-expect-error
      wire.encode({ iban: 'DE02', parent: {} });
      // @ts-expect-error
      wire.encode({ state: 'LOST' });`;
    const cwd = userProjectWith({ 'order.proto': EVERYTHING, 'use.ts': use });
    expect(runCli(['generate', 'ts', 'order.proto', '-o', 'order.ts'], { cwd }).status).toBe(0);
    expect(compileProject(cwd)).toBe('');
  });

  test('--lock names the file, and a .proto file needs none', () => {
    const cwd = folderWith({ 'pay.xsd': xsdOf('from'), 'order.proto': EVERYTHING });
    expect(runCli(['generate', 'proto', 'pay.xsd', '--lock', 'numbers.json'], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, 'numbers.json'), 'utf8')).toContain(
      '{ "number": 1, "key": "from", "type": "string:string", "presence": true },\n',
    );
    expect(runCli(['generate', 'proto', 'order.proto'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(['pay.xsd', 'order.proto'].some((name) => existsSync(join(cwd, `${name}.proto-lock.json`)))).toBe(false);
  });
});
