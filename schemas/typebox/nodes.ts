import type { Facets, ScalarType, TypeNode } from '../../rosetta/model/types.js';
import { compact } from './keywords.js';

export const NEVER: TypeNode = { kind: 'union', members: [] };

export const isNever = (type: TypeNode): boolean => type.kind === 'union' && type.members.length === 0;

export function withFacets<Node extends TypeNode>(type: Node, given: Facets): Node {
  const facets = compact(given);
  return Object.keys(facets).length > 0 ? { ...type, facets } : type;
}

/** The types that a union or a nullable type stands for, nested ones included. Any other type stands for itself. */
export function alternativesOf(type: TypeNode): readonly TypeNode[] {
  if (type.kind === 'union') return type.members.flatMap(alternativesOf);
  return type.kind === 'nullable' ? [...alternativesOf(type.type), { kind: 'null' }] : [type];
}

/** The plainest node for a union: null makes it nullable, and like literals become one enumeration. */
export function unionOf(types: readonly TypeNode[]): TypeNode {
  const alternatives = [...new Set(types.flatMap(alternativesOf))];
  const members = joinLiterals(alternatives.filter((type) => type.kind !== 'null'));
  const type: TypeNode = members.length === 1 ? members[0] : { kind: 'union', members };
  if (!alternatives.some((alternative) => alternative.kind === 'null')) return type;
  return members.length === 0 ? { kind: 'null' } : { kind: 'nullable', type };
}

type Literals = ScalarType & { readonly facets: { readonly enumeration: readonly string[] } };

function isLiterals(type: TypeNode): type is Literals {
  return type.kind === 'scalar' && !type.proto && Object.keys(type.facets ?? {}).join() === 'enumeration';
}

const familyOf = ({ scalar }: ScalarType): string => (scalar === 'int' ? 'double' : scalar);

function joinLiterals(types: readonly TypeNode[]): TypeNode[] {
  const literals = types.filter(isLiterals);
  return types.flatMap((type): TypeNode[] => {
    if (!isLiterals(type)) return [type];
    const isAlike = (other: ScalarType): boolean => familyOf(other) === familyOf(type);
    if (literals.find(isAlike) !== type) return [];
    const alike = literals.filter(isAlike);
    const scalar = alike.some((other) => other.scalar === 'double') ? 'double' : type.scalar;
    const enumeration = [...new Set(alike.flatMap((other) => other.facets.enumeration))];
    return [{ kind: 'scalar', scalar, facets: { enumeration } }];
  });
}
