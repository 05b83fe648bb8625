import { Ajv2020 } from 'ajv/dist/2020.js';
import { generateJsonSchema } from '../../schemas/generate/json-schema/index.js';
import { modelOf } from '../../schemas/model-of.js';

export const FORMATS = ['json', 'msgpack', 'protobuf', 'xml', 'xmlrpc', 'soap'];

export const parsed = (bytes) => JSON.parse(Buffer.from(bytes).toString());

/** The generated schema, with what a partner's strictest ajv makes of it. */
export function generated(schema, options = {}) {
  const { text, omissions } = generateJsonSchema(modelOf(schema), options);
  const document = JSON.parse(text);
  const ajv = new Ajv2020({ strict: true, ownProperties: true, formats: { date: true }, code: { optimize: false } });
  return { document, omissions, accepts: ajv.compile(document) };
}

export function failureOf(action) {
  try {
    action();
  } catch (error) {
    if (error.name !== 'RosettaError') throw error;
    return error;
  }
}
