import { asPublicError, checkSize, contractFor } from '../../rosetta/codec.js';
import { type TreeFormat, typedConversion } from '../../rosetta/engines/tree-engine.js';
import { CONTENT_TYPE, xmlrpcFormat } from '../../rosetta/engines/xmlrpc/engine.js';
import { type Message, openMessage, readMessage } from '../../rosetta/engines/xmlrpc/message-reader.js';
import { asUntyped } from '../../rosetta/engines/xmlrpc/typed-scalars.js';
import { ValueReader } from '../../rosetta/engines/xmlrpc/value-reader.js';
import type { Model } from '../../rosetta/model/types.js';
import type { Settings } from '../../rosetta/options.js';
import { createRollout } from '../../rosetta/rollout/index.js';
import type { Conversion } from '../../rosetta/typed/contract.js';
import { parseContentType } from '../content-type.js';
import type { Payload } from '../contract.js';
import { assumedCharset } from '../unlabelled-text.js';

/** The User-Agent of a caller that reads tags. */
export const AGENT = 'rosettatype';

function publicly<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw asPublicError(error);
  }
}

/**
 * One service's XML-RPC. A message is read as trees first, since only its method's name tells which schema they have.
 * Everything here throws RosettaError.
 */
export class Messages {
  private readonly format: TreeFormat;
  private readonly untyped: Conversion;
  private readonly typed = new WeakMap<Model, Conversion>();

  constructor(readonly settings: Settings) {
    this.format = xmlrpcFormat(settings);
    const rollout = createRollout(this.format.native, settings);
    this.untyped = { write: rollout.write, read: (tree) => rollout.read(asUntyped(tree)) };
  }

  read({ contentType = '', body }: Payload): Message {
    return publicly(() => {
      this.checkSize(body);
      const { charset = assumedCharset(body, this.settings.charset) } = parseContentType(contentType);
      return readMessage(new ValueReader(openMessage(body, { ...this.settings, charset }), this.settings, true));
    });
  }

  write(writeMessage: (settings: Settings) => Uint8Array): Payload {
    return publicly(() => ({ contentType: CONTENT_TYPE, body: this.checkSize(writeMessage(this.settings)) }));
  }

  toTree(value: unknown, model: Model | undefined): unknown {
    return publicly(() => this.conversion(model).write(value));
  }

  toValue(tree: unknown, model: Model | undefined): unknown {
    return publicly(() => this.conversion(model).read(tree));
  }

  private conversion(model: Model | undefined): Conversion {
    if (!model) return this.untyped;
    let conversion = this.typed.get(model);
    if (!conversion) {
      conversion = typedConversion(this.format, contractFor(model, this.settings), this.settings);
      this.typed.set(model, conversion);
    }
    return conversion;
  }

  private checkSize(body: Uint8Array): Uint8Array {
    checkSize(body.length, this.settings.limits);
    return body;
  }
}
