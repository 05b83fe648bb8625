import { listAlternatives } from '../content/particles.js';
import { noteSteps } from '../expansion.js';
import { describe, type Fault, gather, invalid, within } from '../fault.js';
import { resolve, resolveName } from '../model/resolve.js';
import type { ChoiceType, DerivedType, Field, RecordType } from '../model/types.js';
import { getOwn, type PlainObject, setOwn } from '../objects.js';
import { checkDepth } from '../options.js';
import { isEnumerable } from '../rollout/own-properties.js';
import { defaultOf, oneofCheck } from './proto-rules.js';
import { sizeCheck } from './sizes.js';
import type { Step, StepCompiler, Walk } from './walk.js';
import { compileRecordRules, isNil } from './xml-rules.js';

interface Slot {
  readonly field: Field;
  step: Step | undefined;
}

const slotsOf = (fields: readonly Field[]): Map<string, Slot> =>
  new Map(fields.map((field) => [field.name, { field, step: undefined }]));

function runSlot(slot: Slot, input: unknown, walk: Walk, compiler: StepCompiler): unknown {
  slot.step ??= compiler.step(slot.field.type);
  return slot.step(input, walk);
}

// Thousands of unknown keys can each meet the same thousands of fields.
const listedNames = new WeakMap<readonly Field[], string>();

function namesOf(fields: readonly Field[]): string {
  const names = listedNames.get(fields) ?? listAlternatives(fields.map((field) => field.name));
  listedNames.set(fields, names);
  return names;
}

const notAField = (fields: readonly Field[]): Fault => invalid(`is not in the schema; expected ${namesOf(fields)}`);

const emptyOf = (field: Field, { model }: StepCompiler): object =>
  resolve(model, field.type).kind === 'map' ? {} : [];

/** Gives the output for a field that is left out, and is then empty or has its default. It takes no input. */
export function absentStep(field: Field, compiler: StepCompiler): Step {
  const step = compiler.step(field.type);
  if (field.emptyWhenAbsent) return (_, walk) => step(emptyOf(field, compiler), walk);
  return (_, walk) => {
    const value = defaultOf(compiler.model, field);
    return compiler.direction.way === 'write' ? step(value, walk) : value;
  };
}

/** A record in a `derived` position has a `$type` among its properties. Its output keeps that only for a subtype. */
interface Tagging {
  readonly subtype: string | undefined;
}

export function compileRecord(type: RecordType, compiler: StepCompiler, tagging?: Tagging): Step {
  const { direction } = compiler;
  const slots = slotsOf(type.fields);
  const mandatory = type.fields.filter((field) => !field.optional);
  const rest: Slot | undefined = type.rest && { field: { name: '', type: type.rest, optional: true }, step: undefined };
  const checkSize = sizeCheck(type.facets, 'properties');
  const checkOneofs = oneofCheck(type);
  const checkRules = compileRecordRules(type, compiler.model);
  const seal = direction.sealer(rest ? undefined : [...slots.keys()]);
  const subtype = tagging?.subtype;

  function fillAbsent(source: PlainObject, output: PlainObject, walk: Walk, found?: Fault): Fault | undefined {
    let faults = found;
    for (const field of mandatory) {
      if (isEnumerable(source, field.name) && source[field.name] !== undefined) continue;
      const isExcused = isNil(type, source) && field.xml?.role !== 'attribute';
      try {
        if (field.emptyWhenAbsent && isExcused) setOwn(output, field.name, emptyOf(field, compiler));
        else if (field.emptyWhenAbsent || field.defaultWhenAbsent !== undefined) {
          setOwn(output, field.name, absentStep(field, compiler)(undefined, walk));
        } else if (!isExcused) throw invalid('is required');
      } catch (error) {
        faults = gather(faults, within(error, field.name), walk.allErrors);
      }
    }
    return faults;
  }

  return (input, walk) => {
    const source = direction.open(input);
    const depth = walk.depth + 1;
    checkDepth(depth, walk.settings.limits);
    noteSteps(1);
    const output: PlainObject = subtype === undefined ? {} : { $type: subtype };
    let mandatoryCount = 0;
    let faults: Fault | undefined;
    for (const key of Object.keys(source)) {
      const item = source[key];
      if (item === undefined) continue;
      const slot = slots.get(key) ?? rest;
      walk.depth = depth;
      try {
        if (slot === undefined) {
          if (tagging && key === '$type') continue;
          if (!walk.unknown) throw notAField(type.fields);
          walk.unknown.add({ owner: output, segments: [key], value: direction.any(item, walk) });
          continue;
        }
        if (!slot.field.optional) mandatoryCount++;
        const isEmptyInNil =
          slot.field.emptyWhenAbsent && (item as unknown[] | null)?.length === 0 && isNil(type, source);
        setOwn(output, key, isEmptyInNil && Array.isArray(item) ? [] : runSlot(slot, item, walk, compiler));
      } catch (error) {
        faults = gather(faults, within(error, key), walk.allErrors);
      }
    }
    walk.depth = depth;
    if (mandatoryCount < mandatory.length) faults = fillAbsent(source, output, walk, faults);
    walk.depth = depth - 1;
    if (faults) throw faults;
    checkSize?.(Object.keys(output).length);
    checkOneofs?.(output);
    checkRules?.(direction.way === 'write' ? source : output, walk);
    return seal ? seal(output, walk) : output;
  };
}

export function compileDerived(type: DerivedType, compiler: StepCompiler): Step {
  const allowed = new Set(type.abstract ? type.subtypes : [type.base, ...type.subtypes]);
  const steps = new Map<string, Step>();
  return (input, walk) => {
    const given = getOwn(compiler.direction.open(input), '$type');
    const name = given === undefined ? type.base : given;
    if (typeof name !== 'string' || !allowed.has(name)) {
      const found = given === undefined ? `none, and ${type.base} is abstract` : describe(given);
      throw within(invalid(`expected ${listAlternatives(allowed)}, found ${found}`), '$type');
    }
    let step = steps.get(name);
    if (!step) {
      const record = resolveName(compiler.model, name) as RecordType;
      step = compileRecord(record, compiler, { subtype: name === type.base ? undefined : name });
      steps.set(name, step);
    }
    return step(input, walk);
  };
}

const TEXT = { kind: 'scalar', scalar: 'string' } as const;

export function compileChoice(type: ChoiceType, compiler: StepCompiler): Step {
  const { direction } = compiler;
  const slots = slotsOf(type.options);
  const text = type.text && compiler.step(TEXT);
  const seal = direction.sealer([...slots.keys()]);
  return (input, walk) => {
    if (text && (typeof input !== 'object' || input === null)) return text(input, walk);
    const source = direction.open(input);
    const keys = Object.keys(source).filter((key) => source[key] !== undefined);
    if (keys.length !== 1) {
      const found = keys.length === 0 ? 'none' : keys.slice(0, 5).join(' and ');
      throw invalid(`expected one property, ${namesOf(type.options)}, found ${found}`);
    }
    const [key] = keys;
    const output: PlainObject = {};
    try {
      const slot = slots.get(key);
      if (!slot) throw notAField(type.options);
      checkDepth(++walk.depth, walk.settings.limits);
      setOwn(output, key, runSlot(slot, source[key], walk, compiler));
      walk.depth--;
    } catch (error) {
      throw within(error, key);
    }
    return seal ? seal(output, walk) : output;
  };
}
