import type { Field } from '../model/types.js';
import type { Spelling } from './spelling.js';
import type { TreeSource, TreeStreams } from './tree-stream.js';

/** Tells which field a key names. Senders keep to one order, so it first tries the one that followed last time. */
export class FieldKeys {
  /** The last key that was read in full. */
  key = '';
  private readonly spellings: Spelling[];
  private readonly indexes: Map<string, number>;
  /** By the index of the field before, plus one. */
  private readonly guesses: number[];

  constructor(fields: readonly Field[], streams: TreeStreams) {
    this.spellings = fields.map(({ name }) => streams.spellKey(name));
    this.indexes = new Map(fields.map(({ name }, index) => [name, index]));
    this.guesses = new Array(fields.length + 1).fill(-1);
  }

  /** Reads a key. Gives -1 for one that is no field, which is also what `previous` is at the start. */
  read(source: TreeSource, previous: number): number {
    const guess = this.guesses[previous + 1];
    if (guess >= 0 && source.takeKey(this.spellings[guess])) return guess;
    this.key = source.key();
    const index = this.indexes.get(this.key) ?? -1;
    this.guesses[previous + 1] = index;
    return index;
  }
}
