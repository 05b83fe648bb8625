import { RosettaError } from '../../rosetta/error.js';
import { messageOf } from '../../rosetta/rollout/tag.js';
import { firstDifference } from './difference.js';
import type { Fixture } from './fixture.js';
import type { Problem } from './results.js';

export function problemOf(check: string, error: unknown): Problem {
  if (!(error instanceof RosettaError)) return { check, path: '', message: messageOf(error) };
  const { code, reason, path, file, line, column } = error;
  const place = [file, line === undefined ? undefined : `line ${line}, column ${column}`].filter(Boolean).join(', ');
  return { check, path, message: `${reason} (${[code, place].filter(Boolean).join('; ')})` };
}

/** Under a schema the order of an object's keys is the format's to choose. */
export function changeIn(fixture: Fixture, check: string, sent: unknown, received: unknown): Problem | undefined {
  const difference = firstDifference(sent, received, fixture.model === undefined);
  return difference && { check, ...difference };
}
