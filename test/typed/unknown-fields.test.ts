import { expect, it } from 'vitest';
import { codec, Type } from '../../src/index.js';

const orders = (fields) => Type.Object({ orders: Type.Array(Type.Object({ id: Type.Int32(), ...fields })) });

it.each(['json', 'xmlrpc', 'xml'])('an unknown field in %s comes with its line and column', (format) => {
  const newer = codec(format, orders({ rush: Type.Optional(Type.String()) }), { pretty: true });
  const text = Buffer.from(newer.encode({ orders: [{ id: 1 }, { id: 2, rush: 'today' }] })).toString();
  const found = [];
  codec(format, orders({}), { onUnknown: (field) => found.push(field) }).decode(text);

  expect(found.map(({ path }) => path)).toEqual(['orders[1].rush']);
  const [{ line, column }] = found;
  const from = text
    .split('\n')
    .slice(line - 1)
    .join('')
    .slice(column - 1);
  expect(from).toMatch(/^("rush"|<rush>|<member>\s*<name>rush|<value>\s*<string>today)/);
});
