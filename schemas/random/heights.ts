import { allowsNamespace, minOccurs } from '../../rosetta/content/particles.js';
import type { Field, Model, TypeNode } from '../../rosetta/model/types.js';
import type { ElementDeclaration, Particle, Wildcard } from '../../rosetta/model/xml-notes.js';

const ENDLESS = Number.POSITIVE_INFINITY;

const least = (heights: number[]): number => heights.reduce((one, other) => Math.min(one, other), ENDLESS);
const most = (heights: number[]): number => heights.reduce((one, other) => Math.max(one, other), 0);

export const isChildField = ({ xml }: Field): boolean => xml?.role === 'children' || xml?.role === 'ordered';

/**
 * How many named types lie inside each other in a type's shallowest value: infinite for a type that has no value.
 * Recursion ends if the lowest alternative is always taken.
 */
export class Heights {
  readonly #named = new Map<string, number>();

  constructor(private readonly model: Model) {
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const [name, type] of Object.entries(model.types)) {
        const height = this.ofType(type) + 1;
        if (height >= this.ofName(name)) continue;
        this.#named.set(name, height);
        hasChanged = true;
      }
    }
  }

  ofName(name: string): number {
    return this.#named.get(name) ?? ENDLESS;
  }

  ofType(type: TypeNode): number {
    const all = (types: readonly TypeNode[]): number[] => types.map((each) => this.ofType(each));
    switch (type.kind) {
      case 'ref':
        return this.ofName(type.name);
      case 'list':
        return type.facets?.minLength ? this.ofType(type.item) : 0;
      case 'map':
        return type.facets?.minLength ? this.ofType(type.value) : 0;
      case 'tuple':
        return most(all(type.items));
      case 'union':
        return least(all(type.members));
      case 'choice':
        return least(all(type.options.map((option) => option.type)));
      case 'derived':
        return least([...type.subtypes, ...(type.abstract ? [] : [type.base])].map((name) => this.ofName(name)));
      case 'record': {
        const required = type.fields.filter((field) => !field.optional && !isChildField(field));
        return most([...all(required.map((field) => field.type)), type.content ? this.ofParticle(type.content) : 0]);
      }
      default:
        return 0;
    }
  }

  ofParticle(particle: Particle): number {
    return minOccurs(particle) === 0 ? 0 : this.ofOccurrence(particle);
  }

  ofOccurrence(particle: Particle): number {
    if (particle.kind === 'element') return particle.element.nillable ? 0 : this.ofType(particle.element.type);
    if (particle.kind === 'wildcard') {
      const { wildcard } = particle;
      if (wildcard.process !== 'strict') return wildcard.except || wildcard.namespaces.length > 0 ? 0 : ENDLESS;
      return least(declaredFor(this.model, wildcard).map(({ type }) => this.ofType(type)));
    }
    return (particle.kind === 'choice' ? least : most)(particle.items.map((item) => this.ofParticle(item)));
  }
}

/** The global elements that a wildcard lets in. */
export function declaredFor(model: Model, wildcard: Wildcard): ElementDeclaration[] {
  return (model.xml?.elements ?? []).filter(
    (element) => !element.abstract && allowsNamespace(wildcard, element.namespace),
  );
}
