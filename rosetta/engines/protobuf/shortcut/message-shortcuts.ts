import type { Settings } from '../../../options.js';
import { intolerant } from '../../../shortcut/shortcut.js';
import { canGenerate } from '../../../shortcut/source.js';
import type { Contract } from '../../../typed/contract.js';
import type { Shortcuts } from '../../engine.js';
import { layoutOf } from '../layout/build.js';
import { checkFingerprint, writeFingerprint } from '../typed/fingerprint-field.js';
import type { LeafCodecs } from '../typed/leaves.js';
import type { ReaderCompiler } from '../typed/read.js';
import type { WriterCompiler } from '../typed/write.js';
import { readWith, type WireReader } from '../wire/reader.js';
import { type WireWriter, writeWith } from '../wire/writer.js';
import { messagePlan } from './message-plan.js';
import { MessageReaders } from './message-readers.js';
import { MessageWriters } from './message-writers.js';

/** What generated code calls for all that it does not cover. */
interface CarefulParts {
  readonly writers: WriterCompiler;
  readonly readers: ReaderCompiler;
  readonly leaves: LeafCodecs;
}

/** Generated code that goes between a schema's values and the bytes of its layout. */
export function messageShortcuts(contract: Contract, careful: CarefulParts, settings: Settings): Shortcuts {
  const { model } = contract;
  const layout = layoutOf(model);
  if (!canGenerate() || !messagePlan(model, layout, layout.root)) return {};
  const writers = new MessageWriters(careful.writers, model, layout, careful.leaves, settings.limits);
  const readers = new MessageReaders(careful.readers, model, layout, careful.leaves, settings.limits);
  const strict = intolerant(settings);

  function writeRoot(writer: WireWriter, value: unknown): void {
    contract.writing(value, (walk) => writers.functionFor(layout.root)(writer, value, 0, walk));
    writeFingerprint(writer, layout);
  }

  function readRoot(reader: WireReader): unknown {
    checkFingerprint(reader, layout);
    return contract.reading((walk) => readers.functionFor(layout.root)(reader, 0, walk));
  }

  return {
    encode: (value) => writeWith(writeRoot, value),
    decode: (input) => readWith(input as Uint8Array, strict, readRoot),
  };
}
