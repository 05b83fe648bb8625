import { resolveName } from '../../../rosetta/model/resolve.js';
import type { ChoiceType, Field, Model, RecordType, TypeNode, UnionType } from '../../../rosetta/model/types.js';
import { DEFINITIONS, DefinitionNames, type Keywords, type Subschema } from '../../json-schema/keywords.js';
import type { Omission } from '../generated.js';
import { allOf, anyOf, defined, tuple } from './compose.js';
import { mapSchema, recordSchema, type Site } from './objects.js';
import { omitFacets, scalarSchema } from './scalars.js';
import { taggedMembers, tagSchema } from './tags.js';

export interface DescribeOptions {
  /** What comes before a definition's name in `$ref`. Default `#/$defs/`. */
  refPrefix?: string;
  /** Pass the same one for several models whose definitions go into one document. */
  names?: DefinitionNames;
  /** Describes what a codec with this option writes, which has no tags. */
  plain?: boolean;
}

export interface Description {
  readonly schema: Keywords;
  /** What `$ref`s point to, by name, in the order in which they are first mentioned. */
  readonly definitions: Readonly<Record<string, Subschema>>;
  readonly omissions: readonly Omission[];
}

/** The JSON that our typed codec writes for a model, in JSON Schema 2020-12. */
export function describeJson(model: Model, options: DescribeOptions = {}): Description {
  return new Describer(model, options).describe();
}

const ROOT = '(root)';
const SHORT_SCHEMA = 160;

class Describer {
  private readonly refPrefix: string;
  private readonly names: DefinitionNames;
  private readonly references = new Map<string, Keywords>();
  private readonly definitions = new Map<string, () => Subschema>();
  private readonly omissions = new Map<string, Omission>();

  constructor(
    private readonly model: Model,
    private readonly options: DescribeOptions,
  ) {
    this.refPrefix = options.refPrefix ?? DEFINITIONS;
    this.names = options.names ?? new DefinitionNames();
  }

  describe(): Description {
    const { root, xml } = this.model;
    const site = this.site(ROOT);
    if (xml) site.omit('the rule that strings hold only characters that XML allows');
    for (const { kind, name } of xml?.root?.identity ?? []) site.omit(`the ${kind} constraint ${name}`);
    if (xml?.root?.fixed !== undefined) site.omit(`the fixed value ${xml.root.fixed}`);
    const schema = allOf([site.schema(root), this.rules()]);
    const definitions: Record<string, Subschema> = {};
    // The map grows while it is walked.
    for (const [name, make] of this.definitions) definitions[name] = make();
    return { schema, definitions, omissions: [...this.omissions.values()] };
  }

  /** What a JSON Schema said beyond the type model, as it said it. */
  private rules(): Keywords {
    const { rules } = this.model;
    if (!rules) return {};
    const follow = (reference: string): Keywords => {
      const name = reference.slice(DEFINITIONS.length);
      return this.reference(`rules ${name}`, `${name}.rules`, () =>
        JSON.parse(JSON.stringify(rules.$defs[name]), (key, value) => {
          const isReference = key === '$ref' && typeof value === 'string' && value.startsWith(DEFINITIONS);
          return isReference && value.slice(DEFINITIONS.length) in rules.$defs ? follow(value).$ref : value;
        }),
      );
    };
    return { allOf: [follow(rules.$ref)] };
  }

  private define(wanted: string, make: () => Subschema): Keywords {
    const name = this.names.claim(wanted);
    this.definitions.set(name, make);
    return { $ref: this.refPrefix + name };
  }

  private reference(identity: string, wanted: string, make: () => Subschema): Keywords {
    const reference = this.references.get(identity) ?? this.define(wanted, make);
    this.references.set(identity, reference);
    return reference;
  }

  private site(path: string): Site {
    const site: Site = {
      model: this.model,
      hasTags: !this.options.plain,
      omit: (what) => this.omissions.set(`${path} ${what}`, { path, reason: `JSON Schema leaves out ${what}` }),
      at: (name) => this.site(path === ROOT ? name : `${path}.${name}`),
      schema: (type) => ({ ...this.bare(type, site), ...(type.doc && { description: type.doc }) }),
      share: (schema) => (JSON.stringify(schema).length <= SHORT_SCHEMA ? schema : this.define(path, () => schema)),
    };
    return site;
  }

  private named(key: string): Keywords {
    return this.reference(`type ${key}`, key, () => this.site(key).schema(this.model.types[key]));
  }

  private bare(type: TypeNode, site: Site): Keywords {
    switch (type.kind) {
      case 'ref':
        return this.named(type.name);
      case 'scalar':
        if (type.lexical === 'ID') site.omit('that IDs are unique');
        if (type.lexical === 'IDREF') site.omit('that an IDREF names an ID');
        if (type.lexical === 'anyURI') site.omit('the syntax of a URI');
        return scalarSchema(type, site.omit);
      case 'null':
        return { type: 'null' };
      case 'any':
        return {};
      case 'nullable':
        return { anyOf: [site.schema(type.type), { type: 'null' }] };
      case 'list': {
        const { minLength: minItems, maxLength: maxItems, uniqueItems } = type.facets ?? {};
        omitFacets(type.facets, ['enumeration', 'patterns'], site.omit);
        return defined({ type: 'array', items: site.schema(type.item), minItems, maxItems, uniqueItems });
      }
      case 'tuple':
        return tuple(type.items.map(site.schema));
      case 'map':
        return mapSchema(type, site);
      case 'record':
        return recordSchema(type, site);
      case 'choice':
        return choiceSchema(type, site);
      case 'union':
        return unionSchema(type, site);
      case 'derived':
        return anyOf([
          ...(type.abstract ? [] : [this.named(type.base)]),
          ...type.subtypes.map((key) => this.subtype(key)),
        ]);
    }
  }

  private subtype(key: string): Keywords {
    return this.reference(`subtype ${key}`, `${key}.typed`, () => {
      const record = resolveName(this.model, key) as RecordType;
      const $type: Field = {
        name: '$type',
        type: { kind: 'scalar', scalar: 'string', facets: { enumeration: [key] } },
      };
      return this.site(key).schema({
        ...record,
        fields: [$type, ...record.fields.filter(({ name }) => name !== '$type')],
      });
    });
  }
}

function choiceSchema({ options, text }: ChoiceType, site: Site): Keywords {
  const fields = options.map((option) => ({ ...option, optional: true }));
  const object = recordSchema({ kind: 'record', fields, facets: { minLength: 1, maxLength: 1 } }, site);
  return text ? { anyOf: [{ type: 'string', minLength: site.model.xml ? 1 : 0 }, object] } : object;
}

function unionSchema(type: UnionType, site: Site): Keywords {
  omitFacets(type.facets, ['enumeration', 'patterns'], site.omit);
  const tagged = site.hasTags ? taggedMembers(site.model, type) : [];
  const members = type.members
    .map(site.schema)
    .map((schema, index) => (tagged.includes(index) ? site.share(schema) : schema));
  if (tagged.length === 0) return anyOf(members);
  const pairs = tagged.map((index) => tuple([{ const: index }, members[index]]));
  return { anyOf: [...members, tagSchema('member', anyOf(pairs))] };
}
