import type { ByteSource } from '../../../byte-queue.js';
import { asPublicError, contractFor } from '../../../codec.js';
import { RosettaError } from '../../../error.js';
import type { Schema } from '../../../model/schema.js';
import type { Model } from '../../../model/types.js';
import { type CodecOptions, settingsFrom } from '../../../options.js';
import { Assembly } from './assembly.js';
import { itemModel, restModel } from './part-models.js';
import { ElementScan } from './scan.js';
import { Selection } from './selection.js';

export interface ElementOptions extends CodecOptions {
  /** The repeating element: its local name, or `Parent/Name`. */
  element: string;
}

/** The elements of one document. It can be gone through once. */
export interface ElementStream<Item> extends AsyncIterable<Item> {
  /**
   * All that is not streamed, as far as it has been read, with `{ $streamed: count }` in the place of each run of
   * elements. It is whole, and the document is known to be valid, once the iteration has ended.
   */
  readonly rest: unknown;
  /** The part of `rest` that holds the latest element. */
  readonly parent: unknown;
  /** Where the latest element is, such as `Document.BkToCstmrStmt.Stmt[0].Ntry[7]`. */
  readonly path: string;
}

/** The values of a repeating element in an XML document of any size, one at a time. All of the document is validated. */
export function readElements<Item = unknown>(
  source: ByteSource,
  schema: Schema<unknown, unknown>,
  options: ElementOptions,
): ElementStream<Item> {
  const { element, ...others } = options ?? {};
  const scan = new ElementScan(schema?.model, new Selection(schema?.model, element), settingsFrom(others));
  const items = (async function* values(): AsyncGenerator<Item> {
    for await (const { value, errors } of scan.scan(source)) {
      if (errors.length > 0) throw errors[0];
      yield value as Item;
    }
  })();
  return {
    [Symbol.asyncIterator]: () => items,
    get rest() {
      return scan.rest;
    },
    get parent() {
      return scan.parent;
    },
    get path() {
      return scan.path;
    },
  };
}

/** The reverse: the bytes of the document that `rest` is, with the values in the places that it marks. */
export function writeElements(
  values: AsyncIterable<unknown> | Iterable<unknown>,
  schema: Schema<unknown, unknown>,
  options: ElementOptions & { rest: unknown },
): AsyncGenerator<Uint8Array> {
  const { element, rest, ...others } = options ?? {};
  return assembled(values, schema?.model, new Selection(schema?.model, element), rest, others);
}

export async function* assembled(
  values: AsyncIterable<unknown> | Iterable<unknown>,
  model: Model,
  selection: Selection,
  rest: unknown,
  options: CodecOptions,
): AsyncGenerator<Uint8Array> {
  const settings = settingsFrom(options);
  const items = (async function* each(): AsyncGenerator<unknown> {
    yield* values;
  })();
  try {
    const { accept } = contractFor(itemModel(model, selection), settings);
    const accepted = contractFor(restModel(model, selection), settings).accept(rest);
    const chunks = new Assembly(model, selection, settings, items, accept).chunks(accepted);
    yield* checked(chunks, new ElementScan(model, selection, settingsFrom({ limits: settings.limits })));
  } catch (error) {
    throw asPublicError(error);
  } finally {
    await items.return(undefined);
  }
}

/** Counts, order, keys and IDs span the elements. Reading each chunk before it is given out checks them all. */
async function* checked(chunks: AsyncIterable<Buffer>, scan: ElementScan): AsyncGenerator<Buffer> {
  const held: Buffer[] = [];
  async function* holding(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of chunks) {
        held.push(chunk);
        yield chunk;
      }
    } catch (error) {
      // As a fault, it would be given the place that the reader has reached.
      throw asPublicError(error);
    }
  }
  for await (const { errors } of scan.scan(holding())) {
    // The user has never seen the text that the line and column are in.
    for (const { code, reason, path, cause } of errors) throw new RosettaError(code, reason, { path, cause });
    if (held.length > 1) yield* held.splice(0, held.length - 1);
  }
  yield* held;
}
