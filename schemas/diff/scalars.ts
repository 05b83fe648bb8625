import { listAlternatives } from '../../rosetta/content/particles.js';
import { Fault } from '../../rosetta/fault.js';
import type { ScalarType } from '../../rosetta/model/types.js';
import { compileSimple } from '../../rosetta/simple/compile.js';
import type { SimpleCodec } from '../../rosetta/simple/simple-codec.js';
import { Decimal } from '../../rosetta/values/index.js';
import { type Bound, boundsOf, implies, isInteger } from '../ranges.js';
import { ALL, isSame, mapBoth, NONE, paired, transition, type Versions, XML } from './changes.js';
import type { Comparison } from './comparison.js';
import { type Constrain, compareFacets, constrainAt } from './facets.js';

const codecOf = (type: ScalarType): SimpleCodec => compileSimple({ root: type, types: {} }, type);

export function compareScalars(comparison: Comparison, path: string, versions: Versions<ScalarType>): void {
  const kinds = mapBoth(versions, ({ scalar }) => scalar);
  if (!isSame(kinds) && !versions.every(isInteger)) {
    comparison.report(path, transition('type', kinds), ALL);
    return;
  }
  if (!isSame(kinds)) {
    // A bigint is written as a string there, which is not taken for a number.
    comparison.judge(path, transition('type', kinds), kinds, (writer) =>
      writer === 'bigint' ? ['json', 'xmlrpc'] : NONE,
    );
  }
  const constrain = scalarConstrain(comparison, path, versions);
  compareEnumerations(versions, constrain);
  compareBounds(versions, constrain);
  compareFacets(versions, constrain);
  const steps = mapBoth(versions, ({ facets }) => facets?.multipleOf);
  constrain(
    transition('multipleOf', steps),
    steps,
    (writer, reader) => reader === undefined || (writer !== undefined && isMultiple(writer, reader)),
  );
  compareText(comparison, path, versions, constrain);
}

/** Where a type lists its values, those are tried on the other, and no facet breaks what they all pass. */
function scalarConstrain(comparison: Comparison, path: string, types: Versions<ScalarType>): Constrain {
  const constrain = constrainAt(comparison, path);
  return (description, versions, fits, isUndecided) => {
    if (isSame(versions)) return;
    const sides = mapBoth(versions, (item, side) => ({ item, passes: allValuesPass(types[side], types[1 - side]) }));
    constrain(description, sides, (writer, reader) => writer.passes || fits(writer.item, reader.item), isUndecided);
  };
}

function allValuesPass(writer: ScalarType, reader: ScalarType): boolean {
  const texts = writer.facets?.enumeration;
  // Values of other kinds can be equal to a listed one and yet be spelt otherwise, as 1.0 and 1.00 are.
  if (!texts || !(writer.scalar === 'string' || isInteger(writer))) return false;
  const [from, to] = [codecOf(writer), codecOf(reader)];
  try {
    return texts.every((text) => String(to.parse(from.format(from.parse(text)))) === String(from.parse(text)));
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

function compareEnumerations(versions: Versions<ScalarType>, constrain: Constrain): void {
  const lists = mapBoth(versions, ({ facets }) => facets?.enumeration);
  const [old, now] = lists;
  if (!old || !now) {
    const texts = mapBoth(lists, (list) => list && listAlternatives(list));
    constrain(transition('the list of values', texts), texts, (_, reader) => reader === undefined);
    return;
  }
  const values = paired([old, now], (text) => text);
  for (const side of [0, 1]) {
    const own = values.filter(([, texts]) => texts[1 - side] === undefined).map(([text]) => JSON.stringify(text));
    const description = `${side === 0 ? 'no longer' : 'now'} allows ${listAlternatives(own)}`;
    if (own.length > 0) constrain(description, [side === 0, side === 1], (_, readerHas) => readerHas);
  }
}

function compareBounds(versions: Versions<ScalarType>, constrain: Constrain): void {
  const show = (bounds: Bound[]): string | undefined =>
    bounds.map(({ text, isExclusive }) => (isExclusive ? `${text} (exclusive)` : text)).join(' and ') || undefined;
  for (const side of ['min', 'max'] as const) {
    const bounds = mapBoth(versions, (type) => boundsOf(type, side));
    constrain(transition(`${side}imum`, mapBoth(bounds, show)), bounds, (writer, reader) =>
      reader.every((wide) => writer.some((narrow) => implies(versions[0], side, narrow, wide))),
    );
  }
}

function isMultiple(text: string, stepText: string): boolean {
  const [number, step] = [text, stepText].map((one) => Decimal.fromNumberText(one) as Decimal);
  return (number.unscaled * 10n ** BigInt(step.scale)) % (step.unscaled * 10n ** BigInt(number.scale)) === 0n;
}

const WHITESPACE = ['preserve', 'replace', 'collapse'];
/** What is an identifier counts for the whole document, so neither direction is safe. */
const IDENTIFIERS: readonly unknown[] = ['ID', 'IDREF', 'ENTITY'];

function compareText(comparison: Comparison, path: string, versions: Versions<ScalarType>, constrain: Constrain): void {
  const rules = mapBoth(versions, ({ whitespace }) => whitespace ?? 'preserve');
  constrain(
    transition('white space', rules),
    rules,
    (writer, reader) => WHITESPACE.indexOf(writer) >= WHITESPACE.indexOf(reader),
  );
  const forms = mapBoth(versions, ({ lexical, scalar }) => lexical ?? (scalar === 'bytes' ? 'base64' : undefined));
  if (isSame(forms)) return;
  const description = transition('lexical form', forms);
  if (forms.includes('hex'))
    comparison.report(
      path,
      description,
      versions.some(({ facets }) => facets?.patterns || facets?.enumeration) ? ALL : XML,
    );
  else if (forms.some((form) => IDENTIFIERS.includes(form))) comparison.report(path, description, ALL);
  else constrain(description, forms, (_, reader) => reader === undefined);
}
