import { Fault, type PathLocator } from '../fault.js';
import type { ScalarType } from '../model/types.js';
import type { Settings } from '../options.js';
import { createRollout } from '../rollout/index.js';
import type { NativeSupport } from '../rollout/native.js';
import { streamingEncoder } from '../rollout/stream-out.js';
import { treeShortcuts } from '../shortcut/tree-shortcuts.js';
import type { TreeStreams } from '../shortcut/tree-stream.js';
import type { SimpleCodec } from '../simple/simple-codec.js';
import type { Contract, Conversion, TreeConversion, TypedTree } from '../typed/contract.js';
import type { Engine, Shortcuts, WireCodec } from './engine.js';
import { treeScalar } from './tree-scalars.js';

type Input = Uint8Array | string;

export interface ParsedTree {
  readonly tree: unknown;
  /** The parser saw no key `$rt` and checked the depth, so without a schema the tree is the value. */
  readonly isFinal?: boolean;
}

/** A format whose documents are trees of objects, arrays and native leaves. Its functions throw faults. */
export interface TreeFormat {
  readonly contentType: string;
  readonly isText: boolean;
  readonly native: NativeSupport;
  serialize(tree: unknown, settings: Settings): Uint8Array;
  parse(input: Input, settings: Settings, isTyped: boolean): ParsedTree;
  /** For shortcuts. Null and every array and object must be native. */
  readonly streams?: TreeStreams;
  /** A shortcut of the format's own for decoding without a schema. */
  untypedShortcut?(settings: Settings): Shortcuts;
  /** Where a typed leaf is not held in the `usual` way, which is natively or as its text. */
  scalar?(type: ScalarType, codec: SimpleCodec, usual: Conversion): Conversion;
  /** Where a typed parse gives leaves that only `scalar` understands: the tree that an untyped parse would give. */
  asUntyped?(tree: unknown): unknown;
  /** Called only for a fault or an unknown field, with input that has been parsed. */
  locator?(input: Input, settings: Settings): PathLocator;
}

export function treeEngine(format: TreeFormat): Engine {
  const { native, streams } = format;

  function wireCodec(conversion: TreeConversion, settings: Settings, isTyped: boolean): WireCodec {
    return {
      contentType: format.contentType,
      encode: (value) => format.serialize(conversion.write(value), settings),
      decode(input) {
        const { tree, isFinal } = format.parse(input, settings, isTyped);
        if (isFinal && !isTyped) return tree;
        let locator: PathLocator | undefined;
        const locate: PathLocator = (path) => {
          locator ??= format.locator?.(input, settings);
          return locator?.(path);
        };
        try {
          return conversion.read(tree, locate);
        } catch (error) {
          if (error instanceof Fault)
            for (const fault of [error, ...error.others]) fault.position ??= locate(fault.path);
          throw error;
        }
      },
    };
  }

  return {
    isText: format.isText,
    untyped: (settings) => ({
      ...wireCodec(createRollout(native, settings), settings, false),
      shortcuts: {
        encode: streams && streamingEncoder(streams, native, settings),
        ...format.untypedShortcut?.(settings),
      },
    }),
    typed(contract, settings) {
      const tree = typedConversion(format, contract, settings);
      return {
        ...wireCodec(tree, settings, true),
        shortcuts: streams && treeShortcuts(contract, tree, streams, settings),
      };
    },
  };
}

/** Between a schema's values and a format's trees, for a protocol that puts those trees in a framing of its own. */
export function typedConversion(format: TreeFormat, contract: Contract, settings: Settings): TypedTree {
  const { native, asUntyped } = format;
  const rollout = createRollout(native, settings);
  return contract.tree({
    scalar(type, codec) {
      const usual = treeScalar(type, codec, native, rollout);
      return format.scalar?.(type, codec, usual) ?? usual;
    },
    untyped: asUntyped ? { write: rollout.write, read: (wire) => rollout.read(asUntyped(wire)) } : rollout,
    isNativeKey: (key) => native.key(key),
  });
}
