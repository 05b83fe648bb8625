import type { CodecOptions, Limits } from '../../../rosetta/options.js';
import type { OperationOverrides } from '../types.js';
import { count, flag, type JsonSchema, list, milliseconds, name, named, part, record } from './vocabulary.js';

const MODULE = {
  module: name('The path of a JavaScript or TypeScript file, or the name of a package.'),
  export: name('Which of its exports.'),
};

export const MODULE_REFERENCE = record(MODULE, ['module']);

export const SCHEMA_FILE = record(
  {
    file: { type: ['string', 'array'], items: name(), minItems: 1, description: 'One file, or several.' },
    root: name('The element, message, definition or export that is the payload.'),
    port: name('The port of a WSDL.'),
    catalog: { type: ['string', 'object'], additionalProperties: name(), description: 'Where imports are.' },
    includePaths: list(name(), 'Where the imports of a .proto file and the members of a COPY are.'),
    lock: { type: ['string', 'boolean'], description: 'The lock of Protobuf field numbers, or false.' },
  },
  ['file'],
);

export const OVERRIDES: Record<keyof OperationOverrides, JsonSchema> = {
  input: part('schemaFile'),
  output: part('schemaFile'),
  inputAs: { enum: ['value', 'xml'] },
  outputAs: { enum: ['value', 'xml'] },
  idempotent: flag('Running it twice does no harm, so a call whose fate is unknown may be repeated.'),
  description: { type: 'string' },
};

export const OPERATION_KEYS = {
  ...MODULE,
  use: { description: 'A built-in operation.' },
  ...OVERRIDES,
  attributes: { type: 'object', description: 'Attributes whose names are taken. Any other key is an attribute too.' },
};

export const OPERATION: JsonSchema = { type: 'object', properties: OPERATION_KEYS };

/** An operation without code takes no attributes, so any other key is a slip. */
export const OPERATION_WITHOUT_CODE = record({ ...OPERATION_KEYS, execute: {} });

export const COMPONENT = record({
  ...MODULE,
  use: { description: 'The component itself.' },
  properties: { type: 'object', description: 'Given to setters, or assigned. { ref: NAME } is another component.' },
});

const LIMITS: Record<keyof Limits, JsonSchema> = {
  maxBytes: { type: 'number', minimum: 0 },
  maxDepth: { type: 'number', minimum: 0 },
  maxEntityExpansion: { type: 'number', minimum: 0 },
};

export const CODEC_OPTIONS: Record<keyof CodecOptions, JsonSchema> = {
  plain: flag(),
  references: flag(),
  lossy: list({ enum: ['milliseconds', 'padding', 'precision'] }),
  limits: record(LIMITS),
  pretty: flag(),
  charset: name(),
  onUnknown: { function: true },
  prefixes: named({ type: 'string' }),
  schemaLocation: { type: ['string', 'object'], additionalProperties: { type: 'string' } },
  dialect: { enum: ['common', 'apache', 'standard'] },
  utcOffset: { type: 'string', pattern: '^(Z|[+-](0\\d|1[0-4]):[0-5]\\d)$' },
  soapVersion: { enum: ['1.1', '1.2'] },
  codePage: { type: ['string', 'integer'] },
  byteOrder: { enum: ['big', 'little', 'mixed'] },
  floatFormat: { enum: ['hex', 'ieee'] },
  redefines: named({ type: ['boolean', 'string', 'object'] }),
  recordLength: { enum: ['declared', 'longest', 'shortest'] },
  padding: { enum: ['spaces', 'low-values'] },
  positiveSign: { enum: ['C', 'F'] },
  overpunch: flag(),
};

export const BROKER_SETTINGS = {
  operationGroup: name('The operations that can be called.'),
  defaultOperation: name('Serves a foreign message that names no operation.'),
  contract: part('schemaFile'),
  concurrency: count(1, 'How many calls are served at once.'),
  timeout: milliseconds(1, 'How long an operation may take'),
  followChains: flag("Passes results on along the steps that an asynchronous chain's message carries."),
};

const DELIVERIES = 'not_sent unknown queued handled';
const CODES = 'malformed invalid unsupported limit schema config not_found denied unavailable timeout fault';

export const DISPATCHER_SETTINGS = {
  contract: part('schemaFile'),
  timeout: milliseconds(1, 'How long each try may take'),
  failoverList: list(name(), 'The services to try next, in order.'),
  failoverOn: list(
    { enum: `any ${DELIVERIES} ${CODES}`.split(' ') },
    'Further failures after which a call is repeated.',
  ),
  retries: count(0, 'Further tries on this service before failing over.'),
  retryDelay: milliseconds(0, 'The wait before the first retry, which then doubles'),
  circuitBreaker: {
    ...record({ threshold: count(1), cooldown: milliseconds(0, 'How long a failing service is passed by') }),
    type: ['object', 'boolean'],
  },
};

export const MAINTENANCE: JsonSchema = {
  ...record({ interval: milliseconds(1, 'The time between cycles'), service: name(), operation: name() }, ['interval']),
  dependencies: { service: ['operation'], operation: ['service'] },
};

const GROUP_KEYS = {
  operations: named(part('operationGroup'), 'By operation group, then by name.'),
  services: named(part('service')),
  components: named(part('component')),
  maintenance: MAINTENANCE,
  hooks: part('code'),
};

export const GROUP_KEY_NAMES = Object.keys(GROUP_KEYS);

export const GROUP = record(GROUP_KEYS);

export const CONFIGURATION: JsonSchema = {
  ...record({
    $schema: { type: 'string' },
    ...GROUP_KEYS,
    groups: named(part('group'), 'Independent groups that run side by side.'),
    elemenope: record(
      {
        file: name('An elemenope.xml, whose groups are added.'),
        classes: { type: ['string', 'object'], description: 'The modules of your classes, or a file that lists them.' },
        groups: list(name(), 'The initialization groups to start.'),
      },
      ['file'],
    ),
    log: record({ level: { enum: ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] } }),
    logger: part('code'),
    health: record({ url: { type: 'string', pattern: '^http://' } }, ['url']),
    drainTimeout: milliseconds(0, 'How long stopping waits for calls under way'),
  }),
  // A place for YAML anchors.
  patternProperties: { '^x-': {} },
};
