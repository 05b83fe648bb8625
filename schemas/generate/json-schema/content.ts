import { isLeaf, leavesOf, maxOccurs, minOccurs } from '../../../rosetta/content/particles.js';
import type { Field, RecordType } from '../../../rosetta/model/types.js';
import type { GroupParticle, Particle } from '../../../rosetta/model/xml-notes.js';
import type { Keywords } from '../../json-schema/keywords.js';
import { alwaysHas } from '../typescript/choices.js';
import { allOf, anyOf, defined, type Omit } from './compose.js';

const fieldsIn = (particle: Particle): string[] => [...new Set(leavesOf(particle).map((leaf) => leaf.field))];

const saysNothing = (schema: Keywords): boolean => Object.keys(schema).length === 0;

/** Which properties of a record from XSD may go together, beyond what each field says of itself. */
export function contentSchema({ content, fields }: RecordType, omit: Omit): Keywords {
  if (!content) return {};
  // Text alone can fill an ordered field, so nothing demands that it be empty.
  const ordered = fields.filter(({ xml }) => xml?.role === 'ordered').map(({ name }) => name);
  return new Presence(new Map(fields.map((field) => [field.name, field])), omit).of(content, new Set(ordered), true);
}

class Presence {
  constructor(
    private readonly fields: ReadonlyMap<string, Field>,
    private readonly omit: Omit,
  ) {}

  /** `shared` are the fields that something else may fill. `isSure` when the particle's parents are all required. */
  of(particle: Particle, shared: ReadonlySet<string>, isSure: boolean): Keywords {
    const names = fieldsIn(particle);
    const isRequired = minOccurs(particle) > 0;
    if (isLeaf(particle) || maxOccurs(particle) > 1 || names.length === 1) {
      const isExact = isLeaf(particle) ? !shared.has(particle.field) : isFree(particle);
      if (!isExact) this.omit(`the order and number of the items in ${names.join(', ')}`);
      const least = isLeaf(particle) ? minOccurs(particle) : 1;
      const needed = names.filter((name) => alwaysHas(particle, name));
      return allOf(
        needed.filter((name) => !isSure || this.field(name).optional).map((name) => this.present(name, least)),
      );
    }
    const filled =
      particle.kind === 'choice'
        ? this.choice(particle, shared)
        : this.sequence(particle, shared, isSure && isRequired);
    if (isRequired || saysNothing(filled)) return filled;
    return anyOf([filled, this.absent(names, shared)]);
  }

  private sequence({ items }: GroupParticle, shared: ReadonlySet<string>, isSure: boolean): Keywords {
    const names = items.flatMap(fieldsIn);
    const inner = new Set([...shared, ...names.filter((name, index) => names.indexOf(name) !== index)]);
    return allOf(items.map((item) => this.of(item, inner, isSure)));
  }

  private choice(group: GroupParticle, shared: ReadonlySet<string>): Keywords {
    const { items } = group;
    const names = fieldsIn(group);
    const isSimple = (item: Particle): boolean => isLeaf(item) && minOccurs(item) === 1 && !shared.has(item.field);
    if (items.length > 1 && items.length === names.length && items.every(isSimple)) {
      return { oneOf: names.map((name) => this.present(name, 1)) };
    }
    return anyOf(
      items.map((item) => {
        const own = fieldsIn(item);
        const others = names.filter((name) => !own.includes(name));
        return allOf([this.of(item, shared, false), this.absent(others, shared)]);
      }),
    );
  }

  private field(name: string): Field {
    return this.fields.get(name) as Field;
  }

  private isList(name: string): boolean {
    const { xml } = this.field(name);
    return xml?.role === 'ordered' || (xml?.role === 'children' && xml.repeated === true);
  }

  // Strict validators want a required property to be declared beside `required`.
  private present(name: string, minItems: number): Keywords {
    return { properties: { [name]: this.isList(name) ? { type: 'array', minItems } : true }, required: [name] };
  }

  private absent(names: readonly string[], shared: ReadonlySet<string>): Keywords {
    const empty: Keywords = { type: 'array', maxItems: 0 };
    const entries = names.filter((name) => !shared.has(name)).map((name) => [name, this.isList(name) && empty]);
    return defined({ properties: entries.length > 0 ? Object.fromEntries(entries) : undefined });
  }
}

/** Whether a group takes its elements in any order and number. */
function isFree(group: GroupParticle): boolean {
  const isPick = (particle: Particle): boolean =>
    minOccurs(particle) <= 1 &&
    (isLeaf(particle) || ((particle.kind === 'choice' || particle.items.length === 1) && particle.items.every(isPick)));
  return maxOccurs(group) === Infinity && isPick(group);
}
