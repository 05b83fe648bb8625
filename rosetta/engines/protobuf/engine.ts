import type { Settings } from '../../options.js';
import { createRollout } from '../../rollout/index.js';
import type { Contract } from '../../typed/contract.js';
import type { Engine, WireCodec } from '../engine.js';
import { treeEngine } from '../tree-engine.js';
import { layoutOf } from './layout/build.js';
import { messageShortcuts } from './shortcut/message-shortcuts.js';
import { checkFingerprint, writeFingerprint } from './typed/fingerprint-field.js';
import { leafCodecs } from './typed/leaves.js';
import { ReaderCompiler } from './typed/read.js';
import { WriterCompiler } from './typed/write.js';
import { readValueFields, VALUE, VALUE_SUPPORT, writeValueFields } from './well-known/value.js';
import { readWith, type WireReader } from './wire/reader.js';
import { type WireWriter, writeWith } from './wire/writer.js';

const CONTENT_TYPE = 'application/x-protobuf';

const { untyped } = treeEngine({
  contentType: CONTENT_TYPE,
  isText: false,
  native: VALUE_SUPPORT,
  serialize: (tree) => writeWith(writeValueFields, tree),
  parse: (input: Uint8Array, settings) => ({
    tree: readWith(input, settings, (reader) => VALUE.finish(reader, readValueFields(reader))),
  }),
});

function typed(contract: Contract, settings: Settings): WireCodec {
  const layout = layoutOf(contract.model);
  const leaves = leafCodecs(contract.model, createRollout(VALUE_SUPPORT, settings), settings.limits);
  const writers = new WriterCompiler(layout, contract, leaves, settings);
  const readers = new ReaderCompiler(layout, leaves);
  const writeFields = writers.message(layout.root);
  const root = readers.message(layout.root);

  function writeRoot(writer: WireWriter, value: unknown): void {
    writer.depth = 0;
    writeFields(writer, value);
    writeFingerprint(writer, layout);
  }

  function readRoot(reader: WireReader): unknown {
    checkFingerprint(reader, layout);
    return root.finish(reader, root.read(reader));
  }

  return {
    contentType: CONTENT_TYPE,
    encode: (value) => writeWith(writeRoot, contract.accept(value)),
    decode: (input: Uint8Array) => contract.verify(readWith(input, settings, readRoot)),
    shortcuts: messageShortcuts(contract, { writers, readers, leaves }, settings),
  };
}

/** Without a schema, a payload is a google.protobuf.Value. With one, it is the proto3 messages of its layout. */
export const protobufEngine: Engine = { isText: false, untyped, typed };
