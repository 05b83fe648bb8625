import { resolve } from '../../rosetta/model/resolve.js';
import type { Model, ScalarKind, TypeNode } from '../../rosetta/model/types.js';
import type { Signature } from '../contract.js';
import { parameterTuple } from './parameters.js';

/** What introspection says of something that has no one type. */
const UNDEFINED = 'undef';

const SCALAR_NAMES: Partial<Record<ScalarKind, string>> = {
  boolean: 'boolean',
  int: 'int',
  bigint: 'i8',
  float: 'double',
  double: 'double',
  bytes: 'base64',
  instant: 'dateTime.iso8601',
};

function typeName(model: Model, node: TypeNode): string {
  const type = resolve(model, node);
  switch (type.kind) {
    case 'scalar':
      return SCALAR_NAMES[type.scalar] ?? 'string';
    case 'nullable':
      return typeName(model, type.type);
    case 'null':
      return 'nil';
    case 'list':
    case 'tuple':
      return 'array';
    case 'any':
    case 'union':
      return UNDEFINED;
    default:
      return 'struct';
  }
}

/** The answer of system.methodSignature: one signature, as the result's type and then the parameters'. */
export function signatureList({ input, output }: Signature): string[][] | string {
  if (!input) return UNDEFINED;
  const parameters = parameterTuple(input)?.items ?? [input.root];
  return [[output ? typeName(output, output.root) : UNDEFINED, ...parameters.map((type) => typeName(input, type))]];
}

export interface SystemMethod {
  readonly help: string;
  readonly types: readonly string[];
}

export const SYSTEM_METHODS = new Map<string, SystemMethod>([
  ['system.listMethods', { help: 'Lists the methods.', types: ['array'] }],
  ['system.methodHelp', { help: "Gives a method's description.", types: ['string', 'string'] }],
  [
    'system.methodSignature',
    { help: "Gives the types of a method's result and parameters.", types: ['array', 'string'] },
  ],
  ['system.multicall', { help: 'Makes several calls, one after another.', types: ['array', 'array'] }],
]);
