import { randomUUID } from 'node:crypto';
import { RosettaError } from '../../rosetta/error.js';
import { describe, quote } from '../../rosetta/fault.js';
import { setOwn } from '../../rosetta/objects.js';
import type { Activity } from '../../transports/activity.js';
import type { Headers } from '../../transports/contract.js';
import { failedCall, withDelivery } from '../../transports/errors.js';
import { copyOf } from './copy.js';
import type { CallOptions, ServiceDispatcher } from './dispatcher-types.js';
import { callWithFailover, type FindOutlet } from './failover.js';
import type { Message } from './outlet.js';
import { fromXmlText, toXmlText } from './xml-form.js';

type Options = CallOptions & { inputAs?: 'xml'; outputAs?: 'xml' };

/** Whose calls a dispatcher makes: the application's, which end when it stops, or its operations', which drain. */
export interface Caller {
  readonly find: FindOutlet;
  readonly calls: Activity;
  isOpen(): boolean;
}

export function createDispatcher<Operations>(
  service: string,
  { find, calls, isOpen }: Caller,
): ServiceDispatcher<Operations> {
  async function call(operation: string, input: unknown, options: Options, isOneWay: boolean): Promise<unknown> {
    const outlet = isOpen() ? find(service) : undefined;
    if (!outlet) throw failedCall('unavailable', 'not_sent', `the service ${quote(service)} has stopped`);
    const signature = outlet.signatures.get(operation);
    let message: Message;
    try {
      checkOptions(options);
      const { id = randomUUID(), timeout, signal } = options;
      checkCall(operation, id, timeout);
      const given = options.inputAs === 'xml' ? fromXmlText(input, signature?.input) : input;
      // A later try encodes the value later, and by then the caller may have changed it.
      const mayTryAgain = Boolean(outlet.plan.retries || outlet.plan.failoverList?.length);
      const value = mayTryAgain ? copyOf(given, signature?.input, outlet.service.options) : given;
      message = {
        id,
        operation,
        signature,
        value,
        headers: checkedHeaders(options.headers),
        isOneWay,
        timeout,
        signal,
      };
    } catch (error) {
      throw error instanceof RosettaError ? withDelivery(error, 'not_sent') : error;
    }
    const reply = await calls.track(() => callWithFailover(service, message, find));
    try {
      return options.outputAs === 'xml' ? toXmlText(reply, signature?.output) : reply;
    } catch (error) {
      throw error instanceof RosettaError ? withDelivery(error, 'handled') : error;
    }
  }

  return {
    dispatch: (operation: string, input: unknown, options: Options = {}) => call(operation, input, options, false),
    send: (operation: string, input: unknown, options: Options = {}) => call(operation, input, options, true),
  } as ServiceDispatcher<Operations>;
}

const MESSAGE_ID = /^[\x21-\x7e]{1,200}$/;
const HEADER_NAME = /^[a-z0-9][a-z0-9._-]*$/;

const mistake = (reason: string): RosettaError => new RosettaError('config', reason);
const isOneLine = (text: unknown): text is string =>
  typeof text === 'string' && text.isWellFormed() && !/\p{Cc}/u.test(text);

const OPTION_NAMES: readonly string[] = ['id', 'headers', 'timeout', 'signal', 'inputAs', 'outputAs'];

function checkOptions(options: Options): void {
  if (typeof options !== 'object' || options === null) throw mistake(`expected options, found ${describe(options)}`);
  for (const name in options) {
    if (!OPTION_NAMES.includes(name))
      throw mistake(`unknown option ${quote(name)}; there are ${OPTION_NAMES.join(', ')}`);
  }
  const { signal, inputAs = 'xml', outputAs = 'xml' } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw mistake(`expected an AbortSignal as signal, found ${describe(signal)}`);
  }
  if (inputAs !== 'xml' || outputAs !== 'xml') throw mistake("inputAs and outputAs can only be 'xml'");
}

function checkCall(operation: unknown, id: unknown, timeout: unknown): void {
  if (!isOneLine(operation) || operation === '')
    throw mistake(`expected an operation's name, found ${describe(operation)}`);
  if (typeof id !== 'string' || !MESSAGE_ID.test(id)) {
    throw mistake(`an id is 1 to 200 ASCII characters without spaces, not ${describe(id)}`);
  }
  if (timeout !== undefined && !(typeof timeout === 'number' && timeout > 0 && Number.isFinite(timeout))) {
    throw mistake(`a timeout is a number of milliseconds above 0, not ${describe(timeout)}`);
  }
}

const NO_HEADERS: Headers = {};

/** Holds headers to what every transport can carry, so that switching transport cannot break a call. */
function checkedHeaders(given: Headers | undefined): Headers {
  if (given === undefined) return NO_HEADERS;
  // A Map, or the Headers of fetch, has no entries that could be seen here.
  if (typeof given !== 'object' || given === null || Symbol.iterator in given) {
    throw mistake(`expected a plain object as headers, found ${describe(given)}`);
  }
  const headers: Record<string, string> = {};
  for (const [spelling, value] of Object.entries(given)) {
    const name = spelling.toLowerCase();
    if (!HEADER_NAME.test(name) || name.startsWith('rt-') || Object.hasOwn(headers, name)) {
      throw mistake(
        `${quote(spelling)} cannot name a header: use letters, digits and ._- once each, and no rt- at the start`,
      );
    }
    if (!isOneLine(value)) throw mistake(`the header ${name} must be a string without control characters`);
    setOwn(headers, name, value);
  }
  return headers;
}
