import { describeWildcard } from '../../rosetta/content/particles.js';
import { resolveName } from '../../rosetta/model/resolve.js';
import type { Model, TypeNode } from '../../rosetta/model/types.js';
import type { Particle } from '../../rosetta/model/xml-notes.js';
import { type Heights, isChildField } from './heights.js';

export function describeType(type: TypeNode): string {
  if (type.kind === 'ref') return `the type ${type.name}`;
  const facets = 'facets' in type && type.facets ? ` with the facets ${JSON.stringify(type.facets)}` : '';
  return `the ${type.kind === 'scalar' ? type.scalar : type.kind}${facets}`;
}

/** Finds the innermost reason why a type of infinite height has no value. */
export function obstacleIn(outermost: TypeNode, model: Model, heights: Heights): string {
  const entered = new Set<string>();

  function inType(type: TypeNode, owner: string): string {
    if (type.kind === 'ref') {
      if (entered.has(type.name)) return `${describeType(type)}, which always contains itself`;
      entered.add(type.name);
      return inType(resolveName(model, type.name), describeType(type));
    }
    const part = partsOf(type).find(([, each]) => !Number.isFinite(heights.ofType(each)));
    if (part) return inType(part[1], part[0] === undefined ? owner : `the field ${part[0]}`);
    return type.kind === 'record' && type.content ? inParticle(type.content, owner) : `${owner}, which allows none`;
  }

  function inParticle(particle: Particle, owner: string): string {
    if (particle.kind === 'element') return inType(particle.element.type, `the element <${particle.element.name}>`);
    if (particle.kind === 'wildcard') {
      return `${owner}, which needs ${describeWildcard(particle.wildcard)}, where the schema declares none that fits`;
    }
    const item = particle.items.find((each) => !Number.isFinite(heights.ofParticle(each)));
    return item ? inParticle(item, owner) : `${owner}, which has nothing to choose from`;
  }

  return inType(outermost, 'the payload');
}

/** The types that a value may need, each with the name of its field if it has one. */
function partsOf(type: TypeNode): [string | undefined, TypeNode][] {
  const unnamed = (types: readonly TypeNode[]): [undefined, TypeNode][] => types.map((each) => [undefined, each]);
  switch (type.kind) {
    case 'list':
      return unnamed([type.item]);
    case 'map':
      return unnamed([type.value]);
    case 'tuple':
      return unnamed(type.items);
    case 'union':
      return unnamed(type.members);
    case 'derived':
      return unnamed([...(type.abstract ? [] : [type.base]), ...type.subtypes].map((name) => ({ kind: 'ref', name })));
    case 'choice':
      return type.options.map((option) => [option.name, option.type]);
    case 'record':
      return type.fields.flatMap((field) => (field.optional || isChildField(field) ? [] : [[field.name, field.type]]));
    default:
      return [];
  }
}
