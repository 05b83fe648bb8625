import type { Ajv2020, CodeKeywordDefinition, KeywordCxt } from 'ajv/dist/2020.js';
import type { Applicators, Evaluation } from './evaluation.js';

export type AjvLibrary = typeof import('ajv/dist/2020.js');

/** Mends the places where ajv 8 would pass over an assertion, or crash. */
export function repair(ajv: Ajv2020, { _ }: AjvLibrary, evaluation: Evaluation): void {
  const runLast = (keyword: string, prepare?: (context: KeywordCxt) => void): void => {
    const definition = ajv.getKeyword(keyword) as CodeKeywordDefinition;
    const code: typeof definition.code = (context, type) => {
      prepare?.(context);
      definition.code(context, type);
    };
    ajv.removeKeyword(keyword).addKeyword({ ...definition, before: undefined, code });
  };

  // For an empty array, `contains` repeats its verdict on the array before.
  runLast('contains', (context) => {
    const { data, parentSchema } = context;
    context.setParams({ min: parentSchema.minContains ?? 1, max: parentSchema.maxContains });
    if (parentSchema.minContains !== 0) context.fail(_`${data}.length === 0`);
  });
  // Whatever follows `prefixItems` is skipped for an array that is shorter.
  runLast('prefixItems');

  const unevaluated = <Data>(
    keyword: string,
    type: 'object' | 'array',
    keysOf: (data: Data, schema: Applicators) => string[],
  ): void => {
    const code = (context: KeywordCxt): void => {
      const { gen, data, parentSchema, it } = context;
      const keys = gen.scopeValue('func', { ref: (value: Data) => keysOf(value, parentSchema as Applicators) });
      const isValid = gen.var('valid', true);
      gen.forOf('key', _`${keys}(${data})`, (key) => {
        context.subschema({ keyword, dataProp: key }, isValid);
        if (!it.allErrors) gen.if(_`!${isValid}`, () => gen.break());
      });
      context.ok(isValid);
    };
    ajv.removeKeyword(keyword).addKeyword({ keyword, type, code });
  };
  ajv.opts.unevaluated = false;
  unevaluated('unevaluatedProperties', 'object', (data: object, schema) =>
    evaluation.unevaluatedProperties(schema, data),
  );
  unevaluated('unevaluatedItems', 'array', (data: unknown[], schema) => evaluation.unevaluatedItems(schema, data));
}
