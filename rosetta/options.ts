import type { RecordOptions } from './engines/record/options.js';
import { overLimit } from './fault.js';
import { COUNT, checked, isObject, isStringMap, type OptionRule, ofType, oneOf } from './option-rules.js';

export interface Limits {
  /** The size of one encoded payload. Default 256 MiB. */
  maxBytes: number;
  /** How deeply values or elements may nest. Default 256. */
  maxDepth: number;
  /** The characters that a document's XML entities may expand to, in all. Default 1,000,000. */
  maxEntityExpansion: number;
}

/** Something in a payload that the schema does not know. */
export interface UnknownField {
  /** Where it stands, its own name included. */
  path: string;
  line?: number;
  column?: number;
  /** An XmlElement, an attribute's text, a property's value, or a Protobuf field's bytes. */
  value: unknown;
}

/** A change that the caller accepts, where `plain` or the `record` format would refuse the value. */
export type LossyMapping = 'milliseconds' | 'padding' | 'precision';

export interface CodecOptions extends RecordOptions {
  /** For peers that do not speak RosettaType: no tags are written or read, and what the format lacks is refused. */
  plain?: boolean;
  /** Without a schema, an object that is referred to twice comes back as one object. */
  references?: boolean;
  lossy?: readonly LossyMapping[];
  limits?: Partial<Limits>;
  /** Indents text formats. */
  pretty?: boolean;
  /** The encoding of text input, as a Content-Type header gives it. A byte-order mark goes before it. */
  charset?: string;
  /** Tolerant decoding: what the schema does not know is passed here and left out, where it would be an error. */
  onUnknown?: (field: UnknownField) => void;
  /** XML: preferred prefixes, from prefix to namespace. The empty prefix is the default namespace. */
  prefixes?: Readonly<Record<string, string>>;
  /** XML: the schema's location for the root's namespace, or locations by namespace. */
  schemaLocation?: string | Readonly<Record<string, string>>;
  /** XML-RPC: how null and 64-bit integers are written. Default `common`. Every dialect is read. */
  dialect?: 'common' | 'apache' | 'standard';
  /** XML-RPC: the offset, such as `+02:00`, of dates that have none. Default `Z`. */
  utcOffset?: string;
  /** SOAP: the version written. Default `1.1`. Both are read. */
  soapVersion?: '1.1' | '1.2';
}

/** Options that have been checked, with the limits filled in. */
export interface Settings extends Readonly<CodecOptions> {
  readonly limits: Limits;
  /** Decoding goes on after an invalid field, and the fault that it throws lists the others. */
  readonly allErrors: boolean;
}

const DEFAULT_LIMITS: Limits = { maxBytes: 256 * 2 ** 20, maxDepth: 256, maxEntityExpansion: 1_000_000 };

const isTextOrNumber = (value: unknown): boolean => typeof value === 'string' || typeof value === 'number';
const isMapOf = (value: unknown, test: (entry: unknown) => boolean): boolean =>
  isObject(value) && !Array.isArray(value) && Object.values(value).every(test);
const isBranchRule = (rule: unknown): boolean =>
  rule === true || typeof rule === 'string' || isMapOf(rule, (values) => [values].flat().every(isTextOrNumber));
const [LOSSY_NAMES, isLossyName] = oneOf('milliseconds', 'padding', 'precision');

const OPTION_RULES: Record<keyof CodecOptions, OptionRule> = {
  plain: ofType('boolean'),
  references: ofType('boolean'),
  lossy: [`a list that holds ${LOSSY_NAMES}`, (value) => Array.isArray(value) && value.every(isLossyName)],
  limits: ['an object', isObject],
  pretty: ofType('boolean'),
  charset: ofType('string'),
  onUnknown: ofType('function'),
  prefixes: ['an object from prefix to namespace', isStringMap],
  schemaLocation: ['a location, or locations by namespace', (value) => typeof value === 'string' || isStringMap(value)],
  dialect: oneOf('common', 'apache', 'standard'),
  utcOffset: ['Z or an offset such as +02:00', (value) => /^(Z|[+-](0\d|1[0-4]):[0-5]\d)$/.test(String(value))],
  soapVersion: oneOf('1.1', '1.2'),
  codePage: ['a CCSID or a name', isTextOrNumber],
  byteOrder: oneOf('big', 'little', 'mixed'),
  floatFormat: oneOf('hex', 'ieee'),
  redefines: ["an object from branch to true, a level 88 or fields' values", (value) => isMapOf(value, isBranchRule)],
  recordLength: oneOf('declared', 'longest', 'shortest'),
  padding: oneOf('spaces', 'low-values'),
  positiveSign: oneOf('C', 'F'),
  overpunch: ofType('boolean'),
};

const LIMIT_RULES = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, COUNT]));

export function settingsFrom(options: CodecOptions = {}): Settings {
  const given = checked(options, OPTION_RULES, 'option');
  const limits = { ...DEFAULT_LIMITS, ...checked(given.limits ?? {}, LIMIT_RULES, 'limit') };
  return { ...given, limits, allErrors: false };
}

export function checkDepth(depth: number, limits: Limits): void {
  if (depth > limits.maxDepth) throw overLimit(`nested more than ${limits.maxDepth} deep (limits.maxDepth)`);
}
