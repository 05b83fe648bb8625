import type { Payload } from '../../contract.js';

const BLANKS = new Set(Buffer.from(' \t\r\n'));
const DECLARATION = Buffer.from('<?xml');

/** PHP sends the blank lines around its scripts' code, and XML allows nothing before its declaration. */
export function fromDeclaration(reply: Payload): Payload {
  const { contentType, body } = reply;
  let start = 0;
  while (BLANKS.has(body[start])) start++;
  const isLate = start > 0 && DECLARATION.equals(body.subarray(start, start + DECLARATION.length));
  return isLate ? { contentType, body: body.subarray(start) } : reply;
}
