import { codecFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Model } from '../../rosetta/model/types.js';
import type { Generated } from '../../schemas/generate/generated.js';
import { DefinitionNames } from '../../schemas/generate/json-schema/index.js';
import type { Settings, Signature } from '../../transports/contract.js';
import { PROBLEM_TYPE } from '../../transports/errors.js';
import type { Destination } from '../../transports/queue/driver.js';
import { HEADER } from '../../transports/queue/headers.js';
import { destinationOf } from '../../transports/queue/settings.js';
import { isQueueTransport, type QueueTransport } from '../../transports/queue/transport.js';
import type { GroupPlan, Plan, ServicePlan } from '../services/plan.js';
import { signaturesOf } from '../services/signatures.js';
import { PayloadSchemas, PROBLEM_REFERENCE } from './payload-schemas.js';

type Section = Record<string, object>;

const reference = (...path: string[]): object => ({ $ref: `#/${path.join('/')}` });

/** An AsyncAPI 3.0 document for every service of a configuration that is on a queue or a topic. */
export function generateAsyncApi(plan: Plan, title: string): Generated {
  const document = new AsyncApiDocument();
  for (const group of plan.groups) {
    for (const service of group.services.filter(({ transport }) => isQueueTransport(transport))) {
      document.addService(plan.groups.length > 1 ? `${group.name}.${service.name}` : service.name, group, service);
    }
  }
  return { text: `${JSON.stringify(document.finish(title), undefined, 2)}\n`, omissions: document.payloads.omissions };
}

class AsyncApiDocument {
  readonly payloads = new PayloadSchemas();
  private readonly names = new DefinitionNames();
  private readonly servers: Section = {};
  private readonly channels: Section = {};
  private readonly operations: Section = {};

  addService(name: string, group: GroupPlan, service: ServicePlan): void {
    const server = this.key(`${name}.server`);
    this.servers[server] = serverOf(service);
    const { brokers, dispatcher } = service;
    if (brokers.length === 0)
      this.addChannel(name, server, 'send', service, dispatcher, [...signaturesOf(group, service).values()]);
    for (const broker of brokers) {
      this.addChannel(name, server, 'receive', service, broker, [
        ...signaturesOf(group, { ...service, brokers: [broker] }).values(),
      ]);
    }
  }

  finish(title: string): object {
    const { servers, channels, operations } = this;
    if (Object.keys(servers).length === 0)
      throw new RosettaError('config', 'the configuration has no service on a queue or a topic');
    return {
      asyncapi: '3.0.0',
      info: { title, version: '1' },
      servers,
      channels,
      operations,
      components: { schemas: this.payloads.schemas },
    };
  }

  private addChannel(
    name: string,
    server: string,
    action: 'send' | 'receive',
    service: ServicePlan,
    own: Settings,
    signatures: Signature[],
  ): void {
    const destination = destinationOf(service.connector, own, (service.transport as QueueTransport).defaultQueue);
    const servers = [reference('servers', server)];
    const [channel, replyChannel] = [this.key(name), this.key(`${name}.replies`)];
    const requests: Section = {};
    const replies: Section = { error: { name: 'error', contentType: PROBLEM_TYPE, payload: PROBLEM_REFERENCE } };
    const hasReplies = destination?.kind !== 'topic';
    this.channels[channel] = { address: addressOf(service, destination), servers, messages: requests };
    if (hasReplies)
      this.channels[replyChannel] = {
        address: null,
        description: "The address that a request's reply-to gives.",
        servers,
        messages: replies,
      };

    for (const { name: operation, input, output, description } of signatures) {
      const key = this.key(`${name}.${operation}`);
      requests[key] = { ...this.message(`${key}.input`, input, service), headers: headersOf(operation) };
      if (hasReplies) replies[key] = this.message(`${key}.output`, output, service);
      const answers = [key, 'error'].map((message) => reference('channels', replyChannel, 'messages', message));
      this.operations[key] = {
        action,
        description,
        channel: reference('channels', channel),
        messages: [reference('channels', channel, 'messages', key)],
        reply: hasReplies ? { channel: reference('channels', replyChannel), messages: answers } : undefined,
      };
    }
  }

  private message(name: string, model: Model | undefined, { format, options }: ServicePlan): object {
    const { contentType } = codecFor(format, model, options);
    const description =
      format === 'json' ? undefined : `The payload is given as JSON has it. A broker reads that as well as ${format}.`;
    return { name, contentType, description, payload: this.payloads.reference(name, model, options.plain) };
  }

  private key(name: string): string {
    return this.names.claim(name.replace(/[^\w-]+/g, '_'));
  }
}

function headersOf(operation: string): object {
  const properties = {
    [HEADER.operation]: { const: operation, description: "Without it, the broker's defaultOperation is meant." },
    [HEADER.id]: {
      type: 'string',
      description: "The same when a message is repeated. Without it, the broker's message id.",
    },
  };
  return { type: 'object', properties };
}

// The URL's credentials and query are left out.
function serverOf({ connector: { url: given }, transportName }: ServicePlan): object {
  const url = typeof given === 'string' && URL.canParse(given) ? new URL(given) : undefined;
  if (!url) return { host: 'localhost', protocol: transportName };
  return {
    host: url.host,
    protocol: url.protocol === 'tls:' ? transportName : url.protocol.slice(0, -1),
    pathname: url.pathname.length > 1 ? url.pathname : undefined,
  };
}

function addressOf({ transportName }: ServicePlan, destination: Destination | undefined): string | null {
  if (!destination) return null;
  const isVirtual =
    transportName === 'jms' && destination.kind === 'topic' && destination.settings.virtualTopic !== false;
  return isVirtual ? `VirtualTopic.${destination.name}` : destination.name;
}
