/** How long the client's process has to back out and disconnect, before it is killed. */
export const CLOSE_TIMEOUT = 2000;

/** The fields of an MQMD that we read or set. */
export interface Descriptor {
  readonly Report: number;
  readonly MsgType: number;
  readonly Expiry: number;
  readonly Feedback: number;
  readonly Encoding: number;
  readonly CodedCharSetId: number;
  readonly Format: string;
  readonly Priority: number;
  readonly Persistence: number;
  readonly MsgId: Uint8Array;
  readonly CorrelId: Uint8Array;
  readonly BackoutCount: number;
  readonly ReplyToQ: string;
  readonly ReplyToQMgr: string;
}

export interface Received {
  readonly descriptor: Descriptor;
  readonly data: Uint8Array;
}

export interface Outgoing {
  readonly descriptor: Partial<Descriptor>;
  readonly data: Uint8Array;
}

export interface Address {
  readonly queue: string;
  readonly queueManager?: string;
}

export interface ConnectionSettings {
  readonly queueManager?: string;
  readonly transportType?: 'bindings' | 'client';
  readonly connectionName?: string;
  readonly channel?: string;
  readonly ccdtUrl?: string;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: {
    readonly cipherSpec?: string;
    readonly peerName?: string;
    readonly keyRepository?: string;
    readonly keyRepositoryPassword?: string;
    readonly certificateLabel?: string;
  };
}

/** One connection, which has one unit of work and at most one queue open. */
export interface Verbs {
  connect(settings: ConnectionSettings): void;
  /** Gives the queue's name, which for a model queue is that of the queue made from it. */
  open(queue: string, purpose: 'requests' | 'replies' | 'browsing'): string;
  /** Backs out, and closes the queue if one is open. */
  close(): void;
  /** Not on a connection that takes messages, which the package would resume. Without a queue, about the queue manager. */
  inquire(queue: string | undefined, selectors: readonly number[]): (string | number)[];
  /** Waits for a message of the open queue. Only `interrupt` may be called meanwhile, and then it gives undefined. */
  take(): Promise<Received | undefined>;
  interrupt(): Promise<void>;
  browse(): Received | undefined;
  /** Gets the message that was browsed last, unless another program has. */
  removeBrowsed(): boolean;
  put(to: Address, message: Outgoing): void;
  /** A put in a unit of work of its own. */
  send(to: Address, message: Outgoing): void;
  commit(): void;
  backOut(): void;
}

export interface Request {
  readonly id: number;
  readonly connection: number;
  readonly verb: keyof Verbs;
  readonly parameters: readonly unknown[];
}

/** With a reason code if the MQI gave one. Otherwise the package or its library could not be loaded or used. */
export interface Failure {
  readonly message: string;
  readonly verb?: string;
  readonly mqcc?: number;
  readonly mqrc?: number;
  readonly mqrcstr?: string;
}

export interface Answer {
  readonly id: number;
  readonly result?: unknown;
  readonly failure?: Failure;
}
