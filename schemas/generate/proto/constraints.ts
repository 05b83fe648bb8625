import { leavesOf } from '../../../rosetta/content/particles.js';
import {
  type FieldLayout,
  hasDefault,
  isHeldAsText,
  type MessageLayout,
  type ScalarLayout,
} from '../../../rosetta/engines/protobuf/layout/layout.js';
import { INTEGER_TYPES } from '../../../rosetta/engines/protobuf/wire/scalars.js';
import type { ProtoInteger } from '../../../rosetta/model/proto-notes.js';
import { resolve } from '../../../rosetta/model/resolve.js';
import type { Facets, Model, ResolvedType } from '../../../rosetta/model/types.js';
import { getOwn } from '../../../rosetta/objects.js';
import { compileContentRule } from '../../../rosetta/typed/content-rule.js';
import { hasDocumentRules } from '../../../rosetta/typed/xml-rules.js';
import type { Omission } from '../generated.js';
import { describeFacets } from '../typescript/scalars.js';

/** What a .proto file has no words for. */
const RULES = {
  required: 'that a field is required',
  member: 'that a oneof must have a member',
  text: 'that a string holds a number, a date or a name',
  enumeration: 'which values are allowed',
  facets: 'bounds, lengths and patterns',
  content: 'which elements may go together',
  document: 'keys, references and fixed values',
  keywords: 'the JSON Schema keywords that lie beyond the type model',
};

type Rule = keyof typeof RULES;

const LISTED_VALUES = 20;

/** Puts the rules that only our codecs enforce into words for comments, and counts them for one omission a kind. */
export class Constraints {
  private readonly places = new Map<Rule, Set<string>>();

  constructor(private readonly model: Model) {}

  ofMessage({ name, shape, source, fields }: MessageLayout): string | undefined {
    if (fields[0]?.label === 'oneof') return this.note('member', name, 'One field must be set.');
    if (shape !== 'record' || source.kind !== 'record') return undefined;
    const isFixed = source.fields.some(({ xml }) => xml?.role === 'attribute' && xml.fixed !== undefined);
    if (isFixed || leavesOf(source.content).some((leaf) => leaf.kind === 'element' && hasDocumentRules(leaf.element))) {
      this.note('document', name, '');
    }
    if (compileContentRule(source)) return this.note('content', name, 'The schema says which fields may go together.');
    return this.facets(source.facets, name);
  }

  ofField(field: FieldLayout, message: MessageLayout): (string | undefined)[] {
    const { name, label, type } = field;
    const path = `${message.name}.${name}`;
    const whole = resolve(this.model, field.source);
    const isRequired = field.gainedPresence || (label === 'required' && type.kind !== 'null' && !hasDefault(type));
    const isCollection = (label === 'repeated' || label === 'map') && 'facets' in whole;
    return [
      isRequired ? this.note('required', path, 'Required.') : undefined,
      type.kind === 'scalar' && isHeldAsText(type)
        ? this.note('text', path, `The text of a ${type.scalar}.`)
        : undefined,
      isCollection ? this.facets(whole.facets, path)?.replace('Checked', 'Checked as a whole') : undefined,
      label === 'map' && whole.kind === 'map' && !whole.protoKey
        ? this.facets(whole.key?.facets, path)?.replace(/^/, 'Keys: ')
        : undefined,
      type.kind === 'scalar' && !type.enum ? this.scalar(this.heldBy(field, whole), type, path) : undefined,
    ];
  }

  omissions(): Omission[] {
    const { xml, rules, name = 'the payload' } = this.model;
    if (rules) this.note('keywords', name, '');
    if (xml?.root && hasDocumentRules(xml.root)) this.note('document', name, '');
    return [...this.places].map(([rule, places]) => {
      const [path] = places;
      const others = places.size > 1 ? `, here and in ${places.size - 1} more place${places.size > 2 ? 's' : ''}` : '';
      return { path, reason: `a .proto file cannot say ${RULES[rule]}${others}` };
    });
  }

  private heldBy({ label }: FieldLayout, whole: ResolvedType): ResolvedType {
    if (label === 'repeated' && whole.kind === 'list') return resolve(this.model, whole.item);
    if (label === 'map' && whole.kind === 'map') return resolve(this.model, whole.value);
    return whole.kind === 'nullable' ? resolve(this.model, whole.type) : whole;
  }

  /** A union here is one of scalars that are written alike, most often of literals. */
  private scalar(type: ResolvedType, layout: ScalarLayout, path: string): string | undefined {
    if (type.kind === 'scalar') {
      if (type.lexical && type.scalar === 'string') this.note('text', path, '');
      return this.facets(beyondRange(type.facets, layout), path);
    }
    const members = type.kind === 'union' ? type.members.map((member) => resolve(this.model, member)) : [];
    const lists = members.map((member) => ('facets' in member ? member.facets?.enumeration : undefined));
    if (lists.every((list) => list !== undefined)) return this.facets({ enumeration: lists.flat() }, path);
    return this.note('facets', path, 'The schema restricts its values.');
  }

  private facets(facets: Facets | undefined, path: string): string | undefined {
    if (facets?.enumeration) {
      const shown = facets.enumeration.slice(0, LISTED_VALUES).map((text) => JSON.stringify(text));
      const more = facets.enumeration.length - shown.length;
      return this.note('enumeration', path, `One of ${shown.join(', ')}${more > 0 ? ` and ${more} more` : ''}.`);
    }
    const words = describeFacets(facets) ?? (facets?.uniqueItems ? 'Checked: no item twice.' : undefined);
    return words && this.note('facets', path, words);
  }

  private note(rule: Rule, path: string, words: string): string {
    this.places.set(rule, (this.places.get(rule) ?? new Set<string>()).add(path));
    return words;
  }
}

/** Without the bounds that the Protobuf type has anyway. */
function beyondRange(facets: Facets | undefined, { proto }: ScalarLayout): Facets | undefined {
  const range = getOwn(INTEGER_TYPES, proto as ProtoInteger);
  if (!facets || !range) return facets;
  const unless = (bound: string | undefined, own: bigint): string | undefined =>
    bound === `${own}` ? undefined : bound;
  return {
    ...facets,
    minInclusive: unless(facets.minInclusive, range.min),
    maxInclusive: unless(facets.maxInclusive, range.max),
  };
}
