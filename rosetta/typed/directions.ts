import { describe, expected, invalid, malformed, unsupported, within } from '../fault.js';
import type { Model } from '../model/types.js';
import { isPlainObject, type PlainObject, setOwn } from '../objects.js';
import type { Settings } from '../options.js';
import { compileSimple } from '../simple/compile.js';
import { Compiler } from './compiler.js';
import type { TreeMapping } from './contract.js';
import { MemberSearch } from './unions.js';
import { type Direction, type StepCompiler, Walk } from './walk.js';
import { uncounted } from './wire-depth.js';

function openValue(input: unknown): PlainObject {
  if (!isPlainObject(input)) throw expected('a plain object', input);
  return input;
}

const tagOf = (wire: unknown): unknown => (isPlainObject(wire) ? wire.$rt : undefined);

/** From a value to the same value, as decoding would give it. */
export function checking(model: Model): Direction {
  return {
    way: 'check',
    scalar: (type) => {
      const codec = compileSimple(model, type);
      return (input, walk) => codec.accept(input, walk.exact);
    },
    any: (input) => input,
    isNull: (input) => input === null,
    null: () => null,
    open: openValue,
    sealer: () => undefined,
    union: (type, compiler) => {
      const members = new MemberSearch(type, compiler);
      return (input, walk) => members.match(input, walk).output;
    },
  };
}

export function reading(model: Model, mapping: TreeMapping, { plain }: Settings): Direction {
  const { untyped } = mapping;
  const hasTag = (wire: unknown, tag: string): wire is PlainObject => !plain && tagOf(wire) === tag;
  return {
    way: 'read',
    scalar: (type) => mapping.scalar(type, compileSimple(model, type)).read,
    any: (input) => untyped.read(input),
    isNull: (input) => input === null || hasTag(input, 'null'),
    null: () => null,
    open: (input) => {
      if (!isPlainObject(input)) throw expected('an object', input);
      if (plain || input.$rt === undefined) return input;
      if (input.$rt !== 'entries') throw invalid(`expected an object, found a value tagged ${describe(input.$rt)}`);
      return objectFromEntries(input.v, mapping);
    },
    sealer: () => undefined,
    union: (type, compiler) => {
      const members = new MemberSearch(type, compiler);
      return (input, walk) => {
        if (!hasTag(input, 'member')) return members.match(input, walk).output;
        const [index, wire] = Array.isArray(input.v) && input.v.length === 2 ? input.v : [];
        if (!Number.isInteger(index)) throw malformed('a "member" tag must hold an index and a value');
        if (!type.members[index]) throw invalid(`the union has no member ${index}`);
        return members.run(index, wire, walk);
      };
    },
  };
}

function objectFromEntries(entries: unknown, { untyped }: TreeMapping): PlainObject {
  if (!Array.isArray(entries)) throw malformed('an "entries" tag must hold an array');
  const object: PlainObject = {};
  for (const entry of entries) {
    const key = Array.isArray(entry) && entry.length === 2 ? untyped.read(entry[0]) : undefined;
    if (typeof key !== 'string') throw malformed('an "entries" tag must hold pairs of a key and a value');
    if (Object.hasOwn(object, key)) throw within(malformed('the key is given twice'), key);
    setOwn(object, key, entry[1]);
  }
  return object;
}

export function writing(model: Model, mapping: TreeMapping, settings: Settings, reader: StepCompiler): Direction {
  const { untyped } = mapping;
  const isCarried = (key: string): boolean => mapping.isNativeKey(key) && (key !== '$rt' || settings.plain === true);
  const seal = (output: PlainObject, walk: Walk): unknown => {
    const lacking = Object.keys(output).find((key) => !isCarried(key));
    if (lacking === undefined) return output;
    if (settings.plain)
      throw within(unsupported('this format cannot carry the key, and `plain` rules out a tag'), lacking);
    return uncounted(
      { $rt: 'entries', v: Object.entries(output).map(([key, wire]) => [untyped.write(key), wire]) },
      walk,
    );
  };
  return {
    way: 'write',
    scalar: (type) => {
      const codec = compileSimple(model, type);
      const { write } = mapping.scalar(type, codec);
      return (input, walk) => uncounted(write(codec.accept(input)), walk);
    },
    any: (input, walk) => uncounted(untyped.write(input), walk),
    isNull: (input) => input === null,
    null: (walk) => uncounted(untyped.write(null), walk),
    open: openValue,
    sealer: (keys) => (keys?.every(isCarried) ? undefined : seal),
    union: (type, compiler) => {
      const accepting = new MemberSearch(type, compiler.checker);
      const writers = new MemberSearch(type, compiler);
      const readers = new MemberSearch(type, reader);
      const isClaimedEarlier = (wire: unknown, index: number): boolean => {
        const asRead = mapping.asRead ? mapping.asRead(wire) : wire;
        const trial = new Walk(settings, false);
        const earlier = readers.candidates(asRead, trial).filter((other) => other < index);
        return readers
          .worthTrying(earlier, asRead)
          .some((other) => 'index' in readers.attempt(other, asRead, trial, false));
      };
      return (input, walk) => {
        const candidates = accepting.candidates(input, walk);
        const index = candidates.length === 1 ? candidates[0] : accepting.match(input, walk).index;
        const wire = writers.run(index, input, walk);
        const holdsTag = !settings.plain && tagOf(wire) === 'member';
        if (!holdsTag && (index === 0 || !isClaimedEarlier(wire, index))) return wire;
        if (!settings.plain) return uncounted({ $rt: 'member', v: [index, wire] }, walk);
        throw unsupported(
          'in this format it would be read as an earlier member of the union, and `plain` rules out a tag',
        );
      };
    },
  };
}

const checkers = new WeakMap<object, Compiler>();

export function checkerOf(model: Model): Compiler {
  // The messages of a WSDL are models that differ only in their root.
  const key = model.xml ? model.types : model;
  let checker = checkers.get(key);
  if (!checker) {
    checker = new Compiler(model, checking(model));
    checkers.set(key, checker);
  }
  return checker;
}
