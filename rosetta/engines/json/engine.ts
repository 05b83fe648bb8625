import { always, never } from '../../rollout/native.js';
import { decodeText, toUtf8 } from '../../text/decode.js';
import type { Engine } from '../engine.js';
import { treeEngine } from '../tree-engine.js';
import { jsonLocator } from './locate.js';
import { isNativeNumber, jsonScalar, typedNumber, withUntypedNumbers } from './numbers.js';
import { parseJson } from './parse.js';
import { JsonReader } from './reader.js';
import { taggedShortcut } from './tagged-reader.js';
import { spellKey, writeJsonWith } from './writer.js';

export const jsonEngine: Engine = treeEngine({
  contentType: 'application/json',
  isText: true,
  // JSON.stringify escapes lone surrogates, so every string is native.
  native: { null: true, number: isNativeNumber, bigint: never, string: always, key: always, date: never, bytes: never },
  serialize: (tree, { pretty }) => Buffer.from(JSON.stringify(tree, undefined, pretty ? 2 : undefined)),
  parse: (input, { charset, limits }, isTyped) => parseJson(decodeText(input, charset), limits, isTyped),
  streams: {
    spellKey,
    writer: ({ pretty }) => (pretty ? undefined : writeJsonWith),
    source: (input, { charset, limits }) => new JsonReader(toUtf8(input, charset), limits, typedNumber),
  },
  untypedShortcut: taggedShortcut,
  scalar: jsonScalar,
  asUntyped: withUntypedNumbers,
  locator: (input, { charset }) => jsonLocator(decodeText(input, charset)),
});
