import { Fault, malformed, within } from '../../fault.js';
import { type PlainObject, setOwn } from '../../objects.js';
import { checkDepth, type Limits } from '../../options.js';
import { positionAt } from '../../text/position.js';
import { Cursor } from './cursor.js';
import { typedNumber, untypedNumber } from './numbers.js';

/** Slower than JSON.parse, but it sees the digits of each number and keys that repeat, and says where an error is. */
export function parseCarefully(text: string, limits: Limits, isTyped: boolean): unknown {
  const cursor = new Cursor(text);

  function value(depth: number): unknown {
    const first = cursor.peek();
    if (first === '"') return cursor.string();
    if (first === '[' || first === '{') {
      checkDepth(depth + 1, limits);
      return first === '[' ? array(depth + 1) : object(depth + 1);
    }
    const digits = cursor.number();
    if (digits) return isTyped ? typedNumber(digits) : untypedNumber(digits);
    if (cursor.take('true')) return true;
    if (cursor.take('false')) return false;
    if (cursor.take('null')) return null;
    throw cursor.unexpected('a value');
  }

  function array(depth: number): unknown[] {
    const items: unknown[] = [];
    cursor.members(']', () => {
      try {
        items.push(value(depth));
      } catch (error) {
        throw within(error, items.length);
      }
    });
    return items;
  }

  function object(depth: number): PlainObject {
    const fields: PlainObject = {};
    cursor.members('}', () => {
      const start = cursor.offset;
      const key = cursor.key();
      try {
        if (isTyped && Object.hasOwn(fields, key)) throw malformed('the key occurs twice').at(positionAt(text, start));
        setOwn(fields, key, value(depth));
      } catch (error) {
        throw within(error, key);
      }
    });
    return fields;
  }

  try {
    const tree = value(0);
    if (cursor.peek() !== '') throw cursor.unexpected('the end of the text');
    return tree;
  } catch (error) {
    if (error instanceof Fault) error.position ??= positionAt(text, cursor.offset);
    throw error;
  }
}
