import { listAlternatives } from '../../../content/particles.js';
import { invalid } from '../../../fault.js';
import type { ChoiceType, DerivedType, UnionType } from '../../../model/types.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import { escapeName } from '../escapes.js';
import { TEXT_TYPE } from './collections.js';
import type { Binder, Content, Element } from './element.js';
import { distinctNames, memberNames } from './layout.js';

/** One of the forms that a value can take. */
interface Variant {
  readonly element: Element;
  /** The property that the element stands for, where it is not the whole value. */
  readonly property?: string;
  /** What the value's `$type` says, for a subtype. */
  readonly subtype?: string;
}

/** Exactly one child, whose name says which form the value has, so that nothing is guessed from the look of it. */
function bindVariants(variants: readonly Variant[], select: (value: unknown) => Variant): Content {
  const known = new Map(variants.map((variant) => [variant.element.name, variant]));
  const notOne = (found: string): unknown =>
    invalid(
      known.size > 0
        ? `expected one element, ${listAlternatives(known.keys())}, found ${found}`
        : 'no value is allowed here',
    );
  return {
    write(writer, value, depth) {
      const { element, property } = select(value);
      if (property === undefined) element.write(writer, value, depth + 1);
      else element.writeAt(property, writer, (value as PlainObject)[property], depth + 1);
    },
    read(reading) {
      let value: unknown;
      let count = 0;
      const faults = reading.children(known, (variant) => {
        if (count++ > 0) throw notOne('a second');
        value = valueFrom(variant, reading.value(variant.element, variant.property));
      });
      if (faults) throw faults;
      if (count === 0) throw notOne('none');
      return value;
    },
  };
}

function valueFrom({ property, subtype }: Variant, content: unknown): unknown {
  if (subtype !== undefined) return { $type: subtype, ...(content as PlainObject) };
  if (property === undefined) return content;
  const choice: PlainObject = {};
  setOwn(choice, property, content);
  return choice;
}

export function bindUnion(type: UnionType, binder: Binder): Content {
  const names = memberNames(binder.contract.model, type);
  const variants = type.members.map((member, index) => ({ element: binder.element(names[index], member) }));
  const memberOf = binder.contract.memberOf(type);
  return bindVariants(variants, (value) => variants[memberOf(value)]);
}

export function bindChoice({ options, text }: ChoiceType, binder: Binder): Content {
  const names = distinctNames([...options.map((option) => escapeName(option.name)), 'text']);
  const byProperty = new Map<string, Variant>(
    options.map(({ name, type }, index) => [name, { element: binder.element(names[index], type), property: name }]),
  );
  const textVariant = { element: binder.element(names[options.length], TEXT_TYPE) };
  return bindVariants([...byProperty.values(), ...(text ? [textVariant] : [])], (value) =>
    typeof value === 'string' ? textVariant : (byProperty.get(Object.keys(value as PlainObject)[0]) as Variant),
  );
}

export function bindDerived({ base, subtypes, abstract }: DerivedType, binder: Binder): Content {
  const byName = new Map<string, Variant>();
  for (const name of abstract ? subtypes : [base, ...subtypes]) {
    const element = binder.element(escapeName(name), { kind: 'ref', name });
    byName.set(name, { element, subtype: name === base ? undefined : name });
  }
  return bindVariants(
    [...byName.values()],
    (value) => byName.get((value as { $type?: string }).$type ?? base) as Variant,
  );
}
