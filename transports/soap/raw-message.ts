import type { Logger, Payload } from '../contract.js';

/** A request or a reply as it crosses the wire, apart from compression. */
export interface RawMessage {
  readonly kind: 'request' | 'reply';
  /** The message id. A broker knows it only if the caller is one of ours. */
  readonly id: string | undefined;
  /** Of a reply. */
  readonly status?: number;
  readonly httpHeaders: Readonly<Record<string, string | string[] | undefined>>;
  /** A copy, so changing it changes nothing. */
  readonly body: Buffer;
}

export type MessageHook = (message: RawMessage) => unknown;

export type ShowMessage = (about: Omit<RawMessage, 'body'>, payload: Payload | undefined) => void;

/** A hook that only watches must not fail a call, least of all one that has been served. */
export function showingTo(hook: MessageHook | undefined, logger: Logger): ShowMessage | undefined {
  if (!hook) return undefined;
  return async (about, payload) => {
    const httpHeaders = { ...about.httpHeaders, ...(payload?.contentType && { 'content-type': payload.contentType }) };
    try {
      await hook({ ...about, httpHeaders, body: Buffer.from(payload?.body ?? []) });
    } catch (error) {
      logger.warn({ id: about.id, error: error instanceof Error ? error.name : typeof error }, 'onMessage threw');
    }
  };
}
