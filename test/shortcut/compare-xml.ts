import { bothPaths, damagedValue, type Random } from './compare.js';

const OPTIONS = [{ pretty: true }, ...[1, 2, 3, 4, 5, 6].map((maxDepth) => ({ limits: { maxDepth } }))];

/** Writes values and damaged copies down both paths. Counts the values that took the shortcut. */
export function exerciseXml(model, values: unknown[], random: Random, copies: number) {
  const usual = bothPaths('xml', model);
  const prefixed = { prefixes: { own: model.xml.elements[0]?.namespace || 'urn:other' }, schemaLocation: 'a.xsd' };
  const others = [
    bothPaths('soap', model),
    ...[prefixed, ...OPTIONS].map((options) => bothPaths('xml', model, options)),
  ];
  return values.filter((value) => {
    for (const other of others) other.encode(value);
    for (let copy = 0; copy < copies; copy++) usual.encode(damagedValue(value, random));
    return usual.encode(value).isQuick;
  }).length;
}
