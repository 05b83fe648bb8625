import { isPlainObject } from '../../../rosetta/objects.js';
import type { Transport } from '../../../transports/contract.js';
import { BUILT_IN_TRANSPORTS } from '../../../transports/registry.js';
import { BUILT_IN_ATTRIBUTES } from './built-ins.js';
import { COMPONENT, CONFIGURATION, GROUP, MODULE_REFERENCE, OPERATION, OPERATION_KEYS, SCHEMA_FILE } from './common.js';
import { OPTIONS, SERVICE, SERVICE_KEYS, type ServiceSchemas, serviceSchemas } from './service.js';
import { type JsonSchema, list, name, named, type PARTS, type Properties, part } from './vocabulary.js';

const having = (key: string, schema: JsonSchema): JsonSchema => ({
  type: 'object',
  properties: { [key]: schema },
  required: [key],
});

const when = (condition: JsonSchema, then: JsonSchema): JsonSchema => ({ if: condition, then });

const partsOf = ({ connector, broker, dispatcher }: ServiceSchemas): Properties => ({
  connector,
  broker: { anyOf: [broker, list(broker)] },
  dispatcher,
});

/** What a transport adds to the common settings, which then need only be named. */
function ownParts(transport: Transport): Properties {
  const [all, common] = [serviceSchemas(transport), serviceSchemas(undefined)];
  const own = (role: keyof ServiceSchemas): JsonSchema => {
    const shared = Object.values(common[role].properties as Properties);
    const settings = Object.entries(all[role].properties as Properties);
    const properties = settings.map(([key, schema]) => [key, shared.includes(schema) || schema]);
    return { ...all[role], properties: Object.fromEntries(properties) };
  };
  return partsOf({ connector: own('connector'), broker: own('broker'), dispatcher: own('dispatcher') });
}

/** The schema of a file, for editors: the same pieces that `readPlan` checks with, for every built-in transport. */
export async function publishedSchema(): Promise<JsonSchema> {
  const byTransport: JsonSchema[] = [];
  for (const transport of Object.keys(BUILT_IN_TRANSPORTS).sort()) {
    const properties = ownParts((await BUILT_IN_TRANSPORTS[transport]()).default);
    byTransport.push(when(having('connector', having('transport', { const: transport })), { properties }));
  }
  const anyOperationKey = Object.fromEntries(Object.keys(OPERATION_KEYS).map((key) => [key, true]));
  const byBuiltIn = Object.entries(BUILT_IN_ATTRIBUTES).map(([use, { schema }]) =>
    when(having('use', { const: use }), {
      properties: { ...anyOperationKey, ...(schema.properties as Properties) },
      additionalProperties: false,
    }),
  );
  const definitions: Record<(typeof PARTS)[number], JsonSchema> = {
    group: GROUP,
    operationGroup: { anyOf: [MODULE_REFERENCE, named(part('operation'))] },
    operation: {
      ...OPERATION,
      properties: { ...OPERATION_KEYS, use: { ...OPERATION_KEYS.use, enum: Object.keys(BUILT_IN_ATTRIBUTES) } },
      allOf: byBuiltIn,
    },
    component: COMPONENT,
    service: {
      ...SERVICE,
      properties: { ...SERVICE_KEYS, ...partsOf(serviceSchemas(undefined)), options: OPTIONS },
      allOf: byTransport,
    },
    schemaFile: { anyOf: [name(), SCHEMA_FILE] },
    code: MODULE_REFERENCE,
  };
  const variable = { type: 'string', pattern: '\\$\\{.+\\}', description: 'Text with an environment variable.' };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'rosettatype configuration',
    ...(forFiles(CONFIGURATION) as JsonSchema),
    definitions: { ...(forFiles(definitions) as JsonSchema), variable },
  };
}

/** In a file, code is a reference to a module, and a variable can stand for any number, boolean or name. */
function forFiles(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(forFiles);
  if (!isPlainObject(schema)) return schema;
  const { description } = schema;
  if (schema.function === true) return { description, allOf: [part('code')] };
  const inner = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, forFiles(value)]));
  const isTyped = [schema.type].flat().some((type) => type === 'number' || type === 'integer' || type === 'boolean');
  if (!isTyped && !Array.isArray(schema.enum) && typeof schema.pattern !== 'string') return inner;
  return { description, anyOf: [{ ...inner, description: undefined }, { $ref: '#/definitions/variable' }] };
}
