import { isSimple, resolve, resolveName } from '../../rosetta/model/resolve.js';
import type { Field, MapType, RecordType, ScalarType, TypeNode } from '../../rosetta/model/types.js';
import { type PlainObject, setOwn } from '../../rosetta/objects.js';
import { anything } from './anything.js';
import { times } from './dice.js';
import type { Draft } from './draft.js';
import { describeType, obstacleIn } from './obstacles.js';
import type { SimpleValues } from './simple.js';
import { XmlValues } from './xml-values.js';

const TEXT: ScalarType = { kind: 'scalar', scalar: 'string' };

/** A value that keeps the rules which can be kept locally. The contract has the last word. */
export function draftValue(draft: Draft, simple: SimpleValues): unknown {
  const { model, dice, heights } = draft;

  function value(node: TypeNode): unknown {
    const type = resolve(model, node);
    if (!Number.isFinite(heights.ofType(node))) return draft.gap(obstacleIn(node, model, heights));
    return isSimple(type) ? (simple.value(type, draft.ids) ?? draft.gap(describeType(node))) : structure(type);
  }

  function structure(type: TypeNode): unknown {
    switch (type.kind) {
      case 'any':
        return anything(dice, draft.isLean ? 0 : 3);
      case 'nullable':
        return draft.wants(heights.ofType(type.type)) ? value(type.type) : null;
      case 'list': {
        const count = draft.count(heights.ofType(type.item), type.facets?.minLength, type.facets?.maxLength);
        return times(count, (index) => draft.inside(String(index), () => value(type.item)));
      }
      case 'tuple':
        return type.items.map((item, index) => draft.inside(String(index), () => value(item)));
      case 'map':
        return addEntries({}, type);
      case 'union':
        return value(draft.choose(type.members, (member) => heights.ofType(member)) as TypeNode);
      case 'choice':
        return addField({}, draft.choose(type.options, (option) => heights.ofType(option.type)) as Field);
      case 'derived': {
        const names = type.abstract ? type.subtypes : [type.base, ...type.subtypes];
        const name = draft.choose(names, (each) => heights.ofName(each)) as string;
        return { ...(name !== type.base && { $type: name }), ...record(resolveName(model, name) as RecordType) };
      }
      case 'record':
        return record(type);
      default:
        return null;
    }
  }

  function record(type: RecordType): PlainObject {
    if (model.xml) return xml.record(type);
    const { rest, facets, oneofs = [] } = type;
    const passedOver = oneofs.flatMap((oneof) => oneof.fields.toSpliced(dice.between(0, oneof.fields.length - 1), 1));
    const fields = type.fields.filter(({ name, proto }) => !proto?.unknown && !passedOver.includes(name));
    const output: PlainObject = {};
    const size = (): number => Object.keys(output).length;
    for (const field of fields) if (!field.optional || draft.wants(heights.ofType(field.type))) addField(output, field);
    for (const field of fields) {
      if (size() < (facets?.minLength ?? 0) && !Object.hasOwn(output, field.name)) addField(output, field);
    }
    return rest ? addEntries(output, { kind: 'map', value: rest, facets }, type.fields) : output;
  }

  function addField(output: PlainObject, { name, type }: Field): PlainObject {
    const made = draft.inside(name, () => value(type));
    setOwn(output, name, made);
    return output;
  }

  function addEntries(output: PlainObject, map: MapType, fields: readonly Field[] = []): PlainObject {
    const least = Math.max(map.facets?.minLength ?? 0, Object.keys(output).length);
    const size = draft.count(heights.ofType(map.value), least, map.facets?.maxLength);
    // Keys may repeat, and their type may have too few.
    for (let tries = size * 4; tries > 0 && Object.keys(output).length < size; tries--) {
      const name = value(map.key ?? TEXT);
      if (typeof name !== 'string') break;
      if (!fields.some((field) => field.name === name)) addField(output, { name, type: map.value });
    }
    return output;
  }

  const xml = new XmlValues(draft, value);
  const root = model.xml?.root;
  return root ? xml.element(root) : value(model.root);
}
