import { type PlainObject, setOwn } from '../../objects.js';
import { checkDepth, type Settings } from '../../options.js';
import { type KeyGuess, KeyMemory } from '../../rollout/key-memory.js';
import { RollIn } from '../../rollout/roll-in.js';
import { TAG_KEY, tagged } from '../../rollout/tag.js';
import { giveUp } from '../../shortcut/shortcut.js';
import { toUtf8 } from '../../text/decode.js';
import { asBuffer } from '../../values/base64.js';
import type { Shortcuts } from '../engine.js';
import { OPEN_ARRAY, OPEN_OBJECT } from './marks.js';
import { untypedNumber } from './numbers.js';
import { JsonReader } from './reader.js';
import { spellKey } from './writer.js';

const PAYLOAD_KEY = spellKey('v');
const SAMPLE = 512;

/** Builds arrays and objects as it reads them, and rolls in each tag as it meets it. */
class TaggedReader {
  private readonly tags: RollIn;

  constructor(
    private readonly json: JsonReader,
    private readonly keys: KeyMemory,
    private readonly settings: Settings,
  ) {
    this.tags = new RollIn(settings);
  }

  value(depth: number, guess: KeyGuess): unknown {
    const first = this.json.peek();
    if (first !== OPEN_OBJECT && first !== OPEN_ARRAY) return this.json.value(depth);
    checkDepth(depth + 1, this.settings.limits);
    return first === OPEN_OBJECT ? this.record(depth + 1, guess) : this.array(depth + 1, guess);
  }

  private array(depth: number, guess: KeyGuess): unknown[] {
    const { json } = this;
    const items: unknown[] = [];
    for (let left = json.openArray(); left !== 0; left = json.nextItem()) items.push(this.value(depth, guess));
    return items;
  }

  private record(depth: number, first: KeyGuess): unknown {
    const { json } = this;
    let record: PlainObject | undefined;
    let guess = first;
    for (let left = json.openObject(); left !== 0; left = json.nextProperty()) {
      let known = guess.key;
      let key: string;
      if (known !== undefined && json.takeKey(known.spelling)) key = known.text;
      else {
        key = json.key();
        known = this.keys.correct(guess, key);
      }
      if (key === TAG_KEY) return record ? giveUp() : this.tag(depth);
      record ??= {};
      setOwn(record, key, this.value(depth, known?.inside ?? guess));
      guess = known?.next ?? guess;
    }
    return record ?? {};
  }

  /** After the first key of a tag. */
  private tag(depth: number): unknown {
    const { json } = this;
    const name = json.value(depth);
    if (typeof name !== 'string' || name === 'graph') giveUp();
    let payload: unknown;
    if (json.nextProperty() !== 0) {
      if (!json.takeKey(PAYLOAD_KEY) && json.key() !== 'v') giveUp();
      payload = json.value(depth);
      if (json.nextProperty() !== 0) giveUp();
    }
    return this.tags.tag(tagged(name, payload), depth - 1);
  }
}

/** Judged by the middle of the text. */
function hasManyTags(input: Uint8Array | string): boolean {
  const start = Math.max(input.length - SAMPLE, 0) >>> 1;
  const end = start + SAMPLE;
  const sample = typeof input === 'string' ? input.slice(start, end) : asBuffer(input).toString('latin1', start, end);
  return sample.includes(TAG_KEY);
}

/** Without a schema. JSON.parse is hard to beat, except where most of what it built would be replaced. */
export function taggedShortcut(settings: Settings): Shortcuts {
  if (settings.plain) return {};
  const keys = new KeyMemory(spellKey);
  return {
    isWorthDecoding: hasManyTags,
    decode(input) {
      const json = new JsonReader(toUtf8(input, settings.charset), settings.limits, untypedNumber);
      const value = new TaggedReader(json, keys, settings).value(0, keys.begin());
      json.end();
      return value;
    },
  };
}
