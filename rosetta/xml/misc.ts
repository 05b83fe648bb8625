import { isTagAt, LESS } from './ascii.js';
import type { Scanner } from './scanner.js';

/** Steps over a comment or a processing instruction, if one starts here. */
export function skipCommentOrInstruction(scanner: Scanner): boolean {
  const { bytes } = scanner.source;
  if (bytes[scanner.at] !== LESS || isTagAt(bytes, scanner.at)) return false;
  if (scanner.accept('<!--')) skipComment(scanner);
  else if (scanner.accept('<?')) skipInstruction(scanner);
  else return false;
  return true;
}

/** Steps over what may stand around the root element and between declarations. */
export function skipMisc(scanner: Scanner): void {
  do scanner.skipSpace();
  while (skipCommentOrInstruction(scanner));
}

function skipComment(scanner: Scanner): void {
  const end = scanner.skipPast('--', 'this comment');
  if (!scanner.accept('>')) throw scanner.fault('"--" is not allowed inside a comment', end);
}

function skipInstruction(scanner: Scanner): void {
  const start = scanner.at - '<?'.length;
  const target = scanner.colonlessName('the target of a processing instruction');
  if (target.toLowerCase() === 'xml') {
    throw scanner.fault('the XML declaration must be at the very start of the document, in lower case', start);
  }
  if (scanner.accept('?>')) return;
  scanner.expectSpace('after the target of a processing instruction');
  scanner.skipPast('?>', 'this processing instruction');
}
