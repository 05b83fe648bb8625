import { noteSteps } from '../expansion.js';
import { expected, type Fault, gather, invalid, within } from '../fault.js';
import type { ListType, MapType, TupleType } from '../model/types.js';
import { type PlainObject, setOwn } from '../objects.js';
import { checkDepth } from '../options.js';
import { compileSimple } from '../simple/compile.js';
import { sizeCheck } from './sizes.js';
import { checkUniqueItems } from './unique-items.js';
import type { Step, StepCompiler, Walk } from './walk.js';

export function compileList(type: ListType, compiler: StepCompiler): Step {
  const item = compiler.step(type.item);
  const checkSize = sizeCheck(type.facets, 'items');
  const list: Step = (input, walk) => {
    if (!Array.isArray(input)) throw expected('an array', input);
    checkSize?.(input.length);
    return convertItems(input, walk, item, undefined);
  };
  // Written items cannot be compared, so the direction that writes leaves uniqueness to a check of its own.
  if (!type.facets?.uniqueItems) return list;
  if (compiler.direction.way === 'write') {
    const check = compiler.checker.step(type);
    return (input, walk) => list(check(input, walk), walk);
  }
  return (input, walk) => {
    const items = list(input, walk) as unknown[];
    checkUniqueItems(items);
    return items;
  };
}

export function compileTuple(type: TupleType, compiler: StepCompiler): Step {
  const items = type.items.map((item) => compiler.step(item));
  return (input, walk) => {
    if (!Array.isArray(input)) throw expected('an array', input);
    if (input.length !== items.length) throw invalid(`expected ${items.length} items, found ${input.length}`);
    return convertItems(input, walk, undefined, items);
  };
}

function convertItems(input: unknown[], walk: Walk, every: Step | undefined, each: Step[] | undefined): unknown[] {
  const depth = walk.depth + 1;
  checkDepth(depth, walk.settings.limits);
  noteSteps(input.length);
  const output: unknown[] = [];
  let faults: Fault | undefined;
  for (let index = 0; index < input.length; index++) {
    walk.depth = depth;
    // A hole would arrive as undefined, and an array can have billions.
    if (input[index] === undefined && !(index in input)) {
      throw gather(faults, within(invalid('is a hole in the array'), index), walk.allErrors);
    }
    try {
      output.push((every ?? (each as Step[])[index])(input[index], walk));
    } catch (error) {
      faults = gather(faults, within(error, index), walk.allErrors);
    }
  }
  walk.depth = depth - 1;
  if (faults) throw faults;
  return output;
}

export function compileMap(type: MapType, compiler: StepCompiler): Step {
  const { direction } = compiler;
  const keyCodec = type.key && compileSimple(compiler.model, type.key);
  const value = compiler.step(type.value);
  const checkSize = sizeCheck(type.facets, 'properties');
  const seal = direction.sealer();
  return (input, walk) => {
    const source = direction.open(input);
    const keys = Object.keys(source);
    checkSize?.(keys.length);
    noteSteps(keys.length);
    const depth = walk.depth + 1;
    checkDepth(depth, walk.settings.limits);
    const output: PlainObject = {};
    let faults: Fault | undefined;
    for (const key of keys) {
      walk.depth = depth;
      try {
        keyCodec?.accept(key, true);
        setOwn(output, key, value(source[key], walk));
      } catch (error) {
        faults = gather(faults, within(error, key), walk.allErrors);
      }
    }
    walk.depth = depth - 1;
    if (faults) throw faults;
    return seal ? seal(output, walk) : output;
  };
}
