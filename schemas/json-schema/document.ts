import { RosettaError } from '../../rosetta/error.js';
import { formatPath, type PathSegment, type Position } from '../../rosetta/fault.js';

/** A parsed file, or an object in memory. */
export interface SchemaDocument {
  readonly value: unknown;
  /** Where it was found. */
  readonly uri: string;
  /** For messages. */
  readonly file?: string;
  locate?(path: readonly PathSegment[]): Position | undefined;
}

/** Something in a document. */
export interface Place {
  readonly document: SchemaDocument;
  readonly path: readonly PathSegment[];
  readonly value: unknown;
}

export const topOf = (document: SchemaDocument): Place => ({ document, path: [], value: document.value });

export function below(place: Place, ...segments: PathSegment[]): Place {
  let { value } = place;
  for (const segment of segments) {
    const has = typeof value === 'object' && value !== null && Object.hasOwn(value, segment);
    value = has ? (value as Record<PathSegment, unknown>)[segment] : undefined;
  }
  return { document: place.document, path: [...place.path, ...segments], value };
}

/** The items of an array, or the properties of an object. */
export function childrenOf(place: Place): Place[] {
  const { value } = place;
  if (typeof value !== 'object' || value === null) return [];
  return (Array.isArray(value) ? [...value.keys()] : Object.keys(value)).map((key) => below(place, key));
}

export const keyOf = ({ document, path }: Place): string => JSON.stringify([document.uri, ...path]);

const SHOWN_SEGMENTS = 24;

export function errorAt({ document, path }: Place, reason: string, cause?: unknown): RosettaError {
  const shown = path.slice(0, SHOWN_SEGMENTS);
  return new RosettaError('schema', reason, {
    file: document.file,
    path: formatPath(shown),
    ...document.locate?.(shown),
    cause,
  });
}
