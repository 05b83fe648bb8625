import type { Derivation } from '../../../rosetta/model/xml-notes.js';
import type { SimpleDefinition, TypeDefinition } from './component.js';

/** The members of a union, those of nested unions included. */
export function allMembers(union: TypeDefinition): SimpleDefinition[] {
  const members = new Set(union.variety === 'simple' ? union.members : []);
  for (const member of members) for (const nested of member.members ?? []) members.add(nested);
  return [...members];
}

export interface Descent {
  /** How the steps from the ancestor down to the type derive. */
  readonly derivations: readonly Derivation[];
  /** What the types above it, up to the ancestor, block. */
  readonly blocked: readonly string[];
}

/** How a type descends from another, if it does. A member of a union counts as a restriction of it. */
export function descentOf(type: TypeDefinition, ancestor: TypeDefinition): Descent | undefined {
  const members = new Set<TypeDefinition>(allMembers(ancestor));
  const derivations = new Set<Derivation>();
  const blocked = new Set<string>();
  for (let step: TypeDefinition | undefined = type; step; step = step.base) {
    if (step !== type && step.variety === 'complex') for (const derivation of step.block) blocked.add(derivation);
    if (members.has(step)) derivations.add('restriction');
    if (step === ancestor || members.has(step)) return { derivations: [...derivations], blocked: [...blocked] };
    derivations.add(step.derivation);
  }
  return undefined;
}
