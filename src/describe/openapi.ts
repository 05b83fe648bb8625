import { codecFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Model } from '../../rosetta/model/types.js';
import type { Generated } from '../../schemas/generate/generated.js';
import { DefinitionNames } from '../../schemas/generate/json-schema/index.js';
import type { Signature } from '../../transports/contract.js';
import { PROBLEM_TYPE } from '../../transports/errors.js';
import { ID_HEADER, TIMEOUT_HEADER } from '../../transports/http/headers.js';
import type { ConnectorSettings, ServerSettings } from '../../transports/http/settings.js';
import { basePathOf, parseHttpUrl } from '../../transports/http/url.js';
import type { Plan, ServicePlan } from '../services/plan.js';
import { signaturesOf } from '../services/signatures.js';
import { PayloadSchemas, PROBLEM_REFERENCE } from './payload-schemas.js';

const COMMON_FORMATS = ['json', 'msgpack', 'protobuf', 'xml'];

const ERRORS: Record<number, [name: string, description: string]> = {
  400: ['Malformed', 'The body is not well-formed.'],
  401: ['Unauthenticated', 'The credentials are missing or wrong.'],
  403: ['Denied', 'The caller may not do this.'],
  404: ['NotFound', 'There is no such operation, or it did not find what was asked for.'],
  408: ['TooSlow', 'The request did not arrive in time, and may be repeated.'],
  413: ['Limit', 'The body is too large, or nested too deeply.'],
  415: ['Unsupported', 'The content type or encoding is not supported.'],
  422: ['Invalid', 'The input is not valid. `path` names the field.'],
  500: ['Fault', 'The operation failed.'],
  503: ['Unavailable', 'The service has stopped.'],
  504: ['Timeout', 'The time was up before the operation could start.'],
};

const header = (name: string, description: string, schema: object): object => ({
  name,
  in: 'header',
  description,
  schema,
});

const PARAMETERS = {
  MessageId: header(ID_HEADER, 'Keep it the same when you repeat a call.', {
    type: 'string',
    pattern: '^[!-~]{1,200}$',
  }),
  Timeout: header(TIMEOUT_HEADER, 'How many milliseconds you will wait.', { type: 'integer', minimum: 0 }),
  Prefer: header('Prefer', 'Asks for 202 in place of the result.', { type: 'string', enum: ['respond-async'] }),
};

const RESPONSES = Object.fromEntries(
  Object.values(ERRORS).map(([name, description]) => [
    name,
    { description, content: { [PROBLEM_TYPE]: { schema: PROBLEM_REFERENCE } } },
  ]),
);

interface Route {
  readonly signature: Signature;
  readonly post: object;
  readonly origins: Set<string>;
}

/** An OpenAPI 3.1 document for every `http` service of a configuration. */
export function generateOpenApi(plan: Plan, title: string): Generated {
  const document = new OpenApiDocument();
  for (const group of plan.groups) {
    for (const service of group.services.filter(({ transportName }) => transportName === 'http')) {
      const tag = plan.groups.length > 1 ? `${group.name}.${service.name}` : service.name;
      for (const signature of signaturesOf(group, service).values()) document.add(tag, service, signature);
    }
  }
  return { text: `${JSON.stringify(document.finish(title), undefined, 2)}\n`, omissions: document.payloads.omissions };
}

class OpenApiDocument {
  readonly payloads = new PayloadSchemas();
  private readonly routes = new Map<string, Route>();
  private readonly operationIds = new DefinitionNames();
  private hasClientCertificates = false;

  add(tag: string, service: ServicePlan, signature: Signature): void {
    const { url: given } = service.connector as ConnectorSettings;
    const url = given === undefined ? undefined : parseHttpUrl(given);
    const path = `${url ? basePathOf(url) : ''}/${encodeURIComponent(signature.name)}`;
    const name = `${tag}.${signature.name}`;
    const route = this.routes.get(path) ?? {
      signature,
      post: this.post(tag, name, service, signature),
      origins: new Set(),
    };
    this.routes.set(path, route);
    if (route.signature.input === signature.input && route.signature.output === signature.output) {
      route.origins.add(url?.origin ?? '/');
    } else
      this.payloads.omissions.push({ path: name, reason: `left out, as OpenAPI allows only one operation at ${path}` });
  }

  finish(title: string): object {
    if (this.routes.size === 0)
      throw new RosettaError('config', 'the configuration has no http service with operations');
    const everywhere = new Set([...this.routes.values()].flatMap(({ origins }) => [...origins]));
    const paths = [...this.routes].map(([path, { post, origins }]) => [
      path,
      { servers: origins.size < everywhere.size ? [...origins].map(serverAt) : undefined, post },
    ]);
    const securitySchemes = this.hasClientCertificates ? { clientCertificate: { type: 'mutualTLS' } } : undefined;
    return {
      openapi: '3.1.0',
      info: { title, version: '1' },
      servers: [...everywhere].map(serverAt),
      paths: Object.fromEntries(paths),
      components: { schemas: this.payloads.schemas, parameters: PARAMETERS, responses: RESPONSES, securitySchemes },
    };
  }

  private post(tag: string, name: string, service: ServicePlan, signature: Signature): object {
    const { input, output, description, idempotent } = signature;
    const needsCertificate = service.brokers.some((broker) => (broker as ServerSettings).tls?.ca !== undefined);
    this.hasClientCertificates ||= needsCertificate;
    const errors = Object.entries(ERRORS).map(([status, [error]]) => [
      status,
      { $ref: `#/components/responses/${error}` },
    ]);
    return {
      operationId: this.operationIds.claim(name),
      tags: [tag],
      description,
      'x-idempotent': idempotent || undefined,
      security: needsCertificate ? [{ clientCertificate: [] }] : undefined,
      parameters: Object.keys(PARAMETERS).map((parameter) => ({ $ref: `#/components/parameters/${parameter}` })),
      requestBody: { required: input !== undefined, content: this.content(`${name}.input`, input, service) },
      responses: {
        200: {
          description: 'The result, in the content type of the request.',
          content: this.content(`${name}.output`, output, service),
        },
        202: { description: 'The input is valid, and the operation will run.' },
        204: { description: 'The result is empty.' },
        ...Object.fromEntries(errors),
      },
    };
  }

  /** Only JSON has a schema here: the other formats write the same values in ways that JSON Schema does not describe. */
  private content(name: string, model: Model | undefined, { format, options }: ServicePlan): object {
    const entries = [...new Set([format, ...COMMON_FORMATS])].flatMap((each) => {
      const mediaType = mediaTypeOf(each, model, options);
      const schema = each === 'json' ? this.payloads.reference(name, model, options.plain) : undefined;
      return mediaType === undefined ? [] : [[mediaType, { schema }]];
    });
    return Object.fromEntries(entries);
  }
}

/** Undefined for a format that cannot carry the schema. */
function mediaTypeOf(...codec: Parameters<typeof codecFor>): string | undefined {
  try {
    return codecFor(...codec).contentType.split(';')[0];
  } catch (error) {
    if (error instanceof RosettaError) return undefined;
    throw error;
  }
}

function serverAt(origin: string): object {
  if (!origin.endsWith(':0')) return { url: origin };
  const port = { default: '0', description: 'Chosen when the service starts.' };
  return { url: origin.replace(/0$/, '{port}'), variables: { port } };
}
