import { invalid, quote, unsupported } from '../../../fault.js';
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
  if (constraint.default)
    throw unsupported(`XML would read an empty element as its default, ${quote(constraint.default)}`);
  return text;
}
