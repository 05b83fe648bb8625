import type { Limits, Settings } from '../options.js';
import { giveUp } from '../shortcut/shortcut.js';
import { canGenerate, quoted, Source } from '../shortcut/source.js';
import type { TreeSink, TreeStreams } from '../shortcut/tree-stream.js';
import { type KeyGuess, KeyMemory } from './key-memory.js';
import type { NativeSupport } from './native.js';
import { refuseArrayExtras, refuseSymbolKeys } from './own-properties.js';
import { TREE_DEPTH, TREE_OBJECTS, TREE_SIZE, TreeWalk } from './sharing.js';
import { TAG_KEY } from './tag.js';

const SHORT_LEAF = 64;

interface Pass {
  /** Rolls out what is not an array, a plain object or a common leaf. */
  readonly others: TreeWalk;
  objects: number;
}

type Write = (sink: TreeSink, item: unknown, depth: number, guess: KeyGuess, pass: Pass) => void;

/** A shortcut without a schema, which writes arrays and plain objects as it walks them. */
export function streamingEncoder(
  streams: TreeStreams,
  native: NativeSupport,
  settings: Settings,
): ((value: unknown) => Uint8Array) | undefined {
  const writeWith = streams.writer(settings);
  if (!writeWith || settings.references || !canGenerate()) return undefined;
  const keys = new KeyMemory(streams.spellKey);
  let write: Write | undefined;
  const writeRoot = (sink: TreeSink, value: unknown): void => {
    write ??= generateWalk(keys, native, settings.limits);
    write(sink, value, 0, keys.begin(), { others: new TreeWalk(native, settings), objects: 0 });
    if (sink.offset > settings.limits.maxBytes) giveUp();
  };
  return (value) => writeWith(writeRoot, value);
}

// Generated only so that each format has a copy of its own: one walk that calls two kinds of sink is an eighth slower.
function generateWalk(keys: KeyMemory, native: NativeSupport, { maxDepth, maxBytes }: Limits): Write {
  const source = new Source();
  const self = source.lazy(() => walk);
  // A payload has about two bytes for each unit that a tree walk counts.
  const maxSize = source.constant(Math.min(2 * TREE_SIZE, maxBytes));
  // Small leaves are spared the call. They make a payload little larger than their container is in memory.
  const inner = (guess: string): string => `
    if (typeof inner === "string" && inner.length < ${SHORT_LEAF}) sink.string(inner);
    else if (typeof inner === "number" && ${source.constant(native.number)}(inner)) sink.number(inner);
    else if (typeof inner === "boolean") sink.boolean(inner);
    else ${self}(sink, inner, depth + 1, ${guess}, pass);`;
  const array = `
    const { length } = item;
    if (Object.getPrototypeOf(item) !== Array.prototype) giveUp();
    sink.openArray(length);
    for (let index = 0; index < length; index++) {
      const inner = item[index];
      if (inner === undefined && !(index in item)) giveUp();
      ${inner('guess')}
    }
    sink.closeArray();
    ${source.constant(refuseArrayExtras)}(item);`;
  const record = `
    ${source.constant(refuseSymbolKeys)}(item);
    const start = sink.openObject();
    let count = 0;
    for (const key in item) {
      if (!hasOwn.call(item, key)) giveUp();
      let known = guess.key;
      if (known === undefined || known.text !== key) {
        known = key === ${quoted(TAG_KEY)} ? giveUp() : ${source.constant(keys)}.correct(guess, key);
      }
      if (known === undefined) sink.key(key);
      else sink.spelt(known.spelling);
      const inner = item[key];
      ${inner('known?.inside ?? guess')}
      guess = known?.next ?? guess;
      count++;
    }
    sink.closeObject(start, count);`;
  const other = 'sink.value(pass.others.value(item, depth));';
  const walk: Write = source.compile(
    'sink, item, depth, guess, pass',
    `if (sink.offset + (typeof item === "string" ? item.length : 0) > ${maxSize}) giveUp();
    if (typeof item === "string") sink.string(item);
    else if (typeof item !== "object" || item === null) ${other}
    else if (depth + 1 > ${source.constant(Math.min(TREE_DEPTH, maxDepth))} || ++pass.objects > ${TREE_OBJECTS}) giveUp();
    else if (Array.isArray(item)) { ${array} }
    else if (Object.getPrototypeOf(item) === Object.prototype) { ${record} }
    else ${other}`,
  );
  return walk;
}
