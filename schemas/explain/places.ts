import { memberNames, withoutNull } from '../../rosetta/engines/xml/natural/layout.js';
import { resolve } from '../../rosetta/model/resolve.js';
import type { Field, Model, ResolvedType, TypeNode } from '../../rosetta/model/types.js';

/** A field, option, member or item of a type. */
export interface Place {
  readonly label: string;
  readonly type: TypeNode;
  readonly field?: Field;
  /** The property or subtype by which Protobuf's layout knows it, or else its index there. */
  readonly key: string | number | undefined;
}

export interface Section {
  readonly name: string;
  readonly type: ResolvedType;
  readonly places: readonly Place[];
}

const ofField = (field: Field): Place => ({ label: field.name, type: field.type, field, key: field.name });

function placesOf(model: Model, type: ResolvedType): Place[] | undefined {
  switch (type.kind) {
    case 'record': {
      const rest: Place[] = type.rest
        ? [{ label: '(others)', type: { kind: 'map', value: type.rest }, key: undefined }]
        : [];
      return [...type.fields.map(ofField), ...rest];
    }
    case 'choice':
      return [
        ...type.options.map(ofField),
        ...(type.text
          ? [{ label: '(text)', type: { kind: 'scalar', scalar: 'string' }, key: undefined } as const]
          : []),
      ];
    case 'tuple':
      return type.items.map((item, key) => ({ label: `[${key}]`, type: item, key }));
    case 'union':
      return type.protoForm
        ? undefined
        : memberNames(model, type).map((name, key) => ({ label: `(${name})`, type: type.members[key], key }));
    case 'derived':
      return (type.abstract ? type.subtypes : [type.base, ...type.subtypes]).map((name) => ({
        label: `(${name})`,
        type: { kind: 'ref', name },
        key: name === type.base ? undefined : name,
      }));
    default:
      return undefined;
  }
}

/** Each type that has fields or members, once, in the order in which they are reached from the root. */
export function sectionsOf(model: Model): Section[] {
  const names = new Map<ResolvedType, string>();
  function reach(node: TypeNode, path: string): void {
    const { type } = withoutNull(model, node);
    const bare = node.kind === 'nullable' ? node.type : node;
    const name = bare.kind === 'ref' ? bare.name : path;
    if (names.has(type)) return;
    names.set(type, name);
    if (type.kind === 'list') reach(type.item, `${name}[]`);
    if (type.kind === 'map') reach(type.value, `${name}{}`);
  }

  const rootName = model.xml?.root?.name ?? model.name ?? '(root)';
  const root = resolve(model, model.root);
  const sections: Section[] =
    placesOf(model, root) && root.kind !== 'union'
      ? []
      : [{ name: '(root)', type: root, places: [{ label: rootName, type: model.root, key: 0 }] }];
  reach(model.root, rootName);
  // The loop also reaches the types that are added on the way.
  for (const [type, name] of names) {
    const places = placesOf(model, type);
    if (!places) continue;
    sections.push({ name, type, places });
    for (const place of places) reach(place.type, place.field ? `${name}.${place.label}` : name + place.label);
  }
  return sections;
}

/** Such as `decimal`, `Party[]` or `string|null`. A named type goes by its name unless it is a scalar. */
export function typeLabel(model: Model, node: TypeNode): string {
  switch (node.kind) {
    case 'ref': {
      const type = resolve(model, node);
      if (type.kind === 'scalar') return type.scalar;
      if (type.kind === 'derived') return `${type.base}+`;
      return /^choice\(|\//.test(node.name) ? type.kind : node.name;
    }
    case 'scalar':
      return node.scalar;
    case 'nullable':
      return `${typeLabel(model, node.type)}|null`;
    case 'list':
      return node.item.kind === 'nullable' ? `(${typeLabel(model, node.item)})[]` : `${typeLabel(model, node.item)}[]`;
    case 'map':
      return `{${typeLabel(model, node.value)}}`;
    default:
      return node.kind;
  }
}
