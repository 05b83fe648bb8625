/** Who keeps a name that several want, best first. */
export const RANK = { element: 0, content: 1, attribute: 2, qualifiedAttribute: 3 } as const;

export interface NameClaim {
  /** What the field stands for, the same in a type and in those derived from it. */
  readonly id: string;
  readonly name: string;
  readonly rank: (typeof RANK)[keyof typeof RANK];
}

/**
 * Gives each claim a name of its own, by id. A field keeps the name that it has in the base type. Among the rest, those
 * who lose their name get `_attr` if they are attributes, and then `_2`, `_3` and so on.
 */
export function assignNames(
  claims: readonly NameClaim[],
  inherited?: ReadonlyMap<string, string>,
): Map<string, string> {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  const grant = (claim: NameClaim, name: string | undefined): boolean => {
    if (name === undefined || taken.has(name)) return false;
    taken.add(name);
    names.set(claim.id, name);
    return true;
  };

  const losers = claims
    .filter((claim) => !grant(claim, inherited?.get(claim.id)))
    .sort((left, right) => left.rank - right.rank)
    .filter((claim) => !grant(claim, claim.name));
  const nextNumbers = new Map<string, number>();
  for (const claim of losers) {
    const stem = claim.rank >= RANK.attribute ? `${claim.name}_attr` : claim.name;
    let number = nextNumbers.get(stem) ?? 1;
    while (!grant(claim, number === 1 ? stem : `${stem}_${number}`)) number++;
    nextNumbers.set(stem, number);
  }
  return names;
}
