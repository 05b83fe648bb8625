import { describe, Fault, within } from '../../fault.js';
import { isPlainObject } from '../../objects.js';
import type { Settings } from '../../options.js';
import { openXml, type XmlReader } from '../../xml/reader.js';
import { expectEnd, expectStart, hasChild, isOn, leafText, unexpected } from './elements.js';
import type { ValueReader } from './value-reader.js';

export type Message =
  | { readonly kind: 'call'; readonly methodName: string; readonly params: unknown[] }
  | { readonly kind: 'response'; readonly params: unknown[] }
  | { readonly kind: 'fault'; readonly value: unknown };

export function openMessage(input: Uint8Array | string, { limits, charset }: Settings): XmlReader {
  // The limit is on values, and ValueReader keeps it. No element is entered that is not part of a value.
  return openXml(input, { limits: { ...limits, maxDepth: Number.POSITIVE_INFINITY }, charset });
}

/** Reads a whole document. */
export function readMessage(values: ValueReader): Message {
  const { xml } = values;
  const token = xml.nextTag();
  const isCall = isOn(xml, token, 'methodCall');
  if (!isCall && !isOn(xml, token, 'methodResponse')) throw unexpected(xml, token, '<methodResponse> or <methodCall>');
  const message = isCall ? readCall(values) : readResponse(values);
  xml.finish();
  return message;
}

function readCall(values: ValueReader): Message {
  const { xml } = values;
  expectStart(xml, 'methodName');
  const methodName = leafText(xml).trim();
  if (!hasChild(xml, 'params')) return { kind: 'call', methodName, params: [] };
  const params = readParams(values, true);
  expectEnd(xml, 'methodCall');
  return { kind: 'call', methodName, params };
}

function readResponse(values: ValueReader): Message {
  const { xml } = values;
  const token = xml.nextTag();
  let message: Message;
  if (isOn(xml, token, 'params')) message = { kind: 'response', params: readParams(values, false) };
  else if (isOn(xml, token, 'fault')) {
    expectStart(xml, 'value');
    message = { kind: 'fault', value: values.value(0) };
    expectEnd(xml, 'fault');
  } else throw unexpected(xml, token, '<params> or <fault>');
  expectEnd(xml, 'methodResponse');
  return message;
}

function readParams(values: ValueReader, isCall: boolean): unknown[] {
  const { xml } = values;
  const params: unknown[] = [];
  while (hasChild(xml, 'param')) {
    expectStart(xml, 'value');
    values.onPlace?.(params, params.length, xml.offset);
    try {
      params.push(values.value(0));
    } catch (error) {
      throw isCall || params.length > 0 ? within(error, params.length) : error;
    }
    expectEnd(xml, 'param');
  }
  return params;
}

/** What a fault response says. Its value, usually `{ faultCode, faultString }`, is the cause. */
export function faultFrom(value: unknown): Fault {
  const { faultCode, faultString } = isPlainObject(value) ? value : { faultCode: undefined, faultString: value };
  const what = faultCode === undefined ? 'an XML-RPC fault' : `XML-RPC fault ${describe(faultCode)}`;
  const hasText = typeof faultString === 'string' && faultString !== '';
  return new Fault('fault', `the response is ${what}${hasText ? `: ${faultString}` : ''}`).because(value);
}
