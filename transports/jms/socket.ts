import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import type { IStompSocket } from '@stomp/stompjs';
import type { BrokerAddress } from '../brokers/settings.js';

const [CONNECTING, OPEN, CLOSED] = [0, 1, 3];

/** A TCP socket in the shape of a WebSocket, which is all that the STOMP client can talk to. */
export class TcpSocket implements IStompSocket {
  readonly url: string;
  readyState = CONNECTING;
  onopen: IStompSocket['onopen'];
  onmessage: IStompSocket['onmessage'];
  onerror: IStompSocket['onerror'];
  onclose: IStompSocket['onclose'];
  private readonly socket: Socket;

  constructor({ url, host, port, tls }: BrokerAddress) {
    this.url = url.href;
    this.socket = tls
      ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...tls })
      : connect({ host, port });
    this.socket.setNoDelay(true);
    this.socket.on(tls ? 'secureConnect' : 'connect', () => {
      this.readyState = OPEN;
      this.onopen?.();
    });
    this.socket.on('data', (data) => this.onmessage?.({ data }));
    this.socket.on('error', (error) => this.onerror?.(error));
    this.socket.on('close', () => {
      this.readyState = CLOSED;
      this.onclose?.({});
    });
  }

  send(data: string | ArrayBuffer): void {
    this.socket.write(typeof data === 'string' ? data : new Uint8Array(data));
  }

  close(): void {
    this.socket.destroy();
  }
}
