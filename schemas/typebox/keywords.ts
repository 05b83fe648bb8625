import { RosettaError } from '../../rosetta/error.js';
import { describe, formatPath, type PathSegment } from '../../rosetta/fault.js';

// Registered symbols, so schemas from any copy of TypeBox have them and reading one needs no import of it.
export const KIND = Symbol.for('TypeBox.Kind');
export const TRANSFORM = Symbol.for('TypeBox.Transform');

/** Begins the kinds of the types that we add to TypeBox. The rest is a scalar kind of the model. */
export const OWN_KIND_PREFIX = 'RosettaType:';

export type SchemaObject = Readonly<Record<string | symbol, unknown>>;
export type SchemaPath = readonly PathSegment[];

export function isTypeBoxSchema(value: unknown): value is SchemaObject {
  return typeof value === 'object' && value !== null && typeof (value as SchemaObject)[KIND] === 'string';
}

export function schemaError(path: SchemaPath, reason: string): RosettaError {
  return new RosettaError('schema', reason, { path: formatPath(path) });
}

/** Keywords that say nothing about which values are valid. So do all that begin with `x-`. */
const ANNOTATIONS = new Set([
  ...['$schema', '$id', '$comment', '$defs', 'type', 'title', 'description', 'default', 'example', 'examples'],
  ...['readOnly', 'writeOnly', 'deprecated', 'contentEncoding', 'contentMediaType', 'discriminator', 'errorMessage'],
  'protoField',
]);

/** Hands out one schema's keywords and remembers which were asked for, so that none is ignored. */
export class Keywords {
  private readonly taken = new Set<string>();

  constructor(
    private readonly schema: SchemaObject,
    readonly path: SchemaPath,
  ) {}

  take(name: string): unknown {
    this.taken.add(name);
    return this.schema[name];
  }

  count(name: string): number | undefined {
    return this.checked(
      name,
      'a whole number that is not negative',
      (value) => Number.isSafeInteger(value) && (value as number) >= 0,
    );
  }

  text(name: string): string | undefined {
    return this.checked(name, 'a string', (value) => typeof value === 'string');
  }

  flag(name: string): boolean | undefined {
    return this.checked(name, 'true or false', (value) => typeof value === 'boolean');
  }

  list(name: string): readonly unknown[] | undefined {
    return this.checked(name, 'an array', Array.isArray);
  }

  entries(name: string): [string, unknown][] {
    const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
    return Object.entries(this.checked<object>(name, 'an object', isObject) ?? {});
  }

  checked<Value>(name: string, expectation: string, test: (value: unknown) => boolean): Value | undefined {
    const value = this.take(name);
    if (value === undefined || test(value)) return value as Value | undefined;
    throw this.error(`expected ${expectation}, found ${describe(value)}`, name);
  }

  error(reason: string, ...below: PathSegment[]): RosettaError {
    return schemaError([...this.path, ...below], reason);
  }

  refuseOthers(): void {
    for (const [name, value] of Object.entries(this.schema)) {
      if (value === undefined || this.taken.has(name) || ANNOTATIONS.has(name) || name.startsWith('x-')) continue;
      throw this.error(`the keyword "${name}" cannot be enforced here; if it is only a note, begin its name with x-`);
    }
  }
}

/** Leaves out undefined properties, so that the model is the same after a trip through JSON. */
export function compact<Shape extends object>(shape: Shape): Shape {
  return Object.fromEntries(Object.entries(shape).filter(([, value]) => value !== undefined)) as Shape;
}
