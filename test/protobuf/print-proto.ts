import { FINGERPRINT_NAME, ONEOF_NAME } from '../../rosetta/engines/protobuf/layout/names.js';
import { FINGERPRINT_NUMBER } from '../../rosetta/engines/protobuf/layout/numbers.js';

const KEYWORDS = { optional: 'optional ', nullable: 'optional ', repeated: 'repeated ' };

function printField({ name, number, label, type }) {
  const spelt = type.kind === 'message' ? `.${type.name}` : type.proto;
  return `${label === 'map' ? `map<string, ${spelt}>` : (KEYWORDS[label] ?? '') + spelt} ${name} = ${number};`;
}

export function printMessage(layout, { name, fields }) {
  const printed = fields.map(printField).join(' ');
  const parts = [fields[0]?.label === 'oneof' ? `oneof ${ONEOF_NAME} { ${printed} }` : printed];
  if (name === layout.root && layout.fingerprint !== undefined) {
    parts.push(`optional fixed32 ${FINGERPRINT_NAME} = ${FINGERPRINT_NUMBER};`);
  }
  return `message ${name} { ${parts.join(' ')} }`;
}

export const printProto = (layout) =>
  [
    'syntax = "proto3";',
    'import "google/protobuf/struct.proto";',
    'import "google/protobuf/timestamp.proto";',
    ...[...layout.messages.values()].map((message) => printMessage(layout, message)),
  ].join('\n');
