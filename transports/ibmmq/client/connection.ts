import { setImmediate as nextTurn } from 'node:timers/promises';
import { asBuffer } from '../../../rosetta/values/base64.js';
import { connectOptions } from './connect-options.js';
import type { Handle, Library } from './library.js';
import type { Address, ConnectionSettings, Descriptor, Failure, Outgoing, Received, Verbs } from './protocol.js';

const FIRST_BUFFER = 65_536;

/** Whether IBM's library has said that it keeps the one of this process's first connection. */
let hasKeyRepository = false;

export class Connection implements Verbs {
  private handle!: Handle;
  private queue: Handle | undefined;
  private ownsQueue = false;
  private isStarted = false;
  private taker: { resolve(message?: Received): void; reject(failure: Failure): void } | undefined;

  constructor(private readonly mq: Library) {}

  connect(settings: ConnectionSettings): void {
    const { mq } = this;
    try {
      this.handle = mq.ConnxSync(settings.queueManager ?? '', connectOptions(mq, settings, !hasKeyRepository));
    } catch (error) {
      // It is only a warning, but the package drops the connection's handle.
      if (hasKeyRepository || (error as Failure).mqrc !== mq.MQC.MQRC_SSL_ALREADY_INITIALIZED) throw error;
      hasKeyRepository = true;
      this.connect(settings);
    }
  }

  stop(): void {
    if (this.isStarted) succeeds(() => this.mq.Ctl(this.handle, this.mq.MQC.MQOP_STOP));
    this.isStarted = false;
  }

  close(): void {
    const { mq, queue } = this;
    if (!queue) return;
    this.stop();
    succeeds(() => mq.GetDone(queue));
    succeeds(() => this.backOut());
    succeeds(() => mq.CloseSync(queue, this.ownsQueue ? mq.MQC.MQCO_DELETE_PURGE : mq.MQC.MQCO_NONE));
    this.queue = undefined;
  }

  /** Every connection must be closed first: the package loops for ever here while another has a consumer. */
  disconnect(): void {
    // MQDISC commits what is open. If backing out fails, the end of this process does it instead.
    if (succeeds(() => this.backOut())) succeeds(() => this.mq.DiscSync(this.handle));
  }

  open(queue: string, purpose: Parameters<Verbs['open']>[1]): string {
    const { mq } = this;
    const { MQOO_INPUT_SHARED, MQOO_INPUT_EXCLUSIVE, MQOO_BROWSE, MQGMO_SYNCPOINT, MQGMO_NO_SYNCPOINT } = mq.MQC;
    const access = {
      requests: MQOO_INPUT_SHARED,
      replies: MQOO_INPUT_EXCLUSIVE,
      browsing: MQOO_INPUT_SHARED | MQOO_BROWSE,
    };
    const object = Object.assign(new mq.MQOD(), { ObjectName: queue });
    this.queue = this.opened(object, access[purpose]);
    this.ownsQueue = object.ObjectName !== queue;
    if (purpose !== 'browsing') this.register(purpose === 'requests' ? MQGMO_SYNCPOINT : MQGMO_NO_SYNCPOINT);
    return object.ObjectName;
  }

  inquire(queue: string | undefined, selectors: readonly number[]): (string | number)[] {
    const { mq } = this;
    const which = queue === undefined ? { ObjectType: mq.MQC.MQOT_Q_MGR } : { ObjectName: queue };
    const object = this.opened(Object.assign(new mq.MQOD(), which), mq.MQC.MQOO_INQUIRE);
    try {
      const attributes = selectors.map((selector) => new mq.MQAttr(selector));
      mq.Inq(object, attributes);
      return attributes.map(({ value }) => (typeof value === 'string' ? value.trim() : value));
    } finally {
      mq.CloseSync(object, mq.MQC.MQCO_NONE);
    }
  }

  // The package suspends the connection with each message, so nothing more is taken until this is called again.
  take(): Promise<Received | undefined> {
    const { MQOP_START, MQOP_RESUME } = this.mq.MQC;
    this.mq.Ctl(this.handle, this.isStarted ? MQOP_RESUME : MQOP_START);
    this.isStarted = true;
    return new Promise((resolve, reject) => {
      this.taker = { resolve, reject };
    });
  }

  async interrupt(): Promise<void> {
    if (!this.taker) return;
    this.mq.Ctl(this.handle, this.mq.MQC.MQOP_SUSPEND);
    // A message that was taken just before is on its way through the event loop.
    await nextTurn();
    await nextTurn();
    this.taker?.resolve();
    this.taker = undefined;
  }

  browse(): Received | undefined {
    return this.get(this.mq.MQC.MQGMO_BROWSE_NEXT);
  }

  removeBrowsed(): boolean {
    return this.get(this.mq.MQC.MQGMO_MSG_UNDER_CURSOR | this.mq.MQC.MQGMO_SYNCPOINT) !== undefined;
  }

  put({ queue, queueManager }: Address, { descriptor, data }: Outgoing): void {
    const { mq } = this;
    mq.Put1Sync(
      this.handle,
      Object.assign(new mq.MQOD(), { ObjectName: queue, ObjectQMgrName: queueManager }),
      Object.assign(new mq.MQMD(), descriptor),
      // A client's MQPUT1 under syncpoint would otherwise not wait to hear of a failure.
      Object.assign(new mq.MQPMO(), { Options: mq.MQC.MQPMO_SYNCPOINT | mq.MQC.MQPMO_SYNC_RESPONSE }),
      asBuffer(data),
      (failure) => {
        // With a warning, such as of a priority above the queue manager's highest, the message has been put.
        if (failure && failure.mqcc !== mq.MQC.MQCC_WARNING) throw failure;
      },
    );
  }

  send(to: Address, message: Outgoing): void {
    try {
      this.put(to, message);
    } catch (error) {
      // Whatever is left of it must not go out with the next commit.
      succeeds(() => this.backOut());
      throw error;
    }
    this.commit();
  }

  commit(): void {
    this.mq.Cmit(this.handle);
  }

  backOut(): void {
    this.mq.Back(this.handle);
  }

  private opened(object: Record<string, unknown>, access: number): Handle {
    let opened: Handle | undefined;
    this.mq.OpenSync(this.handle, object, access | this.mq.MQC.MQOO_FAIL_IF_QUIESCING, (failure, handle) => {
      if (failure) throw failure;
      opened = handle;
    });
    return opened as Handle;
  }

  // Never MQGMO_CONVERT: it ruins packed fields, and the package drops a message that comes with a warning.
  private getOptions(options: number): Record<string, unknown> {
    const { MQGMO_PROPERTIES_FORCE_MQRFH2, MQMO_NONE } = this.mq.MQC;
    return Object.assign(new this.mq.MQGMO(), {
      Options: options | MQGMO_PROPERTIES_FORCE_MQRFH2,
      MatchOptions: MQMO_NONE,
    });
  }

  private register(syncpoint: number): void {
    const { mq } = this;
    let isRegistered = false;
    mq.Get(
      this.queue as Handle,
      new mq.MQMD(),
      this.getOptions(syncpoint | mq.MQC.MQGMO_WAIT),
      (failure, _, __, md, data) => {
        if (!isRegistered) throw failure;
        const { taker } = this;
        this.taker = undefined;
        if (failure) taker?.reject(failure);
        else if (taker) taker.resolve({ descriptor: descriptorOf(md), data });
        else succeeds(() => this.backOut());
      },
    );
    isRegistered = true;
  }

  private get(options: number, size = FIRST_BUFFER): Received | undefined {
    const { mq } = this;
    const [md, data] = [new mq.MQMD(), Buffer.allocUnsafeSlow(size)];
    let received: Received | undefined;
    mq.GetSync(this.queue as Handle, md, this.getOptions(options), data, (failure, length) => {
      if (!failure) received = { descriptor: descriptorOf(md), data: data.subarray(0, length) };
      else if (failure.mqrc === mq.MQC.MQRC_TRUNCATED_MSG_FAILED) received = this.get(options, length);
      else if (failure.mqrc !== mq.MQC.MQRC_NO_MSG_AVAILABLE) throw failure;
    });
    return received;
  }
}

const KEPT = `Report MsgType Expiry Feedback Encoding CodedCharSetId Format Priority Persistence MsgId CorrelId
  BackoutCount ReplyToQ ReplyToQMgr`.split(/\s+/) as (keyof Descriptor)[];

const descriptorOf = (md: Descriptor): Descriptor =>
  Object.fromEntries(KEPT.map((name) => [name, md[name]])) as unknown as Descriptor;

function succeeds(verb: () => void): boolean {
  try {
    verb();
    return true;
  } catch {
    return false;
  }
}
