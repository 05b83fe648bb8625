import type { Ajv2020, CodeKeywordDefinition, KeywordCxt } from 'ajv/dist/2020.js';

export type AjvLibrary = typeof import('ajv/dist/2020.js');

/** Mends the places where ajv 8 would pass over an assertion, or crash. */
export function repair(ajv: Ajv2020, { _, Name }: AjvLibrary): void {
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
  runLast('unevaluatedItems');
  // The record of evaluated properties does not exist if the branch that makes it has failed.
  runLast('patternProperties', ({ gen, it: { props } }) => {
    if (props instanceof Name) gen.assign(props, _`${props} || {}`);
  });
  runLast('unevaluatedProperties');
}
