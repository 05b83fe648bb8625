import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { descriptors, MQC } from './install.js';

// The queue manager behind stand-in.c. It follows IBM's manuals, and knows nothing of the code under test.

const NAME = 28;
const MANAGER = NAME + 48;
const MD = MANAGER + 48;
const FRAME = MD + MQC.MQMD_LENGTH_2;
export const MAX_MESSAGE = 4_194_304;
const DYNAMIC = {
  'SYSTEM.DEFAULT.MODEL.QUEUE': MQC.MQQDT_TEMPORARY_DYNAMIC,
  'SYSTEM.DURABLE.MODEL.QUEUE': MQC.MQQDT_PERMANENT_DYNAMIC,
};

const textIn = (bytes: Buffer) => bytes.toString('latin1').replace(/[ \0]+$/, '');
const refuse = (reason: number): never => {
  throw reason;
};

function frameOf({ reason = 0, object = 0, name = '', md = new descriptors.MQMD(), data = Buffer.alloc(0) } = {}) {
  const frame = Buffer.alloc(FRAME);
  for (const [index, value] of [data.length, object, 0, reason].entries()) frame.writeInt32LE(value, 8 + 4 * index);
  frame.write(name.padEnd(48), NAME);
  descriptors._copyMDtoBuf(md, frame.subarray(MD));
  return Buffer.concat([frame, data]);
}

function callIn(frame: Buffer) {
  const md = new descriptors.MQMD();
  descriptors._copyMDfromBuf(md, frame.subarray(MD, FRAME));
  const [object, options, , room] = [12, 16, 20, 24].map((offset) => frame.readInt32LE(offset));
  const [verb, name, manager] = [0, NAME, MANAGER].map((at) => textIn(frame.subarray(at, at + (at ? 48 : 8))));
  return { verb, object, options, room, name, manager, md, data: frame.subarray(FRAME) };
}

export class QueueManager {
  readonly name = 'QM1';
  readonly queues = new Map();
  readonly sessions = new Set<Session>();
  /** Every call, in order. */
  readonly calls = [];
  deadLetterQueue = '';
  faults = [];
  private count = 0;
  private readonly server = createServer((socket) => this.sessions.add(new Session(this, socket)));

  constructor(private readonly path: string) {}

  start() {
    return once(this.server.listen(this.path), 'listening');
  }

  async stop() {
    const closed = once(this.server.close(), 'close');
    for (const session of this.sessions) session.end();
    await closed;
    for (const queue of this.queues.values()) queue.messages = queue.messages.filter(({ md }) => md.Persistence);
  }

  /** `serve` takes each message in place of the queue; `base` makes an alias. */
  define(name: string, attributes = {}) {
    const queue = { name, type: MQC.MQQDT_PREDEFINED, threshold: 0, backoutQueue: '', messages: [], ...attributes };
    this.queues.set(name, queue);
    return queue;
  }

  /** The next such call fails with the reason, `after` doing its work if so asked. With 'hang' it is never answered. */
  inject(verb: string, reason: number | 'hang', { after = false, queue = undefined } = {}) {
    this.faults.push({ verb, reason, after, queue });
  }

  find(name: string) {
    const queue = this.queues.get(name) ?? refuse(MQC.MQRC_UNKNOWN_OBJECT_NAME);
    return queue.base ? this.find(queue.base) : queue;
  }

  accept(name: string, fields, data: Buffer) {
    const queue = this.find(name);
    const md = Object.assign(new descriptors.MQMD(), fields, { BackoutCount: 0 });
    if (data.length > MAX_MESSAGE) refuse(MQC.MQRC_MSG_TOO_BIG_FOR_Q);
    if (md.MsgType === MQC.MQMT_REQUEST && !md.ReplyToQ) refuse(MQC.MQRC_MISSING_REPLY_TO_Q);
    if (md.Persistence === MQC.MQPER_PERSISTENCE_AS_Q_DEF) md.Persistence = 0;
    if (md.Persistence && queue.type === MQC.MQQDT_TEMPORARY_DYNAMIC) refuse(MQC.MQRC_PERSISTENT_NOT_ALLOWED);
    if (!md.MsgId.some(Boolean)) md.MsgId = randomBytes(24);
    if (md.ReplyToQ) md.ReplyToQMgr ||= this.name;
    md.CodedCharSetId ||= 819;
    md.Priority = Math.max(md.Priority, 0);
    return { queue, md, data, order: this.count++, expiresAt: md.Expiry > 0 ? Date.now() + 100 * md.Expiry : Infinity };
  }

  store(message) {
    const { queue } = message;
    if (queue.serve) return queue.serve(message);
    queue.messages.splice(queue.messages.findLastIndex(({ order }) => order < message.order) + 1, 0, message);
    for (const session of this.sessions) session.wake();
  }

  /** For a reply or a report, which is lost if its queue has gone. */
  answer({ md }, fields, data = Buffer.alloc(0)) {
    const CorrelId = md.Report & MQC.MQRO_PASS_CORREL_ID ? md.CorrelId : md.MsgId;
    const descriptor = { MsgType: MQC.MQMT_REPLY, Persistence: md.Persistence, CorrelId, ...fields };
    if (this.queues.has(md.ReplyToQ)) this.store(this.accept(md.ReplyToQ, descriptor, data));
  }

  expire(queue) {
    while (queue.messages[0]?.expiresAt < Date.now()) {
      const message = queue.messages.shift();
      if (message.md.Report & MQC.MQRO_EXPIRATION)
        this.answer(message, { MsgType: MQC.MQMT_REPORT, Feedback: MQC.MQFB_EXPIRATION });
    }
  }
}

class Session {
  settings: Record<string, string>;
  readonly objects = [];
  gets = [];
  puts = [];
  waiting;
  private input = Buffer.alloc(0);

  constructor(
    private readonly manager: QueueManager,
    private readonly socket: Socket,
  ) {
    socket.on('error', () => {}).on('close', () => this.end());
    socket.on('data', (chunk) => {
      this.input = Buffer.concat([this.input, chunk]);
      while (this.input.length >= FRAME && this.input.length >= FRAME + this.input.readInt32LE(8)) {
        const frame = this.input.subarray(0, FRAME + this.input.readInt32LE(8));
        this.input = this.input.subarray(frame.length);
        const call = callIn(frame);
        manager.calls.push({ verb: call.verb, options: call.options, session: this, held: this.gets.length });
        this.perform(call);
      }
    });
  }

  end() {
    if (!this.manager.sessions.delete(this)) return;
    this.socket.destroy();
    this.BACK();
    for (const object of this.objects.keys()) this.CLOSE({ object, options: 0 });
  }

  wake() {
    const { waiting } = this;
    this.waiting = undefined;
    if (waiting) this.perform(waiting);
  }

  private perform(call) {
    const { faults } = this.manager;
    const index = faults.findIndex(({ verb, queue = call.name }) => verb === call.verb && queue === call.name);
    const [fault] = index < 0 ? [] : faults.splice(index, 1);
    if (fault?.reason === 'hang') return;
    try {
      const answer = fault && !fault.after ? {} : this[call.verb](call);
      if (fault?.reason === MQC.MQRC_BACKED_OUT) this.BACK();
      if (fault?.reason === MQC.MQRC_CONNECTION_BROKEN) this.end();
      else if (answer !== 'later') this.socket.write(frameOf({ ...answer, ...(fault && { reason: fault.reason }) }));
    } catch (reason) {
      if (typeof reason !== 'number') throw reason;
      this.socket.write(frameOf({ reason }));
    }
  }

  CONNX({ manager, data }) {
    const pairs = [...String(data).matchAll(/^(\w+)=(.*?) *$/gm)].map(([, name, value]) => [name, value]);
    this.settings = Object.fromEntries(pairs.filter(([, value]) => value));
    if (this.settings.connectionName?.includes('stand-in') === false) refuse(MQC.MQRC_HOST_NOT_AVAILABLE);
    if (manager && manager !== this.manager.name) refuse(MQC.MQRC_Q_MGR_NAME_ERROR);
  }

  DISC() {
    this.CMIT();
  }

  OPEN({ name, options, data }) {
    const { manager } = this;
    const type = DYNAMIC[name];
    const made =
      type && manager.define(textIn(data).replace('*', randomBytes(8).toString('hex').toUpperCase()), { type });
    const queue = made || (name && manager.find(name));
    const isInput = (flags) => flags & (MQC.MQOO_INPUT_SHARED | MQC.MQOO_INPUT_EXCLUSIVE);
    const isRival = (other) =>
      other?.queue === queue && isInput(other.options) && (options | other.options) & MQC.MQOO_INPUT_EXCLUSIVE;
    if (isInput(options) && [...manager.sessions].some(({ objects }) => objects.some(isRival)))
      refuse(MQC.MQRC_OBJECT_IN_USE);
    const object = this.objects.push({ queue, options, made, named: made || manager.queues.get(name), cursor: -1 }) - 1;
    return { object, name: made ? made.name : name };
  }

  CLOSE({ object, options }) {
    const { queue, made } = this.objects[object] ?? {};
    if (made?.type === MQC.MQQDT_TEMPORARY_DYNAMIC || options & MQC.MQCO_DELETE_PURGE)
      this.manager.queues.delete(queue.name);
    this.objects[object] = undefined;
  }

  INQ({ object, data }) {
    const { named } = this.objects[object];
    const { manager } = this;
    const attributes = !named
      ? { [MQC.MQCA_Q_MGR_NAME]: manager.name, [MQC.MQCA_DEAD_LETTER_Q_NAME]: manager.deadLetterQueue }
      : named.base
        ? { [MQC.MQCA_BASE_Q_NAME]: named.base }
        : {
            [MQC.MQIA_CURRENT_Q_DEPTH]: named.messages.length,
            [MQC.MQIA_DEFINITION_TYPE]: named.type,
            [MQC.MQIA_BACKOUT_THRESHOLD]: named.threshold,
            [MQC.MQCA_BACKOUT_REQ_Q_NAME]: named.backoutQueue,
          };
    const selectors = Array.from({ length: data.length / 4 }, (_, index) => data.readInt32LE(4 * index));
    const values = selectors.map((selector) => attributes[selector] ?? refuse(MQC.MQRC_SELECTOR_NOT_FOR_TYPE));
    const integers = Int32Array.from(values.filter((value) => typeof value === 'number'));
    const texts = values.filter((value) => typeof value === 'string').map((text) => Buffer.from(text.padEnd(48)));
    return { data: Buffer.concat([Buffer.from(integers.buffer), ...texts]) };
  }

  PUT1({ name, manager, options, md, data }) {
    if (manager && manager !== this.manager.name) refuse(MQC.MQRC_UNKNOWN_REMOTE_Q_MGR);
    const message = this.manager.accept(name, md, Buffer.from(data));
    if (options & MQC.MQPMO_SYNCPOINT) this.puts.push(message);
    else this.manager.store(message);
  }

  GET(call) {
    const { options, room } = call;
    const object = this.objects[call.object];
    const { queue } = object;
    this.manager.expire(queue);
    const isBrowsing = options & MQC.MQGMO_BROWSE_NEXT;
    const message = queue.messages.find(({ order }) =>
      options & MQC.MQGMO_MSG_UNDER_CURSOR ? order === object.cursor : !isBrowsing || order > object.cursor,
    );
    if (!message && options & MQC.MQGMO_WAIT) {
      this.waiting = call;
      return 'later';
    }
    const { md, data } = message ?? refuse(MQC.MQRC_NO_MSG_AVAILABLE);
    if (data.length > room) return { reason: MQC.MQRC_TRUNCATED_MSG_FAILED, md, data };
    if (isBrowsing) object.cursor = message.order;
    else queue.messages.splice(queue.messages.indexOf(message), 1);
    if (!isBrowsing && options & MQC.MQGMO_SYNCPOINT) this.gets.push(message);
    return { md, data };
  }

  /** Ends a waiting get, and has no answer of its own. */
  CANCEL() {
    if (this.waiting) this.socket.write(frameOf({ reason: MQC.MQRC_NO_MSG_AVAILABLE }));
    this.waiting = undefined;
    return 'later';
  }

  CMIT() {
    this.gets = [];
    for (const message of this.puts.splice(0)) this.manager.store(message);
  }

  BACK() {
    this.puts = [];
    for (const message of this.gets.splice(0)) {
      message.md.BackoutCount++;
      this.manager.store(message);
    }
  }
}
