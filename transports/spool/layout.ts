import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { Source } from '../queue/driver.js';

// Version 1 of the folder, as docs/transports/spool.md specifies it.

export const FORMAT = 'rosettatype spool 1';

const MAX_NAME_LENGTH = 120;

/** A configured name as a folder's name: one harmless segment, whatever it holds. */
export function folderName(name: string): string {
  const escaped = name.replace(/^\.|\.$|[^\w.-]+/g, (text) => Buffer.from(text).toString('hex').replace(/../g, '%$&'));
  if (escaped.length <= MAX_NAME_LENGTH) return escaped;
  throw new RosettaError('config', `the name ${quote(name)} is too long for a folder`, { delivery: 'not_sent' });
}

export const subscriptionKey = (topicFolder: string, subscriptionFolder: string): string =>
  `${topicFolder}@${subscriptionFolder}`;

/** The name of a source's folder. A subscription is a queue like any other. */
export const keyOf = ({ name, subscription }: Source): string =>
  subscription === undefined ? folderName(name) : subscriptionKey(folderName(name), folderName(subscription));

export class Layout {
  readonly formatFile: string;
  readonly owners: string;

  constructor(readonly root: string) {
    this.formatFile = join(root, 'format');
    this.owners = join(root, 'owners');
  }

  queue(key: string, part: 'ready' | 'delayed' | 'damaged'): string {
    return join(this.root, 'queues', key, part);
  }

  topic(topicFolder: string): string {
    return join(this.root, 'topics', topicFolder);
  }

  owner(owner: string, part: '' | 'alive' | 'tmp' | 'replies' | 'claims' = ''): string {
    return join(this.owners, owner, part);
  }
}

export const newOwnerName = (): string => randomBytes(8).toString('hex');

export const isOwnerName = (name: string): boolean => /^[0-9a-f]{16}$/.test(name);

/** What a message file's name says. Nothing in it comes from a user. */
export interface Entry {
  /** When it was sent, or when its next attempt is due, in epoch milliseconds. */
  readonly time: number;
  readonly unique: string;
  /** How often it has been delivered. */
  readonly deliveries: number;
}

export const fileName = ({ time, unique, deliveries }: Entry): string =>
  `${String(time).padStart(15, '0')}-${unique}-${deliveries}.msg`;

export function parseFileName(name: string): Entry | undefined {
  const match = /^(\d{15})-([0-9a-z]{1,64})-(\d{1,9})\.msg$/.exec(name);
  return match ? { time: Number(match[1]), unique: match[2], deliveries: Number(match[3]) } : undefined;
}

/** Names that sort in the order in which they were made, even if the clock is set back. */
export function fileNamer(owner: string): () => string {
  let time = 0;
  let count = 0;
  return () => {
    time = Math.max(time, Date.now());
    return fileName({ time, unique: (count++).toString(16).padStart(12, '0') + owner, deliveries: 0 });
  };
}
