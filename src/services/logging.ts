import pino from 'pino';
import { RosettaError } from '../../rosetta/error.js';
import type { Logger } from '../../transports/contract.js';
import { BEFORE_EXCERPT } from '../../transports/errors.js';

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;

type Level = (typeof LEVELS)[number];

/** An app's log. Its level can change while it runs, for the child loggers that already exist too. */
export class Log {
  readonly logger: Logger;
  private threshold = 0;

  constructor(level: string, own: Logger | undefined) {
    this.setLevel(level);
    // Standard output is the user's, and the command prints results there.
    this.logger =
      own ?? this.gated(pino({ name: 'rosettatype', level: 'debug' }, pino.destination({ dest: 2, sync: true })));
  }

  setLevel(level: string): void {
    this.threshold = pino.levels.values[level] ?? Number.POSITIVE_INFINITY;
  }

  private gated(target: Logger): Logger {
    const method =
      (level: Level): Logger[Level] =>
      (fields, message) => {
        if (pino.levels.values[level] >= this.threshold) target[level](fields, message);
      };
    const methods = Object.fromEntries(LEVELS.map((level) => [level, method(level)])) as Pick<Logger, Level>;
    return { ...methods, child: (fields) => this.gated(target.child(fields)) };
  }
}

const QUOTES_PAYLOADS = new Set(['invalid', 'malformed', 'unsupported', 'fault']);

/** What may be logged of an error. The reasons that can quote a payload are left out, and so are an error's own fields. */
export function errorFields(error: unknown): object {
  if (!(error instanceof RosettaError))
    return { stack: error instanceof Error ? error.stack : `a thrown ${typeof error}` };
  const { code, path, delivery, reason, attempts } = error;
  const tells = !QUOTES_PAYLOADS.has(code) && !attempts?.some((attempt) => QUOTES_PAYLOADS.has(attempt.code));
  return { code, path: path || undefined, delivery, reason: tells ? reason.split(BEFORE_EXCERPT)[0] : undefined };
}
