import type { ScalarType } from '../../model/types.js';
import { BOOLEAN } from './boolean.js';
import { BASE64, HEX } from './bytes.js';
import { INSTANT } from './instant.js';
import { BIGINT, DECIMAL, DOUBLE, FLOAT, INT } from './numbers.js';
import type { Primitive } from './primitive.js';
import { QNAME } from './qname.js';
import { stringPrimitive } from './strings.js';
import { DURATION, temporalPrimitive } from './temporals.js';

export function primitiveOf(type: ScalarType): Primitive {
  switch (type.scalar) {
    case 'string':
      return stringPrimitive(type);
    case 'boolean':
      return BOOLEAN;
    case 'int':
      return INT;
    case 'bigint':
      return BIGINT;
    case 'float':
      return FLOAT;
    case 'double':
      return DOUBLE;
    case 'decimal':
      return DECIMAL;
    case 'bytes':
      return type.lexical === 'hex' ? HEX : BASE64;
    case 'instant':
      return INSTANT;
    case 'duration':
      return DURATION;
    case 'qname':
      return QNAME;
    default:
      return temporalPrimitive(type.scalar);
  }
}
