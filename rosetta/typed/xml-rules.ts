import { leavesByField } from '../content/particles.js';
import { describe, invalid, quote, within } from '../fault.js';
import type { SimpleType } from '../model/resolve.js';
import type { Field, Model, RecordType } from '../model/types.js';
import type { ElementDeclaration, LeafParticle } from '../model/xml-notes.js';
import { getOwn, type PlainObject } from '../objects.js';
import { compileSimple } from '../simple/compile.js';
import { isXmlText } from '../xml/names.js';
import { compileContentRule } from './content-rule.js';
import type { Direction, Step, Walk } from './walk.js';

/** What an XSD demands of a record beyond the types of its fields, whichever format the record is in. */
export type RecordRule = (value: PlainObject, walk: Walk) => void;

export const isNil = (type: RecordType, value: PlainObject): boolean =>
  value.$nil === true && type.fields.some((field) => field.xml?.role === 'nil');

/** XSD's strings are made of XML's characters. */
export function withXmlRules(step: Step, type: SimpleType, way: Direction['way']): Step {
  if (type.kind === 'scalar' && (type.scalar !== 'string' || type.facets?.enumeration)) return step;
  const check = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(check);
    else if (typeof value === 'string' && !isXmlText(value)) {
      throw invalid(`expected only characters that XML allows, as in any XSD string, found ${quote(value)}`);
    }
  };
  return (input, walk) => {
    const output = step(input, walk);
    check(way === 'write' ? input : output);
    return output;
  };
}

export const hasDocumentRules = (element: ElementDeclaration): boolean =>
  element.identity !== undefined || element.fixed !== undefined;

export function compileRecordRules(type: RecordType, model: Model): RecordRule | undefined {
  if (!model.xml) return undefined;
  const rules = [
    compileContentRule(type),
    documentCheckRule(type, model),
    ...type.fields.map((field) => fixedAttributeRule(field, model)),
  ].filter((rule) => rule !== undefined);
  if (rules.length <= 1) return rules[0];
  return (value, walk) => {
    for (const rule of rules) rule(value, walk);
  };
}

function fixedAttributeRule({ name, type, xml }: Field, model: Model): RecordRule | undefined {
  if (xml?.role !== 'attribute' || xml.fixed === undefined) return undefined;
  const { fixed } = xml;
  const codec = compileSimple(model, type);
  const fixedKey = codec.key(codec.parse(fixed));
  return (value) => {
    const given = getOwn(value, name);
    if (given === undefined || codec.key(codec.accept(given)) === fixedKey) return;
    throw within(invalid(`expected the fixed value ${quote(fixed)}, found ${describe(given)}`), name);
  };
}

function documentCheckRule(type: RecordType, model: Model): RecordRule | undefined {
  if (type.fields.some((field) => defaultsToReference(field, model))) {
    return (_, walk) => {
      walk.needsDocumentCheck = true;
    };
  }
  const leaves = leavesByField(type.content);
  const watched = type.fields
    .filter(({ name, xml }) => {
      if (xml?.role === 'nil' || xml?.role === 'types' || xml?.role === 'anyAttribute') return true;
      return [...(leaves.get(name)?.values() ?? [])].some(needDocumentCheck);
    })
    .map((field) => field.name);
  if (watched.length === 0) return undefined;
  return (value, walk) => {
    if (watched.some((name) => getOwn(value, name) !== undefined)) walk.needsDocumentCheck = true;
  };
}

/** Such an attribute refers to an ID even when the value leaves it out. */
function defaultsToReference({ type, xml }: Field, model: Model): boolean {
  if (xml?.role !== 'attribute' || (xml.default ?? xml.fixed) === undefined) return false;
  return compileSimple(model, type).identifiers !== undefined;
}

// One field can stand for declarations of which only some are nillable.
function needDocumentCheck(leaves: readonly LeafParticle[]): boolean {
  const elements = leaves.flatMap((leaf) => (leaf.kind === 'element' ? [leaf.element] : []));
  return elements.some((element) => hasDocumentRules(element) || !element.nillable !== !elements[0].nillable);
}
