import type { Derivation, NamedType } from '../../../rosetta/model/xml-notes.js';
import { compact, groupBy } from '../collections.js';
import type { ComplexDefinition, TypeDefinition } from '../components/component.js';
import { allMembers } from '../components/derivation.js';

/** Which types derive from which, for xsi:type. */
export class Hierarchy {
  private readonly children: ReadonlyMap<TypeDefinition | undefined, TypeDefinition[]>;
  private readonly withNamedDescendants = new Set<TypeDefinition | undefined>();

  /** Each type comes after its base. */
  constructor(private readonly types: readonly TypeDefinition[]) {
    const relevant: TypeDefinition[] = [];
    for (const type of types.toReversed()) {
      if (!type.name && !this.withNamedDescendants.has(type)) continue;
      this.withNamedDescendants.add(type.base);
      relevant.push(type);
    }
    this.children = groupBy(relevant, (type) => type.base);
  }

  /** The named descendants that a document may put in the place of a type. */
  subtypesOf(base: ComplexDefinition, blocked: readonly Derivation[]): ComplexDefinition[] {
    const reached = new Set<TypeDefinition>([base]);
    for (const type of reached) {
      for (const child of this.children.get(type) ?? []) if (!blocked.includes(child.derivation)) reached.add(child);
    }
    reached.delete(base);
    return [...reached].filter(
      (type): type is ComplexDefinition => type.variety === 'complex' && !!type.name && !type.abstract,
    );
  }

  /** Whether xsi:type can name another type in the place of this simple one. */
  hasSimpleSubtypes(type: TypeDefinition): boolean {
    if (type.variety !== 'simple') return false;
    if (!type.name) return allMembers(type).some((member) => member.name);
    return type.members !== undefined || this.withNamedDescendants.has(type);
  }

  namedTypes(): [string, NamedType][] {
    return this.types.flatMap((type): [string, NamedType][] => {
      if (!type.name || type.key === undefined) return [];
      const members = allMembers(type).flatMap((member) => member.key ?? []);
      const abstract = type.variety === 'complex' && type.abstract;
      return [
        [
          type.key,
          compact({
            ...type.name,
            ...namedAncestor(type),
            abstract,
            members: members.length > 0 ? members : undefined,
          }),
        ],
      ];
    });
  }
}

function namedAncestor(type: TypeDefinition): Pick<NamedType, 'base' | 'derivation'> {
  let { base, derivation } = type;
  for (; base && !base.name; base = base.base) if (base.derivation === 'extension') derivation = 'extension';
  return base ? { base: base.key, derivation } : {};
}
