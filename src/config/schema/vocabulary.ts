export type JsonSchema = Readonly<Record<string, unknown>>;
export type Properties = Readonly<Record<string, object>>;

/** The parts of a configuration that are each checked alone, so that a mistake in one hides none in another. */
export const PARTS = ['group', 'operationGroup', 'operation', 'component', 'service', 'schemaFile', 'code'] as const;

export const part = (name: (typeof PARTS)[number]): JsonSchema => ({ $ref: `#/definitions/${name}` });

export const record = (properties: Properties, required: readonly string[] = []): JsonSchema => ({
  type: 'object',
  properties,
  ...(required.length > 0 && { required }),
  additionalProperties: false,
});

export const named = (value: JsonSchema, description?: string): JsonSchema => ({
  type: 'object',
  additionalProperties: value,
  description,
});

export const name = (description?: string): JsonSchema => ({ type: 'string', minLength: 1, description });

export const flag = (description?: string): JsonSchema => ({ type: 'boolean', description });

export const count = (minimum: number, description?: string): JsonSchema => ({ type: 'integer', minimum, description });

export const list = (items: JsonSchema, description?: string): JsonSchema => ({ type: 'array', items, description });

// A timer that is set for longer fires at once.
const LONGEST_TIMER = 2 ** 31 - 1;

export const milliseconds = (minimum: number, description: string): JsonSchema => ({
  type: 'number',
  minimum,
  maximum: LONGEST_TIMER,
  description: `${description}, in milliseconds.`,
});
