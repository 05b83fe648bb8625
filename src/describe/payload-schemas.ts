import type { Model } from '../../rosetta/model/types.js';
import type { Omission } from '../../schemas/generate/generated.js';
import { DefinitionNames, describeJson } from '../../schemas/generate/json-schema/index.js';
import { STATUS_BY_CODE } from '../../transports/http/server/reply.js';

const SCHEMAS = '#/components/schemas/';

const PROBLEM = {
  type: 'object',
  required: ['code', 'detail', 'delivery'],
  properties: {
    code: { enum: Object.keys(STATUS_BY_CODE) },
    detail: { type: 'string' },
    path: { type: 'string', description: 'The field, such as `lines[2].price`.' },
    line: { type: 'integer' },
    column: { type: 'integer' },
    delivery: {
      enum: ['not_sent', 'unknown', 'queued', 'handled'],
      description: 'With `not_sent`, the operation did not run and the request may be repeated.',
    },
    data: { description: 'What the operation gave as the cause of its error.' },
  },
};

export const PROBLEM_REFERENCE = { $ref: `${SCHEMAS}Problem` };

/** The `components.schemas` of an OpenAPI or AsyncAPI document. A model is described once, however often it is used. */
export class PayloadSchemas {
  readonly omissions: Omission[] = [];
  private readonly names = new DefinitionNames();
  readonly schemas: Record<string, unknown> = { [this.names.claim('Problem')]: PROBLEM };
  private readonly described = { plain: new Map<Model, object>(), tagged: new Map<Model, object>() };

  reference(name: string, model: Model | undefined, plain: boolean | undefined): object {
    if (!model) return {};
    const known = this.described[plain ? 'plain' : 'tagged'];
    let reference = known.get(model);
    if (!reference) {
      const { schema, definitions, omissions } = describeJson(model, { refPrefix: SCHEMAS, names: this.names, plain });
      const key = this.names.claim(model.name ?? name);
      Object.assign(this.schemas, { [key]: schema }, definitions);
      this.omissions.push(...omissions.map(({ path, reason }) => ({ path: `${name}: ${path}`, reason })));
      reference = { $ref: SCHEMAS + key };
      known.set(model, reference);
    }
    return reference;
  }
}
