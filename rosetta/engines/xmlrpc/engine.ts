import type { Settings } from '../../options.js';
import type { Engine } from '../engine.js';
import { type ParsedTree, type TreeFormat, treeEngine } from '../tree-engine.js';
import { nativeSupport } from './dialect.js';
import { locator } from './locator.js';
import { faultFrom, openMessage, readMessage } from './message-reader.js';
import { writeResponse } from './message-writer.js';
import { asUntyped, typedScalar } from './typed-scalars.js';
import { ValueReader } from './value-reader.js';

export const CONTENT_TYPE = 'text/xml; charset=utf-8';

/** Writes a methodResponse with one value. Reads that or a methodCall; any number of parameters but one is an array. */
export const xmlrpcEngine: Engine = {
  isText: true,
  untyped: (settings) => treeEngine(xmlrpcFormat(settings)).untyped(settings),
  typed: (contract, settings) => treeEngine(xmlrpcFormat(settings)).typed(contract, settings),
};

/** What is native depends on the dialect. */
export function xmlrpcFormat(settings: Settings): TreeFormat {
  const native = nativeSupport(settings);
  return {
    contentType: CONTENT_TYPE,
    isText: true,
    native,
    serialize: writeResponse,
    parse,
    scalar: (type, codec, usual) => typedScalar(type, codec, usual, native, settings),
    asUntyped,
    locator,
  };
}

function parse(input: Uint8Array | string, settings: Settings, isTyped: boolean): ParsedTree {
  const values = new ValueReader(openMessage(input, settings), settings, isTyped);
  const message = readMessage(values);
  if (message.kind === 'fault') throw faultFrom(asUntyped(message.value));
  const { params } = message;
  return { tree: params.length === 1 ? params[0] : params, isFinal: !values.sawTagKey };
}
