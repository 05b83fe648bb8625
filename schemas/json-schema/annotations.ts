import type { ScalarType } from '../../rosetta/model/types.js';
import { compileSimple } from '../../rosetta/simple/compile.js';
import type { Keywords } from './keywords.js';

// Generated schemas say in `$comment` what JSON Schema has no word for: strict validators refuse any keyword or format
// of our own.
const PREFIX = 'rosettatype:';

/** On the alternative of an `anyOf` that describes a tag, which is a matter of the wire and not of the value. */
export const TAG = `${PREFIX}tag`;

/** On an `anyOf` whose alternatives tags count, so that they must stay as they are. */
export const NUMBERED = `${PREFIX}numbered`;

export const isAnnotation = (comment: unknown): boolean => typeof comment === 'string' && comment.startsWith(PREFIX);

export function annotate({ scalar, lexical, facets, proto }: ScalarType): string {
  return PREFIX + JSON.stringify({ scalar, lexical, facets, proto });
}

/** The exact type that a schema was generated from. Throws if its annotation has been spoilt. */
export function annotatedType({ $comment }: Keywords): ScalarType | undefined {
  if (!$comment?.startsWith(`${PREFIX}{`)) return undefined;
  const type: ScalarType = { kind: 'scalar', ...JSON.parse($comment.slice(PREFIX.length)) };
  compileSimple({ root: type, types: {} }, type);
  return type;
}
