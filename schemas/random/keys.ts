import type { IdentityConstraint } from '../../rosetta/model/xml-notes.js';

/** The end of a path of local names, in which undefined is any name. */
type Ending = readonly (string | undefined)[];

interface KeyField {
  readonly endings: readonly Ending[];
  latest?: unknown;
}

/** Points key references at the key that was made last. It goes by local names alone, which is nearly always enough. */
export class Keys {
  readonly #keys = new Map<string, KeyField[]>();
  readonly #references = new Map<IdentityConstraint, KeyField[]>();

  watch(constraints: readonly IdentityConstraint[] = []): void {
    for (const constraint of constraints) {
      if (constraint.kind === 'keyref') this.#references.set(constraint, fieldsOf(constraint));
      else this.#keys.set(constraint.name, fieldsOf(constraint));
    }
  }

  /** The value for the element or attribute at this path: that of its key, or else a new one. */
  valueAt(path: readonly string[], make: () => unknown): unknown {
    const isHere = ({ endings }: KeyField): boolean => endings.some((ending) => endsWith(path, ending));
    let value: unknown;
    for (const [{ refer = '' }, fields] of this.#references) {
      value ??= this.#keys.get(refer)?.[fields.findIndex(isHere)]?.latest;
    }
    value ??= make();
    for (const fields of this.#keys.values()) for (const field of fields.filter(isHere)) field.latest = value;
    return value;
  }
}

function fieldsOf({ selector, fields }: IdentityConstraint): KeyField[] {
  return fields.map((paths) => ({
    endings: selector.flatMap(({ steps: outer }) =>
      paths.map(({ steps, attribute }) =>
        [...outer, ...steps, ...(attribute ? [attribute] : [])].map(({ name }) => name),
      ),
    ),
  }));
}

function endsWith(path: readonly string[], ending: Ending): boolean {
  return ending.every((name, index) => name === undefined || name === path[path.length - ending.length + index]);
}
