export type ErrorCode =
  | 'malformed'
  | 'invalid'
  | 'unsupported'
  | 'limit'
  | 'schema'
  | 'config'
  | 'not_found'
  | 'denied'
  | 'unavailable'
  | 'timeout'
  | 'fault';

/** How far a failed call got. */
export type Delivery = 'not_sent' | 'unknown' | 'queued' | 'handled';

/** One try of a call that was retried or failed over. */
export interface Attempt {
  readonly service: string;
  readonly code: ErrorCode;
  readonly delivery: Delivery;
  readonly reason: string;
}

export interface ErrorDetails {
  path?: string;
  file?: string;
  line?: number;
  column?: number;
  delivery?: Delivery;
  attempts?: readonly Attempt[];
  cause?: unknown;
}

/** The one error class that the package throws. */
export class RosettaError extends Error {
  override readonly name = 'RosettaError';
  readonly code: ErrorCode;
  /** What went wrong, without the place. */
  readonly reason: string;
  /** The field, such as `order.lines[2].price`; empty for the payload as a whole. */
  readonly path: string;
  declare readonly file?: string;
  /** Counted from 1, for text input. */
  declare readonly line?: number;
  declare readonly column?: number;
  declare readonly delivery?: Delivery;
  /** Every try, when a call had more than one. */
  declare readonly attempts?: readonly Attempt[];

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    super(withPlace(reason, details), details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.reason = reason;
    this.path = details.path ?? '';
    if (details.file !== undefined) this.file = details.file;
    if (details.line !== undefined) this.line = details.line;
    if (details.column !== undefined) this.column = details.column;
    if (details.delivery !== undefined) this.delivery = details.delivery;
    if (details.attempts !== undefined) this.attempts = details.attempts;
  }
}

function withPlace(reason: string, { path, file, line, column }: ErrorDetails): string {
  const what = path ? `${path}: ${reason}` : reason;
  if (file !== undefined) return `${[file, line, column].filter((part) => part !== undefined).join(':')}: ${what}`;
  return line === undefined ? what : `${what} (line ${line}, column ${column})`;
}
