import { asPublicError } from '../../rosetta/codec.js';
import type { SoapVersion } from '../../rosetta/engines/soap/versions.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Logger } from '../contract.js';
import { withDelivery } from '../errors.js';
import type { HttpReply } from '../http/server/protocol.js';
import { type FaultClass, faultFor } from './faults/write.js';
import { type Addressing, replyAddressing } from './headers/addressing.js';
import { blockWriters, NotUnderstood, type SoapHeaders } from './headers/blocks.js';
import { VersionMismatch } from './message/incoming.js';
import type { OpenValues } from './message/open-values.js';
import { type Write, writeMessage } from './message/outgoing.js';
import type { Message, SoapOperation } from './operations/operation.js';

/** Answers one request in kind. It is told more as more of the request becomes known. */
export class Replier {
  operation: SoapOperation | undefined;
  addressing: Addressing | undefined;
  mtom = false;
  isEncoded = false;

  constructor(
    public version: SoapVersion,
    private readonly values: OpenValues,
    private readonly logger: Logger,
  ) {}

  result(reply: Message, value: unknown, soapHeaders: SoapHeaders): HttpReply {
    const { version, mtom, isEncoded } = this;
    const { settings } = this.values;
    try {
      const headers = [...this.addressed(reply.action), ...blockWriters(soapHeaders, reply.headers, version, settings)];
      const body: Write = (writer) => reply.write(writer, value, isEncoded);
      const shortcut = reply.shortcutFor?.(value);
      return { status: 200, payload: writeMessage({ version, headers, body, shortcut, mtom }, settings) };
    } catch (thrown) {
      const { code, reason, path } = this.unsendable(thrown);
      return this.fault(new RosettaError(code, `in the operation's result: ${reason}`, { path }), 'Receiver');
    }
  }

  /** For what was found wrong before the request reached the endpoint, which logs its own refusals. */
  refusal(thrown: unknown): HttpReply {
    const error = rosettaError(thrown);
    this.logger.warn({ operation: this.operation?.name, code: error.code, path: error.path }, 'request refused');
    const refusal = withDelivery(error, error.delivery ?? 'handled');
    if (thrown instanceof NotUnderstood) return this.fault(refusal, 'MustUnderstand', this.notUnderstood(thrown));
    return this.fault(refusal, thrown instanceof VersionMismatch ? 'VersionMismatch' : undefined);
  }

  fault(error: RosettaError, faultClass?: FaultClass, further: readonly Write[] = []): HttpReply {
    const { version, values } = this;
    try {
      const declared = this.operation?.faults ?? [];
      const { status, action, header, body } = faultFor(error, { version, declared, values, faultClass });
      const headers = [...this.addressed(action), ...further, header];
      return { status, payload: writeMessage({ version, headers, body }, values.settings) };
    } catch (thrown) {
      if (error.cause === undefined) throw error;
      const { code, reason, path, delivery } = error;
      const why = `its cause could not be sent: ${this.unsendable(thrown).message}`;
      return this.fault(new RosettaError(code, `${reason} (${why})`, { path, delivery }), faultClass);
    }
  }

  private unsendable(thrown: unknown): RosettaError {
    const error = rosettaError(thrown);
    this.logger.error({ operation: this.operation?.name, code: error.code, path: error.path }, 'operation failed');
    return error;
  }

  private addressed(action: string | undefined): Write[] {
    return this.addressing ? [replyAddressing(this.addressing, action)] : [];
  }

  private notUnderstood({ block }: NotUnderstood): Write[] {
    const write: Write = (writer) => {
      writer.start(this.version.namespace, 'NotUnderstood');
      writer.attribute('', 'qname', writer.qualify(block.namespace, block.name));
      writer.end();
    };
    return this.version.name === '1.2' ? [write] : [];
  }
}

/** Anything else is left to the HTTP layer, which logs it and tells the caller nothing. */
function rosettaError(thrown: unknown): RosettaError {
  const error = asPublicError(thrown);
  if (error instanceof RosettaError) return error;
  throw error;
}
