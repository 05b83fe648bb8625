import { RosettaError } from '../../rosetta/error.js';
import type { Format } from '../../rosetta/formats.js';
import type { Fixture } from './fixture.js';
import { changeIn, problemOf } from './problems.js';
import type { Problem, Tally } from './results.js';

type Trip =
  | { readonly outcome: 'passed'; readonly bytes: Uint8Array; readonly received: unknown }
  | { readonly outcome: 'failed'; readonly problem: Problem }
  | { readonly outcome: 'refused' };

export interface Crossing {
  readonly problems: Problem[];
  /** Of each format that gave the value back unchanged. */
  readonly bytes: ReadonlyMap<Format, Uint8Array>;
}

/** Sends values through every ordered pair of formats, and counts how they fare. */
export class Pairs {
  readonly matrix: Record<string, Record<string, Tally>>;

  constructor(private readonly formats: readonly Format[]) {
    const row = (): Record<string, Tally> =>
      Object.fromEntries(formats.map((to) => [to, { passed: 0, failed: 0, refused: 0 }]));
    this.matrix = Object.fromEntries(formats.map((from) => [from, row()]));
  }

  /** `refusers` are the formats that must refuse the value. Without that list, any may. */
  cross(fixture: Fixture, value: unknown, refusers?: readonly Format[]): Crossing {
    const problems: Problem[] = [];
    const bytes = new Map<Format, Uint8Array>();

    function send(check: string, format: Format, given: unknown): Trip {
      const trip = travel(fixture, {
        check,
        format,
        given,
        sent: value,
        mayRefuse: refusers?.includes(format) ?? true,
      });
      if (trip.outcome === 'failed') problems.push(trip.problem);
      return trip;
    }

    const alone = new Map(this.formats.map((format) => [format, send(format, format, value)]));
    for (const [from, first] of alone) {
      if (first.outcome === 'passed') bytes.set(from, first.bytes);
      if (first.outcome === 'passed' && refusers?.includes(from)) {
        problems.push({ check: from, path: '', message: 'expected it to refuse the value, but it carried it' });
      }
      for (const [to, second] of alone) {
        // What a format does wrong on its own has been reported once, and spoils its row and its column.
        let trip = first.outcome === 'passed' ? second : first;
        if (first.outcome === 'passed' && second.outcome === 'passed')
          trip = send(`${from} -> ${to}`, to, first.received);
        this.matrix[from][to][trip.outcome]++;
      }
    }
    return { problems, bytes };
  }
}

interface Leg {
  readonly check: string;
  readonly format: Format;
  readonly given: unknown;
  /** The value as it was before any format. */
  readonly sent: unknown;
  readonly mayRefuse: boolean;
}

function travel(fixture: Fixture, { check, format, given, sent, mayRefuse }: Leg): Trip {
  let bytes: Uint8Array | undefined;
  try {
    const codec = fixture.codec(format);
    bytes = codec.encode(given);
    const received = codec.decode(bytes);
    const problem = changeIn(fixture, check, sent, received);
    return problem ? { outcome: 'failed', problem } : { outcome: 'passed', bytes, received };
  } catch (error) {
    const isRefusal = bytes === undefined && error instanceof RosettaError && error.code === 'unsupported';
    return isRefusal && mayRefuse ? { outcome: 'refused' } : { outcome: 'failed', problem: problemOf(check, error) };
  }
}
