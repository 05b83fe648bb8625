import { expect, test } from 'vitest';
import { codec, decode, encode, registerClass, Type } from '../../src/index.js';
import { errorOf, FORMATS } from '../binding/helpers.js';

class Known {
  static made = 0;
  constructor() {
    Known.made++;
  }
}
registerClass(Known, { name: 'limits.Known' });

const NAMES = ['Object', 'Function', 'Promise', 'Proxy', 'Buffer', 'process', 'Known', '__proto__', 'constructor'];

/** Tags as a sender could forge them. `plain` writes them as they stand. */
const forged = (format: string, tree: unknown) => encode(format, tree, { plain: true });
const FIELDS = [['x', 'y']];

test.each(FORMATS)('%s builds no class that is neither built in nor registered', (format) => {
  for (const name of NAMES) {
    for (const [$rt, v] of [
      ['instance', [name, FIELDS]],
      ['error', [name, FIELDS, FIELDS]],
      ['custom', [name, 'state']],
    ]) {
      expect(errorOf(() => decode(format, forged(format, { $rt, v }))).reason).toMatch(/is not registered/);
    }
    expect(errorOf(() => decode(format, forged(format, { $rt: name, v: 'x' }))).code).toBe('malformed');
  }
});

test('nor does a schema that takes any value', () => {
  const wire = codec('json', Type.Object({ any: Type.Unknown() }));
  expect(errorOf(() => wire.decode('{"any":{"$rt":"instance","v":["Function",[]]}}')).code).toBe('unsupported');
});

test.each(FORMATS)('%s runs no constructor, and no field changes a prototype', (format) => {
  const fields = ['__proto__', 'constructor'].map((key) => [key, { prototype: { changed: true }, changed: true }]);
  for (const [tag, prototype] of [
    [{ $rt: 'instance', v: ['limits.Known', fields] }, Known.prototype],
    [{ $rt: 'error', v: ['TypeError', FIELDS, fields] }, TypeError.prototype],
    [{ $rt: 'entries', v: fields }, Object.prototype],
    [Object.fromEntries(fields), Object.prototype],
  ]) {
    const value = decode(format, forged(format, tag));
    expect(Object.getPrototypeOf(value)).toBe(prototype);
    expect(Object.keys(value)).toEqual(['__proto__', 'constructor']);
    expect('changed' in value).toBe(false);
  }
  expect(Known.made).toBe(0);
});
