import type { Shortcuts } from '../engines/engine.js';
import type { Settings } from '../options.js';
import type { Contract, TypedTree } from '../typed/contract.js';
import { canGenerate } from './source.js';
import { TreeReaders } from './tree-readers.js';
import type { TreeSink, TreeStreams } from './tree-stream.js';
import { TreeWriters } from './tree-writers.js';

/** Generated code that goes between a schema's values and a tree format's bytes. */
export function treeShortcuts(
  contract: Contract,
  tree: TypedTree,
  streams: TreeStreams,
  settings: Settings,
): Shortcuts {
  const { root } = contract.model;
  const writers = new TreeWriters(tree.writer, streams, settings.limits);
  const readers = new TreeReaders(tree.reader, streams, settings.limits);
  if (!canGenerate() || !writers.covers(root)) return {};
  const writeWith = streams.writer(settings);
  const writeRoot = (sink: TreeSink, value: unknown): void =>
    contract.writing(value, (walk) => writers.functionFor(root)(sink, value, 0, walk));
  return {
    encode: writeWith && ((value) => writeWith(writeRoot, value)),
    decode: (input) =>
      contract.reading((walk) => {
        const source = streams.source(input, settings);
        const value = readers.functionFor(root)(source, 0, walk);
        source.end();
        return value;
      }),
  };
}
