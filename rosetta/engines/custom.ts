import { RosettaError } from '../error.js';
import { describe, Fault, malformed, quote, unsupported } from '../fault.js';
import { isOrdinaryNumber, isWellFormed, type NativeSupport, never } from '../rollout/native.js';
import { messageOf } from '../rollout/tag.js';
import { decodeText } from '../text/decode.js';
import type { Engine } from './engine.js';
import { treeEngine } from './tree-engine.js';

/** Whether the format gives this value back unchanged: always, never, or by the value. */
export type Carries<Value> = boolean | ((value: Value) => boolean);

/** What a format carries besides booleans, arrays, plain objects and printable ASCII. The defaults suit JSON. */
export interface NativeValues {
  /** Default: true. */
  null?: boolean;
  /** Default: finite numbers other than -0. */
  number?: Carries<number>;
  /** Default: strings without a lone surrogate. */
  string?: (value: string) => boolean;
  /** Default: the strings that are native, other than `__proto__`. */
  key?: (key: string) => boolean;
  /** Default: false. */
  bigint?: Carries<bigint>;
  /** Default: false. */
  date?: Carries<Date>;
  /** Default: false. */
  bytes?: Carries<Uint8Array>;
}

interface Format<Encoded> {
  /** What `encode`, `decode` and `codec` call the format. */
  name: string;
  contentType: string;
  native?: NativeValues;
  /** `tree` holds only native values. It may share parts with the user's value, and must not be changed. */
  serialize(tree: unknown, options: { pretty: boolean }): Encoded;
  parse(input: Encoded): unknown;
}

/** A user's format. With `text`, it writes and reads strings, and their encoding is not its concern. */
export type EngineDefinition = (Format<Uint8Array> & { text?: false }) | (Format<string> & { text: true });

const NATIVE_OPTIONS: Record<keyof NativeValues, readonly string[]> = {
  null: ['boolean'],
  number: ['boolean', 'function'],
  string: ['function'],
  key: ['function'],
  bigint: ['boolean', 'function'],
  date: ['boolean', 'function'],
  bytes: ['boolean', 'function'],
};

const refusal = (reason: string): RosettaError => new RosettaError('config', `registerEngine: ${reason}`);

function check(definition: EngineDefinition): void {
  const demand = (name: string, value: unknown, types: readonly string[]): void => {
    if (value === '' || value === null || !types.includes(typeof value)) {
      throw refusal(`expected ${name} to be of type ${types.join(' or ')}, found ${describe(value)}`);
    }
  };
  demand('the definition', definition, ['object']);
  for (const name of ['name', 'contentType'] as const) demand(name, definition[name], ['string']);
  for (const name of ['serialize', 'parse'] as const) demand(name, definition[name], ['function']);
  for (const [name, value] of Object.entries(definition.native ?? {})) {
    if (!Object.hasOwn(NATIVE_OPTIONS, name)) {
      throw refusal(`unknown native type ${quote(name)}; there are ${Object.keys(NATIVE_OPTIONS).join(', ')}`);
    }
    if (value !== undefined) demand(`native.${name}`, value, NATIVE_OPTIONS[name as keyof NativeValues]);
  }
}

function nativeSupport(values: NativeValues = {}): NativeSupport {
  const test = <Value>(carries: Carries<Value>): ((value: Value) => boolean) =>
    typeof carries === 'function' ? carries : () => carries;
  const string = values.string ?? isWellFormed;
  return {
    null: values.null ?? true,
    number: test(values.number ?? isOrdinaryNumber),
    string,
    // Many parsers drop or rename that key, or set the prototype with it.
    key: values.key ?? ((key) => key !== '__proto__' && string(key)),
    bigint: test(values.bigint ?? never),
    date: test(values.date ?? never),
    bytes: test(values.bytes ?? never),
  };
}

/** Runs a user's function. A RosettaError from it keeps its code and its place. */
function guarded<Result>(run: () => Result, otherwise: (reason: string) => Fault): Result {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof RosettaError)) throw otherwise(messageOf(error)).because(error);
    const { code, reason, line, column = 1 } = error;
    const fault = new Fault(code, reason).because(error);
    throw line === undefined ? fault : fault.at({ line, column });
  }
}

export function customEngine(definition: EngineDefinition): Engine {
  check(definition);
  const { name, contentType, text: isText = false } = definition;
  const format: Format<Uint8Array | string> = definition;
  const unwritable = (reason: string): Fault => unsupported(`${name} could not write the value: ${reason}`);
  const unreadable = (reason: string): Fault => malformed(`${name} could not read the payload: ${reason}`);
  return treeEngine({
    contentType,
    isText,
    native: nativeSupport(definition.native),
    serialize(tree, { pretty = false }) {
      const output = guarded(() => format.serialize(tree, { pretty }), unwritable);
      if (!isText && output instanceof Uint8Array) return output;
      if (!isText || typeof output !== 'string') {
        const wanted = isText ? 'a string' : 'bytes (or `text: true` for a string)';
        throw new Fault(
          'config',
          `expected ${wanted} from the serialize function of ${name}, found ${describe(output)}`,
        );
      }
      if (!output.isWellFormed()) throw unwritable('its text holds a lone surrogate, which UTF-8 lacks');
      return Buffer.from(output);
    },
    parse(input, { charset }) {
      const encoded = isText ? decodeText(input, charset) : input;
      const tree = guarded(() => format.parse(encoded), unreadable);
      if (tree === undefined) throw unreadable('it holds no value');
      return { tree };
    },
  });
}
