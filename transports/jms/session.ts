import type { Client, IFrame, IMessage, StompHeaders } from '@stomp/stompjs';
import type { RosettaError } from '../../rosetta/error.js';
import type { BrokerAddress } from '../brokers/settings.js';
import { failedCall } from '../errors.js';
import type { LinkEvents } from '../queue/index.js';
import { unlessLate } from '../queue/timing.js';
import { TcpSocket } from './socket.js';

const CLOSE_TIMEOUT = 1000;

/** The content of a SEND frame. A text body makes a TextMessage, and bytes a BytesMessage. */
export interface Outgoing {
  readonly headers: StompHeaders;
  readonly body: string | Uint8Array;
}

export interface Subscription {
  unsubscribe(): Promise<void>;
}

interface Waiter {
  resolve(): void;
  reject(error: unknown): void;
}

const NOT_ALLOWED = /SecurityException|password is invalid|not authorized/;

// The body of an ERROR frame can be a Java stack trace, which is looked at but not passed on.
function refusalIn({ headers, body }: IFrame): RosettaError {
  const code = NOT_ALLOWED.test(body) ? 'denied' : 'unavailable';
  return failedCall(code, 'not_sent', `the broker refused: ${headers.message}`);
}

/** A STOMP connection on which each frame can wait for its receipt. */
export class StompSession {
  private readonly waiters = new Map<string, Waiter>();
  private count = 0;

  private constructor(
    private readonly client: Client,
    private readonly socket: TcpSocket,
  ) {}

  static open(client: Client, address: BrokerAddress, heartbeat: number, events: LinkEvents): Promise<StompSession> {
    const { host, username, password = '' } = address;
    return new Promise((resolve, reject) => {
      let session: StompSession;
      const lose = (error: unknown): void => {
        reject(error);
        events.onLost(error);
      };
      client.configure({
        webSocketFactory: () => {
          session = new StompSession(client, new TcpSocket(address));
          events.signal.addEventListener('abort', () => client.connected || session.close());
          return session.socket;
        },
        connectHeaders: username === undefined ? { host } : { host, login: username, passcode: password },
        reconnectDelay: 0,
        heartbeatIncoming: heartbeat,
        heartbeatOutgoing: heartbeat / 2,
        onConnect: () => resolve(session),
        onUnhandledReceipt: (frame) => session.takeWaiter(frame)?.resolve(),
        onStompError: (frame) => (session.takeWaiter(frame)?.reject ?? lose)(refusalIn(frame)),
        onWebSocketError: lose,
        onWebSocketClose: () => lose(new Error('the connection was closed')),
      });
      client.activate();
    });
  }

  send(destination: string, { headers, body }: Outgoing): Promise<void> {
    // It is the lack of a content-length that makes a TextMessage.
    const content = typeof body === 'string' ? { body, skipContentLengthHeader: true } : { binaryBody: body };
    return this.receipted((receipt) =>
      this.client.publish({ destination, headers: { ...headers, receipt }, ...content }),
    );
  }

  async subscribe(
    destination: string,
    headers: StompHeaders,
    onMessage: (frame: IMessage) => void,
  ): Promise<Subscription> {
    const id = `subscription-${++this.count}`;
    await this.receipted((receipt) => this.client.subscribe(destination, onMessage, { ...headers, id, receipt }));
    return { unsubscribe: () => this.receipted((receipt) => this.client.unsubscribe(id, { receipt })) };
  }

  acknowledge(frame: IMessage): Promise<void> {
    return this.receipted((receipt) => frame.ack({ receipt }));
  }

  async close(): Promise<void> {
    await unlessLate(this.client.deactivate(), Date.now() + CLOSE_TIMEOUT);
    this.socket.close();
  }

  private receipted(send: (receipt: string) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      const receipt = `receipt-${++this.count}`;
      send(receipt);
      this.waiters.set(receipt, { resolve, reject });
    });
  }

  private takeWaiter({ headers: { 'receipt-id': receipt } }: IFrame): Waiter | undefined {
    const waiter = this.waiters.get(receipt);
    this.waiters.delete(receipt);
    return waiter;
  }
}
