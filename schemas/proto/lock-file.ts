import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isReserved, REST_NUMBER } from '../../rosetta/engines/protobuf/layout/numbers.js';
import { RosettaError } from '../../rosetta/error.js';
import { describe } from '../../rosetta/fault.js';
import type { LockedMessage, ProtoLock } from '../../rosetta/model/proto-notes.js';
import type { Model } from '../../rosetta/model/types.js';
import { isPlainObject } from '../../rosetta/objects.js';
import { decodeText } from '../../rosetta/text/decode.js';

/** A lock file's path or `file:` URL, or its parsed JSON. */
export type LockSource = string | URL | object;

export interface LockOptions {
  root?: string;
  /** The lock of Protobuf field numbers, or `false` for none. Default: the one beside the schema, if there is one. */
  lock?: LockSource | false;
}

/** Each root is a payload of its own, and has its own lock. */
export function lockPathOf(schemaFile: string, root: string | undefined): string {
  return `${schemaFile}${root === undefined ? '' : `.${root.replace(/[^\p{L}\p{N}_.-]+/gu, '_')}`}.proto-lock.json`;
}

export function withLockFor(model: Model, schemaFile: string, { root, lock }: LockOptions): Model {
  if (lock === false) return model;
  const protoLock = lock === undefined ? lockAt(lockPathOf(schemaFile, root)) : readLock(lock);
  return protoLock ? { ...model, protoLock } : model;
}

export const lockAt = (path: string): ProtoLock | undefined => (existsSync(path) ? readLock(path) : undefined);

export function readLock(source: LockSource): ProtoLock {
  const file = source instanceof URL && source.protocol === 'file:' ? fileURLToPath(source) : source;
  if (typeof file !== 'string') return checked(source, undefined);
  let data: unknown;
  try {
    data = JSON.parse(decodeText(readFileSync(file)));
  } catch (cause) {
    const { code, message = 'it is not text' } = cause as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file; `rosettatype generate proto` writes it' : message;
    throw new RosettaError('schema', `cannot read the Protobuf lock: ${reason}`, { file, cause });
  }
  return checked(data, file);
}

function checked(data: unknown, file: string | undefined): ProtoLock {
  const refuse = (reason: string): RosettaError =>
    new RosettaError('schema', `in the Protobuf lock, ${reason}`, { file });
  if (!isPlainObject(data)) throw refuse(`expected an object, found ${describe(data)}`);
  const { version, fingerprint, root, messages } = data;
  if (version !== 1) throw refuse(`expected version 1, found ${describe(version)}`);
  if (typeof fingerprint !== 'string' || !/^[0-9a-f]{8}$/.test(fingerprint)) {
    throw refuse(`expected a fingerprint of 8 hexadecimal digits, found ${describe(fingerprint)}`);
  }
  const isMessage = (name: unknown): boolean =>
    isPlainObject(messages) && typeof name === 'string' && Object.hasOwn(messages, name);
  if (!isMessage(root)) throw refuse(`expected the root among the messages, found ${describe(root)}`);
  for (const [name, message] of Object.entries(messages as object)) {
    const problem = problemOf(message, isMessage);
    if (problem) throw refuse(`the message ${name} ${problem}`);
  }
  return data as unknown as ProtoLock;
}

/** Merging two branches that each added a field leaves one number used twice. */
function problemOf(message: Partial<LockedMessage> | null, isMessage: (name: unknown) => boolean): string | undefined {
  const { shape, fields, reserved = [] } = message ?? {};
  if (typeof shape !== 'string' || !Array.isArray(fields) || !Array.isArray(reserved))
    return 'needs a shape and fields';
  for (const field of fields) {
    if (typeof field?.type !== 'string' || typeof (field.key ?? field.name) !== 'string') {
      return 'has a field without a key or a type';
    }
    if ((field.type.endsWith('message') || field.message !== undefined) && !isMessage(field.message)) {
      return `refers to the missing message ${describe(field.message)}`;
    }
  }
  const seen = new Set<number>();
  for (const number of [...fields.map((field) => field.number), ...reserved]) {
    if (!Number.isInteger(number) || number < 1 || number > REST_NUMBER || isReserved(number)) {
      return `has ${describe(number)}, which is no field number`;
    }
    if (seen.has(number)) return `has the number ${number} twice`;
    seen.add(number);
  }
  return undefined;
}

/** One line for each field, so that a change to the schema is a small change to the file. */
export function lockText({ version, fingerprint, root, messages }: ProtoLock): string {
  const { stringify } = JSON;
  const entries = Object.entries(messages).map(([name, { shape, fields, reserved }]) => {
    const lines = fields.map((field) => `\n        ${stringify(field, null, 1).replace(/\n */g, ' ')}`);
    const parts = [
      `"shape": ${stringify(shape)}`,
      `"fields": [${lines.join(',')}\n      ]`,
      ...(reserved ? [`"reserved": [${reserved.join(', ')}]`] : []),
    ];
    return `    ${stringify(name)}: {\n      ${parts.join(',\n      ')}\n    }`;
  });
  const head = stringify({ version, fingerprint, root }, null, 2).slice(0, -'\n}'.length);
  return `${head},\n  "messages": {\n${entries.join(',\n')}\n  }\n}\n`;
}
