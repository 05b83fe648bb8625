import { randomValues } from '../../schemas/random/index.js';

const scalar = (kind, more = {}) => ({ kind: 'scalar', scalar: kind, ...more });
const oneOf = (type, ...enumeration) => ({ ...type, facets: { enumeration } });

const LEAVES = [{ kind: 'null' }, scalar('boolean'), scalar('double'), oneOf(scalar('string'), '', 'é')];
/** Anything else would be rolled out into tags, which a peer sees as they are. */
const JSON_VALUE = {
  kind: 'union',
  members: [...LEAVES, { kind: 'list', item: LEAVES[2] }, { kind: 'map', key: LEAVES[3], value: LEAVES[0] }],
};

function narrowed(_, type) {
  if (type?.kind === 'any') return JSON_VALUE;
  if (type?.kind === 'map' && type.value === JSON_VALUE) return { ...type, key: LEAVES[3] };
  if (type?.proto === 'float') return oneOf(type, '0', '-0', '0.1', '-19.9', '3.4028235e38', '1e-45', 'NaN', '-INF');
  if (type?.protoForm?.form === 'duration') return oneOf(type, 'PT0S', '-PT0.000000001S', 'PT315576000000.5S');
  if (type?.protoForm?.form !== 'timestamp') return type;
  return oneOf(type, '0001-01-01T00:00:00Z', '1969-12-31T23:59:59.250Z', '9999-12-31T23:59:59.999999999Z');
}

/** Generated values of a model from a .proto file, among those that Protobuf carries as they are. */
export const protobufValues = (model, count) =>
  randomValues(JSON.parse(JSON.stringify(model), narrowed), { seed: 4, count });
