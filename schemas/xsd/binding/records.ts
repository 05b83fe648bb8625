import type { ChoiceType, Field, RecordType, TypeNode } from '../../../rosetta/model/types.js';
import type { XmlRole } from '../../../rosetta/model/xml-notes.js';
import { compact, entryOf, known } from '../collections.js';
import type { Attribute, ComplexDefinition, Element, Term, TypeDefinition } from '../components/component.js';
import { groupTerm, leavesOf, ONCE } from '../components/terms.js';
import { typeNodeOf } from '../components/type-table.js';
import { nameKey } from '../syntax/schema-node.js';
import { ChildBinder, runClaim } from './children.js';
import type { Declarations } from './declarations.js';
import { assignNames, type NameClaim, RANK } from './field-names.js';
import { layOut } from './layout.js';
import { simplify } from './simplify.js';
import type { SubstitutionGroups } from './substitution.js';

/** A field that is waiting for its name. */
interface Draft extends NameClaim {
  readonly build: (name: string) => Field;
}

const STRING: TypeNode = { kind: 'scalar', scalar: 'string' };
const STRING_MAP: TypeNode = { kind: 'map', value: STRING };
const NIL_FIELD: Field = {
  name: '$nil',
  type: { kind: 'scalar', scalar: 'boolean' },
  optional: true,
  xml: { role: 'nil' },
};
const TYPES_FIELD: Field = { name: '$types', type: STRING_MAP, optional: true, xml: { role: 'types' } };

/** Turns complex types into records. It adds the choices of their ordered fields to `types`. */
export class Records {
  private readonly fieldNames = new Map<TypeDefinition | undefined, ReadonlyMap<string, string>>();
  /** From a choice, as JSON, to the reference that all its uses share. */
  private readonly choices = new Map<string, TypeNode>();

  constructor(
    private readonly declarations: Declarations,
    private readonly substitution: SubstitutionGroups,
    private readonly types: Map<string, TypeNode>,
  ) {}

  /** A type must come after its base. */
  recordOf(type: ComplexDefinition): RecordType {
    const term = type.content && this.substitution.expand(type.content);
    const content = term && simplify(term);
    const isTextAlone = type.mixed && content?.kind === 'sequence' && content.items.length === 0;
    const binder = this.binderFor(type.key);
    const drafts = [
      ...attributeDrafts(type),
      ...(type.text || isTextAlone ? [textDraft(type)] : term ? childDrafts(term, type.mixed === true, binder) : []),
    ];
    const names = assignNames(drafts, this.fieldNames.get(type.base));
    this.fieldNames.set(type, names);
    const fields = drafts.map((draft) => draft.build(known(names, draft.id)));
    if (this.declarations.needsNilField(type)) fields.push(NIL_FIELD);
    if (content && this.needsTypesField(content)) fields.push(TYPES_FIELD);
    const particle = content && !isTextAlone ? binder.particleOf(content) : undefined;
    return compact({ kind: 'record', fields, content: particle, doc: type.node?.doc });
  }

  /** The record of a document whose root is any one of these elements. */
  documentOf(elements: readonly Element[]): RecordType {
    const leaves = elements.map(({ node }): Term => ({ ...ONCE, kind: 'element', declaration: node, node }));
    const content = groupTerm('choice', leaves);
    const binder = this.binderFor('/');
    const drafts = childDrafts(content, false, binder);
    const names = assignNames(drafts);
    const fields = drafts.map((draft): Field => ({ ...draft.build(known(names, draft.id)), optional: true }));
    if (this.needsTypesField(content)) fields.push(TYPES_FIELD);
    return { kind: 'record', fields, content: binder.particleOf(content) };
  }

  private needsTypesField(content: Term): boolean {
    const { declarations } = this;
    return leavesOf(content).some(
      (leaf) => leaf.kind === 'element' && declarations.hierarchy.hasSimpleSubtypes(declarations.elementOf(leaf).type),
    );
  }

  private binderFor(owner: string): ChildBinder {
    const share = (choice: ChoiceType, field: string): TypeNode =>
      entryOf(this.choices, JSON.stringify(choice), () => {
        const name = `choice(${owner}, ${field})`;
        this.types.set(name, choice);
        return { kind: 'ref', name };
      });
    return new ChildBinder(this.declarations, share);
  }
}

function attributeDrafts({ attributes, anyAttribute: wildcard }: ComplexDefinition): Draft[] {
  const drafts = [...attributes.values()].map(attributeDraft);
  if (!wildcard) return drafts;
  const build = (name: string): Field => ({
    name,
    type: STRING_MAP,
    optional: true,
    xml: { role: 'anyAttribute', wildcard },
  });
  return [...drafts, { id: '@*', name: 'anyAttributes', rank: RANK.content, build }];
}

function attributeDraft(attribute: Attribute): Draft {
  const { namespace, name, fixed, required, doc } = attribute;
  const xml: XmlRole = compact({ role: 'attribute', namespace, name, default: attribute.default, fixed });
  return {
    id: `@${nameKey(attribute)}`,
    name,
    rank: namespace ? RANK.qualifiedAttribute : RANK.attribute,
    build: (field) => compact({ name: field, type: typeNodeOf(attribute.type), optional: !required, xml, doc }),
  };
}

function textDraft({ text }: ComplexDefinition): Draft {
  const build = (name: string): Field => ({ name, type: text ? typeNodeOf(text) : STRING, xml: { role: 'text' } });
  return { id: '#text', name: 'value', rank: RANK.content, build };
}

function childDrafts(content: Term, mixed: boolean, binder: ChildBinder): Draft[] {
  return layOut(content, mixed).map((run) => ({
    ...runClaim(run, mixed),
    build: (name) =>
      mixed || run.members.length > 1
        ? binder.orderedField(name, run.members, mixed)
        : binder.plainField(name, run.members[0]),
  }));
}
