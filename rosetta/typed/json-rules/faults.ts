import type { ErrorObject } from 'ajv';
import { describe, type Fault, formatPath, invalid, type PathSegment } from '../../fault.js';

/** Their errors come after those of the subschemas that they tried, which are no errors of their own. */
const TRYING = new Set(['anyOf', 'oneOf', 'contains', 'propertyNames']);
const EXPLAINED_ATTEMPTS = 4;

/** ajv's errors as faults, in the order in which it found them. */
export function faultsFrom(errors: readonly ErrorObject[], json: unknown): Fault[] {
  const found: { pointer: string; fault: Fault }[] = [];
  for (const error of errors) {
    const { keyword, instancePath } = error;
    if (keyword === 'if' && found.length > 0) continue;
    const isAttempt = ({ pointer }: { pointer: string }): boolean => `${pointer}/`.startsWith(`${instancePath}/`);
    const attempts = TRYING.has(keyword) ? found.splice(found.findLastIndex((one) => !isAttempt(one)) + 1) : [];
    const path = pathOf(instancePath, json);
    const isExplained = keyword === 'anyOf' || (keyword === 'oneOf' && !error.params.passingSchemas);
    const reasons = attempts.slice(0, isExplained ? EXPLAINED_ATTEMPTS : 0).map(({ fault }) => {
      const inner = formatPath(fault.path.slice(path.length));
      return `${inner && `${inner}: `}${fault.reason.slice(0, 200)}`;
    });
    const fault = invalid(reasonFor(error) + (reasons.length > 0 ? ` (${reasons.join('; ')})` : ''));
    fault.segments.push(...[...path, ...propertyOf(error)].reverse());
    found.push({ pointer: instancePath, fault });
  }
  return found.map(({ fault }) => fault);
}

function pathOf(pointer: string, json: unknown): PathSegment[] {
  let value = json;
  return pointer
    .split('/')
    .slice(1)
    .map((token) => {
      const segment = Array.isArray(value) ? Number(token) : token.replaceAll('~1', '/').replaceAll('~0', '~');
      value = (value as Record<PathSegment, unknown> | undefined)?.[segment];
      return segment;
    });
}

function propertyOf({ params }: ErrorObject): string[] {
  const name = params.missingProperty ?? params.additionalProperty ?? params.propertyName;
  return name === undefined ? [] : [name];
}

function reasonFor({ keyword, params, message = '', schema, schemaPath, data }: ErrorObject): string {
  const found = `found ${describe(data)}`;
  switch (keyword) {
    case 'required':
      return 'is required';
    case 'dependentRequired':
      return `is required when ${params.property} is present`;
    case 'additionalProperties':
      return 'is not in the schema';
    case 'propertyNames':
      return 'is not a name that the schema allows';
    case 'false schema':
      if (schemaPath.endsWith('/unevaluatedProperties/false schema')) return 'is not in the schema';
      return `no value is allowed here, ${found}`;
    case 'not':
      return `expected a value that does not fit the schema under "not", ${found}`;
    case 'anyOf':
    case 'oneOf':
      if (!params.passingSchemas) return `fits no alternative of ${keyword}`;
      return `must fit only one alternative of oneOf, but fits ${params.passingSchemas.join(' and ')}`;
    case 'const':
      return `expected ${describe(schema)}, ${found}`;
    case 'enum':
      return `expected one of ${(schema as unknown[]).slice(0, 10).map(describe).join(', ')}, ${found}`;
    case 'multipleOf':
      return `expected a multiple of ${schema}, ${found}`;
    case 'format':
      return `expected a string in the format ${schema}, ${found}`;
    case 'uniqueItems':
      return 'the items must be unique';
    default:
      return `${message.replace('NOT', 'not')}${typeof data === 'object' && data !== null ? '' : `, ${found}`}`;
  }
}
