import { invalid, isMismatch, quote, unsupported } from '../../../fault.js';
import type { ValueConstraint } from '../../../model/xml-notes.js';
import type { NameQualifier, SimpleCodec } from '../../../simple/simple-codec.js';

/** The text of simple content. */
export function formatContent(
  codec: SimpleCodec,
  value: unknown,
  names: NameQualifier,
  constraint: ValueConstraint,
): string {
  const text = codec.format(value, names);
  if (text !== '') return text;
  if (constraint.fixed) throw invalid(`expected the fixed value ${quote(constraint.fixed)}, found ""`);
  if (!constraint.default) return text;
  // An element that holds a space is not empty, so it does not take the default.
  if (readsSpaceAs(codec, value)) return ' ';
  throw unsupported(`XML would read an empty element as its default, ${quote(constraint.default)}`);
}

function readsSpaceAs(codec: SimpleCodec, value: unknown): boolean {
  try {
    return codec.key(codec.parse(' ')) === codec.key(value);
  } catch (error) {
    if (isMismatch(error)) return false;
    throw error;
  }
}
