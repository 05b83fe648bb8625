import { patternMatcher } from './patterns.js';

export type Subschema = boolean | Applicators;

/** The keywords that evaluate a property or an item, and those that apply another schema to the same value. */
export interface Applicators {
  readonly $ref?: string;
  readonly allOf?: readonly Subschema[];
  readonly anyOf?: readonly Subschema[];
  readonly oneOf?: readonly Subschema[];
  readonly if?: Subschema;
  readonly then?: Subschema;
  readonly else?: Subschema;
  readonly dependentSchemas?: Readonly<Record<string, Subschema>>;
  readonly properties?: object;
  readonly patternProperties?: object;
  readonly additionalProperties?: Subschema;
  readonly unevaluatedProperties?: Subschema;
  readonly prefixItems?: readonly Subschema[];
  readonly items?: Subschema;
  readonly contains?: Subschema;
  readonly unevaluatedItems?: Subschema;
}

export const DEFINITIONS = '#/$defs/';

type Test = (value: unknown) => boolean;

/**
 * Finds what `unevaluatedProperties` and `unevaluatedItems` apply to. ajv's own account counts branches that failed,
 * names that `Object.prototype` has, and every item once there is a `contains`.
 */
export class Evaluation {
  private readonly tests = new Map<Subschema, Test>();
  private readonly matchers = new Map<string, ReturnType<typeof patternMatcher>>();
  /** Without these, each level of a recursive schema would double the work. */
  private readonly verdicts = new Map<unknown, Map<Subschema, boolean>>();

  constructor(
    private readonly definitions: Readonly<Record<string, Subschema>>,
    private readonly compile: (schema: Applicators) => Test,
  ) {}

  /** Ends a payload, whose objects may be changed before they are seen again. */
  forget(): void {
    this.verdicts.clear();
  }

  unevaluatedProperties(schema: Applicators, object: object): string[] {
    const applied = [...this.applied(schema, object)];
    const takesAll = (one: Applicators): boolean =>
      one.additionalProperties !== undefined || (one !== schema && one.unevaluatedProperties !== undefined);
    if (applied.some(takesAll)) return [];
    return Object.keys(object).filter((name) => !applied.some((one) => this.names(one, name)));
  }

  unevaluatedItems(schema: Applicators, items: readonly unknown[]): string[] {
    const applied = [...this.applied(schema, items)];
    const takesAll = (one: Applicators): boolean =>
      one.items !== undefined || (one !== schema && one.unevaluatedItems !== undefined);
    if (applied.some(takesAll)) return [];
    const takes = ({ prefixItems = [], contains = false }: Applicators, index: number): boolean =>
      index < prefixItems.length || this.fits(contains, items[index]);
    return [...items.keys()].filter((index) => !applied.some((one) => takes(one, index))).map(String);
  }

  private names({ properties = {}, patternProperties = {} }: Applicators, name: string): boolean {
    const matches = (source: string): boolean =>
      remembered(this.matchers, source, () => patternMatcher(source)).test(name);
    return Object.hasOwn(properties, name) || Object.keys(patternProperties).some(matches);
  }

  /** A schema and those that hold with it. One that must hold is not tried, since its failure is reported anyway. */
  private applied(schema: Subschema | undefined, value: object, found = new Set<Applicators>()): Set<Applicators> {
    if (typeof schema !== 'object' || found.has(schema)) return found;
    found.add(schema);
    const { $ref, allOf = [], anyOf = [], oneOf = [], dependentSchemas = {} } = schema;
    const inner: (Subschema | undefined)[] = [...allOf, ...[...anyOf, ...oneOf].filter((one) => this.fits(one, value))];
    if ($ref !== undefined) inner.push(this.definitions[$ref.slice(DEFINITIONS.length)]);
    if (schema.if !== undefined)
      inner.push(...(this.fits(schema.if, value) ? [schema.if, schema.then] : [schema.else]));
    for (const [name, dependent] of Object.entries(dependentSchemas)) {
      if (!Array.isArray(value) && Object.hasOwn(value, name)) inner.push(dependent);
    }
    for (const one of inner) this.applied(one, value, found);
    return found;
  }

  private fits(schema: Subschema, value: unknown): boolean {
    if (typeof schema === 'boolean') return schema;
    const test = remembered(this.tests, schema, () => this.compile(schema));
    if (typeof value !== 'object') return test(value);
    const verdicts = remembered(this.verdicts, value, () => new Map<Subschema, boolean>());
    return remembered(verdicts, schema, () => test(value));
  }
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}
