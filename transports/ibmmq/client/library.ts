import { createRequire } from 'node:module';
import type { Descriptor, Failure } from './protocol.js';

type Fields = Record<string, unknown>;
type Callback<Results extends unknown[]> = (failure: Failure | null | undefined, ...results: Results) => void;

/** A connection or an open object. */
export type Handle = object;

/** What we use of the `ibmmq` package, which is not installed where this is compiled. Without a callback, a verb throws. */
export interface Library extends Record<`MQ${'CNO' | 'CD' | 'CSP' | 'SCO' | 'OD' | 'PMO' | 'GMO'}`, new () => Fields> {
  readonly MQC: Readonly<Record<string, number>>;
  MQMD: new () => Descriptor;
  MQAttr: new (selector: number) => { readonly value: string | number };
  setTuningParameters(parameters: Fields): void;
  ConnxSync(queueManager: string, options: Fields): Handle;
  DiscSync(connection: Handle): void;
  OpenSync(connection: Handle, object: Fields, options: number, callback: Callback<[Handle]>): void;
  CloseSync(object: Handle, options: number): void;
  Inq(object: Handle, attributes: object[]): void;
  Put1Sync(
    connection: Handle,
    object: Fields,
    descriptor: Descriptor,
    options: Fields,
    data: Buffer,
    callback: Callback<[]>,
  ): void;
  GetSync(object: Handle, descriptor: Descriptor, options: Fields, data: Buffer, callback: Callback<[number]>): void;
  Get(
    object: Handle,
    descriptor: Descriptor,
    options: Fields,
    callback: Callback<[Handle, Fields, Descriptor, Buffer]>,
  ): void;
  GetDone(object: Handle): void;
  Ctl(connection: Handle, operation: number): void;
  Cmit(connection: Handle): void;
  Back(connection: Handle): void;
}

export function loadLibrary(): Library {
  let library: Library;
  try {
    library = createRequire(import.meta.url)('ibmmq');
  } catch (thrown) {
    // For a missing library the package throws a plain object.
    const [cause] = String((thrown as Failure).message).split('\n', 1);
    const advice = 'install the IBM MQ client, and run setmqenv or put its lib64 folder in LD_LIBRARY_PATH';
    throw new Error(`the ibmmq package cannot load IBM's MQ client library; ${advice} (${cause})`);
  }
  // Otherwise it would take the next message, into the same unit of work, as soon as one has been handed over.
  library.setTuningParameters({ autoCtl: false, useCtl: true });
  return library;
}
