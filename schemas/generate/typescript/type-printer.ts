import { ANY_ELEMENT, XML_CONTENT } from '../../../rosetta/model/generic-xml.js';
import { resolve, resolveName } from '../../../rosetta/model/resolve.js';
import type { DerivedType, Field, Model, RecordType, TypeNode } from '../../../rosetta/model/types.js';
import { alwaysHas, choicesOf, MAX_BRANCHES } from './choices.js';
import { describeFacets, scalarType } from './scalars.js';
import { arrayOf, comment, literal, objectType, propertyName, spaced, union } from './syntax.js';

const LIBRARY_TYPES = new Map([
  [ANY_ELEMENT, 'rt.XmlElement'],
  [XML_CONTENT, 'rt.XmlContent'],
]);

const NO_PROPERTIES = '{ [key: string]: never }';

/** Prints a model's types as decoding gives them or, with `isInput`, as encoding takes them. */
export class TypePrinter {
  /** The keys of the named types that have been mentioned, in that order. */
  readonly mentioned = new Set<string>();

  constructor(
    private readonly model: Model,
    private readonly identifiers: ReadonlyMap<string, string>,
    private readonly isInput: boolean,
  ) {}

  declaration(name: string, type: TypeNode): string {
    const doc = comment(type.doc, 'facets' in type ? describeFacets(type.facets) : undefined);
    const body = this.print(type);
    const isInterface = type.kind === 'record' && !type.rest && choicesOf(type).length === 0;
    return isInterface ? `${doc}export interface ${name} ${body}` : `${doc}export type ${name} =${spaced(body)};`;
  }

  /** Declares every type that has been mentioned, and those that they mention in turn. */
  mentionedDeclarations(): string[] {
    const printed: string[] = [];
    // The set grows while it is walked.
    for (const key of this.mentioned) {
      printed.push(this.declaration(this.identifiers.get(key) as string, this.model.types[key]));
    }
    return printed;
  }

  print(type: TypeNode): string {
    const { isInput } = this;
    switch (type.kind) {
      case 'ref':
        return this.reference(type.name);
      case 'scalar':
        return scalarType(this.model, type, isInput);
      case 'null':
        return 'null';
      case 'any':
        return 'unknown';
      case 'nullable': {
        const inner = this.print(type.type);
        return union([inner, ...(this.mayBeNilRecord(type.type) ? [`Nil<${inner}>`] : []), 'null']);
      }
      case 'list':
        return arrayOf(this.print(type.item), isInput);
      case 'tuple':
        return `${isInput ? 'readonly ' : ''}[${type.items.map((item) => this.print(item)).join(', ')}]`;
      case 'map':
        return this.indexSignature(type.value);
      case 'record':
        return this.record(type);
      case 'choice': {
        const options =
          type.options.length > MAX_BRANCHES
            ? objectType(type.options.map((option) => this.property(option, false)))
            : oneOf(type.options.map((option) => objectType([this.property(option, true)], true)));
        return type.text ? union(['string', options]) : options;
      }
      case 'union':
        return union(type.members.map((member) => this.print(member)));
      case 'derived':
        return this.derived(type);
    }
  }

  private reference(key: string): string {
    const identifier = this.identifiers.get(key);
    if (identifier === undefined) return LIBRARY_TYPES.get(key) ?? this.print(resolveName(this.model, key));
    this.mentioned.add(key);
    return identifier;
  }

  private indexSignature(value: TypeNode, ...others: string[]): string {
    return objectType([`[key: string]:${spaced(union([this.print(value), ...others]))};`], true);
  }

  private record(type: RecordType): string {
    const choices = choicesOf(type);
    const byName = new Map(type.fields.map((field) => [field.name, field]));
    const chosen = new Set(choices.flat().flatMap((branch) => [...branch.keys()]));
    const common = type.fields
      .filter((field) => !chosen.has(field.name) && field.xml?.role !== 'nil')
      .map((field) => this.property(field, this.isRequired(type, field)));
    const parts = choices.map((branches) =>
      oneOf(
        branches.map((branch) =>
          objectType(
            [...branch].map(([name, isRequired]) => this.property(byName.get(name) as Field, isRequired)),
            true,
          ),
        ),
      ),
    );
    if (common.length > 0) parts.unshift(objectType(common));
    // An index signature speaks for the declared properties too.
    if (type.rest) parts.push(this.indexSignature(type.rest, ...type.fields.map((field) => this.print(field.type))));
    return parts.join(' & ') || NO_PROPERTIES;
  }

  private isRequired({ content }: RecordType, field: Field): boolean {
    const { name, type, optional, emptyWhenAbsent, defaultWhenAbsent } = field;
    if (defaultWhenAbsent !== undefined) return !this.isInput;
    if (optional) return content !== undefined && alwaysHas(content, name);
    const list = resolve(this.model, type);
    return !(this.isInput && emptyWhenAbsent) || ('facets' in list && Boolean(list.facets?.minLength));
  }

  private property({ name, type, doc, xml }: Field, isRequired: boolean): string {
    const notes = [
      xml?.role === 'types' ? 'The xsi:type of children with simple values.' : undefined,
      xml?.role === 'attribute' && xml.default !== undefined ? `Default: ${literal(xml.default)}.` : undefined,
      xml?.role === 'attribute' && xml.fixed !== undefined ? `Always ${literal(xml.fixed)}.` : undefined,
      'facets' in type ? describeFacets(type.facets) : undefined,
    ];
    return `${comment(doc ?? type.doc, ...notes)}${propertyName(name)}${isRequired ? '' : '?'}:${spaced(this.print(type))};`;
  }

  private derived({ base, abstract, subtypes }: DerivedType): string {
    const tagged = (key: string, tag: string): string => {
      const record = resolveName(this.model, key) as RecordType;
      const isEmpty = record.fields.every((field) => field.xml?.role === 'nil');
      return isEmpty ? `{ ${tag} }` : `({ ${tag} } & ${this.reference(key)})`;
    };
    const members = subtypes.map((key) => tagged(key, `$type: ${literal(key)}`));
    return union(abstract ? members : [tagged(base, '$type?: undefined'), ...members]);
  }

  private mayBeNilRecord(node: TypeNode): boolean {
    const type = resolve(this.model, node);
    if (type.kind === 'record') return type.fields.some((field) => field.xml?.role === 'nil');
    return (
      type.kind === 'derived' &&
      [type.base, ...type.subtypes].some((name) => this.mayBeNilRecord({ kind: 'ref', name }))
    );
  }
}

function oneOf(branches: readonly string[]): string {
  const members = union(branches);
  if (new Set(branches).size < 2) return members;
  return `OneOf<${members}${members.startsWith('\n') ? '\n' : ''}>`;
}
