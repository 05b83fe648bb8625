import { createHash } from 'node:crypto';
import { constants } from 'node:fs';
import { open } from 'node:fs/promises';
import { isPlainObject } from '../../rosetta/objects.js';
import type { QueueMessage } from '../queue/driver.js';
import { codeOf } from './files.js';

const MAGIC = 'rosettatype-message 1 ';
const FIRST_LINE_LENGTH = MAGIC.length + 64 + 1;
const NEWLINE = 0x0a;

/** Why a file is not a message. */
export class Damage {
  constructor(readonly reason: string) {}
}

const firstLineFor = (...rest: Uint8Array[]): string =>
  `${MAGIC}${rest.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex')}\n`;

export function encodeMessage({ contentType, correlationId, replyTo, headers, body }: QueueMessage): Buffer {
  const fields = Buffer.from(`${JSON.stringify({ contentType, correlationId, replyTo, headers })}\n`);
  return Buffer.concat([Buffer.from(firstLineFor(fields, body)), fields, body]);
}

export function decodeMessage(content: Buffer): QueueMessage | Damage {
  const firstLine = content.toString('latin1', 0, FIRST_LINE_LENGTH);
  if (!firstLine.startsWith(MAGIC)) return new Damage(`it does not begin with "${MAGIC.trim()}"`);
  const rest = content.subarray(FIRST_LINE_LENGTH);
  if (firstLine !== firstLineFor(rest)) return new Damage('its checksum is wrong: it was cut short or changed');
  const end = rest.indexOf(NEWLINE);
  const fields = end === -1 ? undefined : parseFields(rest.toString('utf8', 0, end));
  return fields ? { ...fields, body: rest.subarray(end + 1) } : new Damage("its second line is not a message's fields");
}

function parseFields(line: string): Omit<QueueMessage, 'body'> | undefined {
  try {
    const { contentType, correlationId, replyTo, headers = {} } = JSON.parse(line);
    const given = [contentType, correlationId, replyTo].filter((field) => field !== undefined);
    const isText = isPlainObject(headers) && [...given, ...Object.values(headers)].every((v) => typeof v === 'string');
    return isText ? { contentType, correlationId, replyTo, headers: headers as Record<string, string> } : undefined;
  } catch {
    return undefined;
  }
}

// These are the file's fault. Others, such as running out of descriptors, are this process's.
const UNREADABLE = ['EACCES', 'EPERM', 'EIO', 'EISDIR', 'ELOOP', 'ENXIO', 'ERR_FS_FILE_TOO_LARGE'];

export async function readMessage(path: string): Promise<QueueMessage | Damage> {
  try {
    // A named pipe must not block us, nor a link lead out of the folder.
    const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
    try {
      return decodeMessage(await file.readFile());
    } finally {
      await file.close();
    }
  } catch (error) {
    if (UNREADABLE.includes(codeOf(error))) return new Damage(`it cannot be read (${codeOf(error)})`);
    throw error;
  }
}
