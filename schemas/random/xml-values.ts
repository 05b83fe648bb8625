import { describeWildcard, isLeaf, maxOccurs, minOccurs } from '../../rosetta/content/particles.js';
import { isAnyType, isMixed } from '../../rosetta/engines/xml/vocabulary/vocabulary.js';
import { resolve, resolveName } from '../../rosetta/model/resolve.js';
import type { Field, RecordType, TypeNode } from '../../rosetta/model/types.js';
import type { ElementDeclaration, LeafParticle, Particle, ValueConstraint } from '../../rosetta/model/xml-notes.js';
import { type PlainObject, setOwn } from '../../rosetta/objects.js';
import { compileSimple } from '../../rosetta/simple/compile.js';
import { times } from './dice.js';
import type { Draft } from './draft.js';
import { declaredFor, isChildField } from './heights.js';
import { Keys } from './keys.js';
import { obstacleIn } from './obstacles.js';
import { anyContent, asGenericElement, openText, undeclaredAttributes, undeclaredElement } from './open-content.js';

interface Child {
  readonly leaf: LeafParticle;
  readonly value: unknown;
}

/** Makes the elements of a model from XSD by following their content models. */
export class XmlValues {
  readonly #keys = new Keys();

  constructor(
    private readonly draft: Draft,
    private readonly simpleValue: (type: TypeNode) => unknown,
  ) {}

  element(declaration: ElementDeclaration): unknown {
    const { model, dice, heights, isLean } = this.draft;
    const { nillable, fixed } = declaration;
    const type = resolve(model, declaration.type);
    const mayBeFull = !isLean && Number.isFinite(heights.ofType(type));
    const isNil = nillable === true && fixed === undefined && (!mayBeFull || dice.chance(0.25));
    if (!isNil && !Number.isFinite(heights.ofType(type)))
      return this.draft.gap(obstacleIn(declaration.type, model, heights));
    this.#keys.watch(declaration.identity);
    if (type.kind === 'record') return isNil ? this.#nil(type, {}) : this.record(type, declaration);
    if (type.kind === 'derived') {
      const names = type.abstract ? type.subtypes : [type.base, ...type.subtypes];
      const name = this.draft.choose(names, (each) => (isNil ? 0 : heights.ofName(each)));
      if (name === undefined) return this.draft.gap(`the type ${type.base}`);
      const record = resolveName(model, name) as RecordType;
      const tag = name === type.base ? {} : { $type: name };
      return isNil ? this.#nil(record, tag) : { ...tag, ...this.record(record, declaration) };
    }
    if (isNil) return null;
    return isAnyType(declaration.type) ? (fixed ?? anyContent(dice)) : this.#text(declaration.type, declaration);
  }

  record(type: RecordType, constraint: ValueConstraint = {}): PlainObject {
    const output = this.#attributes(type);
    const children = type.content && constraint.fixed === undefined ? this.#children(type.content) : [];
    for (const field of type.fields) {
      if (field.xml?.role === 'text') setOwn(output, field.name, this.#text(field.type, constraint));
      if (!isChildField(field)) continue;
      const own = children.filter(({ leaf }) => leaf.field === field.name);
      setOwn(output, field.name, this.#fieldValue(field, own, constraint));
    }
    return output;
  }

  #nil(type: RecordType, tag: PlainObject): PlainObject | null {
    const output = { ...tag, ...this.#attributes(type) };
    return Object.keys(output).length === 0 ? null : { ...output, $nil: true };
  }

  #attributes({ fields }: RecordType): PlainObject {
    const { draft } = this;
    const output: PlainObject = {};
    for (const { name, type, optional, xml } of fields) {
      if (xml?.role !== 'attribute' && xml?.role !== 'anyAttribute') continue;
      if (optional && !draft.wants(0)) continue;
      const value =
        xml.role === 'attribute'
          ? draft.inside(xml.name, () => this.#text(type, { fixed: xml.fixed }))
          : undeclaredAttributes(draft.dice, xml.wildcard);
      if (value !== undefined) setOwn(output, name, value);
    }
    return output;
  }

  #text(type: TypeNode, { fixed, default: fallback }: ValueConstraint): unknown {
    const codec = compileSimple(this.draft.model, type);
    return this.#keys.valueAt(this.draft.names, () => {
      if (fixed !== undefined) return codec.parse(fixed);
      const value = this.simpleValue(type);
      // An empty element stands for its default.
      return fallback && typeof value !== 'symbol' && codec.format(value) === '' ? codec.parse(fallback) : value;
    });
  }

  #children(particle: Particle): Child[] {
    const { draft } = this;
    const count = draft.count(draft.heights.ofOccurrence(particle), minOccurs(particle), maxOccurs(particle));
    return times(count, (): Child[] => {
      if (isLeaf(particle)) return [{ leaf: particle, value: this.#leaf(particle) }];
      if (particle.kind !== 'choice') return particle.items.flatMap((item) => this.#children(item));
      const item = draft.choose(particle.items, (each) => draft.heights.ofParticle(each));
      return item ? this.#children(item) : [];
    }).flat();
  }

  #leaf(leaf: LeafParticle): unknown {
    const { draft } = this;
    const inside = (element: ElementDeclaration): unknown => draft.inside(element.name, () => this.element(element));
    if (leaf.kind === 'element') return inside(leaf.element);
    const { wildcard } = leaf;
    if (wildcard.process !== 'strict') return draft.inside('*', () => undeclaredElement(draft.dice, wildcard));
    const element = draft.choose(declaredFor(draft.model, wildcard), ({ type }) => draft.heights.ofType(type));
    const generic = element && asGenericElement(draft.model, element, inside(element));
    return generic ?? draft.gap(`a strict wildcard for ${describeWildcard(wildcard)}`);
  }

  #fieldValue(field: Field, children: readonly Child[], { fixed, default: fallback }: ValueConstraint): unknown {
    const { model, dice } = this.draft;
    if (field.xml?.role === 'children') {
      return field.xml.repeated ? children.map(({ value }) => value) : children[0]?.value;
    }
    const items = children.map(({ leaf, value }) => ({ [leaf.option ?? '']: value }));
    if (!isMixed(model, field)) return items;
    if (items.length === 0 && (fixed ?? fallback)) return [fixed ?? fallback];
    const text = (): string[] => (fixed === undefined && dice.chance(0.5) ? [openText(dice)] : []);
    return [...text(), ...items.flatMap((item) => [item, ...text()])];
  }
}
