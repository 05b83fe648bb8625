import { types } from 'node:util';
import type { Engine, WireCodec } from './engines/engine.js';
import { documentCheck } from './engines/xml/vocabulary/index.js';
import { RosettaError } from './error.js';
import { describe, Fault, malformed, overLimit } from './fault.js';
import { engineFor, type Format } from './formats.js';
import type { Model } from './model/types.js';
import { type CodecOptions, type Limits, type Settings, settingsFrom } from './options.js';
import { withShortcut } from './shortcut/shortcut.js';
import type { Contract } from './typed/contract.js';
import { createContract } from './typed/create-contract.js';

/** Bytes, or a string for a text format. */
export type Encoded = Uint8Array | ArrayBuffer | string;

/** `Uint8Array<ArrayBuffer>`, which `fetch` demands of a body, in a spelling that TypeScript before 5.7 reads too. */
export type Bytes = ReturnType<typeof Uint8Array.of>;

/** One format for one schema. Both functions validate, and throw RosettaError. */
export interface Codec<Value = unknown, Input = Value> {
  readonly contentType: string;
  encode(this: void, value: Input): Bytes;
  decode(this: void, input: Encoded): Value;
}

const LARGE_INPUT = 2 ** 18;
const NO_MODEL = {};
const defaultCodecs = new WeakMap<object, Map<Format, Codec>>();

/** Without a model, the codec takes any value. */
export function codecFor(format: Format, model: Model | undefined, options?: CodecOptions): Codec {
  if (options !== undefined) return createCodec(format, model, settingsFrom(options));
  let byFormat = defaultCodecs.get(model ?? NO_MODEL);
  if (!byFormat) {
    byFormat = new Map();
    defaultCodecs.set(model ?? NO_MODEL, byFormat);
  }
  let codec = byFormat.get(format);
  if (!codec) {
    codec = createCodec(format, model, settingsFrom());
    byFormat.set(format, codec);
  }
  return codec;
}

/** Every error in a payload, in the order of the text where there is one. */
export function findErrors(format: Format, model: Model, input: Encoded, options?: CodecOptions): RosettaError[] {
  const settings = { ...settingsFrom(options), allErrors: true };
  const engine = engineFor(format);
  const wire = wireCodec(engine, model, settings);
  try {
    wire.decode(checkedInput(input, format, engine, settings.limits));
    return [];
  } catch (thrown) {
    const error = asFault(thrown);
    if (!(error instanceof Fault)) throw error;
    const errors = [error, ...error.others].map((fault) => fault.toError());
    return errors.sort((one, other) => (one.line ?? 0) - (other.line ?? 0) || (one.column ?? 0) - (other.column ?? 0));
  }
}

export function contractFor(model: Model, settings: Settings): Contract {
  return createContract(model, settings, documentCheck(model, settings));
}

function wireCodec(engine: Engine, model: Model | undefined, settings: Settings): WireCodec {
  try {
    return model ? engine.typed(contractFor(model, settings), settings) : engine.untyped(settings);
  } catch (error) {
    throw asPublicError(error);
  }
}

function createCodec(format: Format, model: Model | undefined, settings: Settings): Codec {
  const engine = engineFor(format);
  const wire = wireCodec(engine, model, settings);
  const { limits } = settings;
  const { shortcuts = {} } = wire;
  // Generating code costs more than it saves on one small payload.
  const encode = withShortcut(
    (value) => wire.encode(value),
    shortcuts.encode,
    (_, isFirst) => !isFirst,
  );
  const decode = withShortcut(
    (input: Uint8Array | string) => wire.decode(input),
    shortcuts.decode,
    (input, isFirst) => (!isFirst || input.length > LARGE_INPUT) && (shortcuts.isWorthDecoding?.(input) ?? true),
  );
  return {
    contentType: wire.contentType,
    encode(value) {
      try {
        const bytes = encode(value);
        // The receiver would refuse it, and it is the sender who can do something about that.
        checkSize(bytes.length, limits);
        return bytes as Bytes;
      } catch (error) {
        throw asPublicError(error);
      }
    },
    decode(input) {
      try {
        return decode(checkedInput(input, format, engine, limits));
      } catch (error) {
        throw asPublicError(error);
      }
    },
  };
}

function checkedInput(input: Encoded, format: Format, engine: Engine, limits: Limits): Uint8Array | string {
  if (typeof input === 'string') {
    if (!engine.isText) throw malformed(`${format} is a binary format; pass bytes, not a string`);
    // Counting the bytes takes a pass over the text, which is needless when even three a character would fit.
    if (input.length * 3 > limits.maxBytes) checkSize(Buffer.byteLength(input), limits);
    return input;
  }
  const bytes = types.isUint8Array(input) ? input : types.isArrayBuffer(input) ? new Uint8Array(input) : undefined;
  if (!bytes)
    throw malformed(`expected bytes${engine.isText ? ' or a string' : ''} to decode, found ${describe(input)}`);
  checkSize(bytes.length, limits);
  return bytes;
}

export function checkSize(size: number, { maxBytes }: Limits): void {
  if (size > maxBytes) throw overLimit(`the payload has ${size} bytes, and the limit is ${maxBytes} (limits.maxBytes)`);
}

const RUNTIME_LIMIT = /call stack|Invalid (string|array|typed array) length|string longer than|maximum size/i;

// Limits that a user has raised can lie beyond the runtime's own.
function asFault(error: unknown): unknown {
  if (!types.isNativeError(error) || error instanceof RosettaError || !RUNTIME_LIMIT.test(error.message)) return error;
  return overLimit(`the payload is too large or too deep for the runtime: ${error.message}`).because(error);
}

export function asPublicError(thrown: unknown): unknown {
  const error = asFault(thrown);
  return error instanceof Fault ? error.toError() : error;
}
