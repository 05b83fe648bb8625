import { charactersNamed } from '../../rosetta/engines/record/characters.js';
import { quote } from '../../rosetta/fault.js';
import { getOwn } from '../../rosetta/objects.js';
import type { CodecOptions } from '../../rosetta/options.js';
import { ebcdicPage } from '../../rosetta/text/ebcdic.js';
import type { Payload, Service } from '../contract.js';
import { errorPayload, failedCall } from '../errors.js';
import { NO_PAYLOAD } from '../payload-codec.js';
import { HEADER } from '../queue/headers.js';
import type { QueueMessage } from '../queue/index.js';
import { ENCODING, MQ } from './constants.js';
import { ccsidOfRecords, contentOf } from './content.js';
import { writeIih } from './headers/iih.js';
import { writeSegments } from './headers/segments.js';
import type { Incoming } from './incoming.js';
import { type Framed, refuseHeaders } from './outgoing.js';
import { type MqSettings, mistake, TRANSACTION_CODE, type Transaction } from './settings.js';

/** A call's headers. Their value is the caller's own name for a conversation. */
const BEGIN = 'ims-begin';
const CONTINUE = 'ims-continue';

const CODE_FIELD = 8;
const MAX_REMEMBERED = 10_000;
const MAX_QUOTED = 1000;
const SYSTEM_MESSAGE = /^\s*(DFS\d{3,4})[A-Z]? /;
const COMMAND_COMPLETED = 'DFS058';

function remember<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  if (map.size === MAX_REMEMBERED) map.delete(map.keys().next().value as string);
  map.set(key, value);
}

function transactionOf(operation: string, { transactions = {} }: MqSettings): Transaction & { code: string } {
  const given = getOwn(transactions, operation);
  const transaction = typeof given === 'string' ? { code: given } : given;
  const { code = operation, codeLength = CODE_FIELD } = transaction ?? {};
  if (!new RegExp(TRANSACTION_CODE).test(code))
    throw mistake(`${quote(code)} is no IMS transaction code; give the operation one in transactions`);
  // IMS reads a code up to a blank, or for eight characters.
  if (codeLength < Math.min(code.length + 1, CODE_FIELD))
    throw mistake(`the codeLength of ${code} leaves no room for a blank after it`);
  return { ...transaction, code: code.padEnd(codeLength) };
}

function split(body: Uint8Array, lengths: readonly number[] = [body.length]): Uint8Array[] {
  const segments: Uint8Array[] = [];
  let offset = 0;
  do {
    const end = offset + lengths[Math.min(segments.length, lengths.length - 1)];
    segments.push(body.subarray(offset, end));
    offset = end;
  } while (offset < body.length);
  return segments;
}

/** Frames requests for the IMS bridge and judges its replies. Its conversations outlast a link. */
export class ImsBridge {
  /** The TranInstanceId of each conversation that IMS has kept open, by its name. */
  private readonly conversations = new Map<string, Uint8Array>();
  /** The conversation of each request, by its correlation id. */
  private readonly steps = new Map<string, string>();
  private readonly options: CodecOptions;
  private readonly ccsid: number;

  constructor(
    private readonly settings: MqSettings,
    { format, options }: Service,
  ) {
    this.options = options;
    this.ccsid = format === 'record' ? ccsidOfRecords(options) : (settings.ccsid ?? 37);
  }

  request(message: QueueMessage): Framed {
    refuseHeaders(message, [BEGIN, CONTINUE]);
    const { settings, ccsid } = this;
    const {
      code,
      segments,
      commitMode = settings.commitMode ?? 0,
    } = transactionOf(message.headers[HEADER.operation], settings);
    const { name, instance } = this.conversationOf(message);
    const { body, shape } = contentOf(message, { ccsid }, this.options);
    const format =
      settings.messageFormat ?? (shape.format === MQ.MQFMT_STRING ? MQ.MQFMT_IMS_VAR_STRING : MQ.MQFMT_NONE);
    // Nothing converts a message that already has the CCSID and the encoding of z/OS.
    const encoding = shape.encoding === ENCODING.big && ebcdicPage(ccsid) ? ENCODING.mainframe : shape.encoding;
    const own = { format: MQ.MQFMT_IMS, encoding, ccsid };
    const iih = {
      Format: format,
      ReplyToFormat: format,
      LTermOverride: settings.lterm,
      MFSMapName: settings.mapName,
      Authenticator: settings.imsPassword,
      TranInstanceId: instance,
      TranState: instance ? 'C' : '',
      CommitMode: String(name === undefined ? commitMode : 1),
      SecurityScope: settings.securityScope === 'full' ? 'F' : 'C',
    };
    const [first, ...others] = split(body, segments);
    // In a conversation IMS knows the transaction, and takes all but a command as its data.
    const start = charactersNamed(ccsid).encode(instance && !code.startsWith('/') ? '' : code);
    const data = Buffer.concat([writeIih(iih, own), writeSegments([Buffer.concat([start, first]), ...others], own)]);
    if (name !== undefined) remember(this.steps, message.correlationId as string, name);
    return { shape: own, data };
  }

  /** Notes whether a conversation goes on. It is undefined for a program's own reply, as against one of IMS. */
  systemReply({ iih, message, shape, refusal }: Incoming): Payload | undefined {
    const name = this.steps.get(message.correlationId as string);
    this.steps.delete(message.correlationId as string);
    if (name !== undefined && iih?.TranState === 'C') remember(this.conversations, name, iih.TranInstanceId);
    else if (name !== undefined && iih) this.conversations.delete(name);

    const start = Buffer.from(message.body.subarray(0, MAX_QUOTED));
    const page = ebcdicPage(shape.ccsid) ?? (start[0] > 0x7f ? ebcdicPage(500) : undefined);
    const text = (page?.decode(start) ?? start.toString()).replace(/[\s\p{Cc}]+/gu, ' ');
    const number = SYSTEM_MESSAGE.exec(text)?.[1];
    if (number === COMMAND_COMPLETED) return NO_PAYLOAD;
    // A program's reply has an MQIIH, as every request has.
    if (number === undefined && (iih || refusal)) return undefined;
    return errorPayload(failedCall('fault', 'handled', `IMS answered: ${text.trim()}`));
  }

  private conversationOf({ headers, replyTo }: QueueMessage): { name?: string; instance?: Uint8Array } {
    const { [BEGIN]: begun, [CONTINUE]: continued } = headers as Partial<Record<string, string>>;
    if (begun === undefined && continued === undefined) return {};
    if (begun !== undefined && continued !== undefined) throw mistake(`expected ${BEGIN} or ${CONTINUE}, found both`);
    if (!replyTo) throw mistake('each step of a conversation has a reply; use dispatch');
    if (continued === undefined) {
      this.conversations.delete(begun as string);
      return { name: begun };
    }
    const instance = this.conversations.get(continued);
    if (instance) return { name: continued, instance };
    throw failedCall('not_found', 'not_sent', `the IMS conversation ${quote(continued)} has ended, or never began`);
  }
}
