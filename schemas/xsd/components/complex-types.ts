import type { Derivation } from '../../../rosetta/model/xml-notes.js';
import { childOf, isTrue, ruledOut, type SchemaNode, schemaError } from '../syntax/schema-node.js';
import type { Attributes } from './attributes.js';
import { ANY_TYPE } from './built-in-types.js';
import type { AttributeSet, ComplexDefinition, SimpleDefinition, TypeDefinition } from './component.js';
import { appendContent, ContentModels } from './content-models.js';
import { inDependencyOrder } from './definitions.js';
import { restrictionOf } from './simple-types.js';
import { groupTerm, isEmptiable } from './terms.js';
import { checkNotFinal, describeType, type TypeTable } from './type-table.js';

type Content = Pick<ComplexDefinition, 'text' | 'content' | 'mixed'>;

const NO_ATTRIBUTES: AttributeSet = { attributes: new Map() };

/** The xs:extension or xs:restriction. A type that has neither restricts xs:anyType, and holds its own content. */
const bodyOf = (type: SchemaNode): SchemaNode => childOf(type, 'simpleContent', 'complexContent')?.children[0] ?? type;

export function buildComplexTypes(table: TypeTable, attributes: Attributes): void {
  const { definitions } = table;
  const models = new ContentModels(definitions);
  const dependenciesOf = (node: SchemaNode): (SchemaNode | undefined)[] => [
    definitions.find('type', bodyOf(node), bodyOf(node).attributes.base),
  ];

  for (const node of inDependencyOrder(definitions.all('complexType'), dependenciesOf)) {
    const body = bodyOf(node);
    const base = body.attributes.base ? table.named(body, body.attributes.base) : ANY_TYPE;
    const derivation: Derivation = body.kind === 'extension' ? 'extension' : 'restriction';
    checkNotFinal(body, base, derivation);
    const inherited = base.variety === 'complex' ? base : NO_ATTRIBUTES;
    const name = table.nameOf(node);
    table.add(node, {
      variety: 'complex',
      key: table.keyOf(node) ?? '',
      name,
      node,
      base,
      derivation,
      abstract: isTrue(node.attributes.abstract),
      final: name ? ruledOut(node, 'final') : [],
      block: ruledOut(node, 'block'),
      ...(derivation === 'extension' ? attributes.extend(inherited, body) : attributes.restrict(inherited, body)),
      ...(body.parent?.kind === 'simpleContent'
        ? { text: simpleContent(body, base, table) }
        : complexContent(node, base, models)),
    });
  }
}

function simpleContent(body: SchemaNode, base: TypeDefinition, table: TypeTable): SimpleDefinition {
  if (base.variety === 'simple') {
    if (body.kind === 'extension') return base;
    throw schemaError(body, `simple content cannot restrict ${describeType(base)}, which is simple; use xs:extension`);
  }
  const inline = base.text || mayBeTextAlone(base) ? table.simpleOf(body) : undefined;
  const text = inline ?? base.text;
  if (!text) throw schemaError(body, `${describeType(base)} does not have simple content; use xs:complexContent`);
  const hasFacets = body.children.some((child) => child.attributes.value !== undefined);
  return hasFacets ? restrictionOf(body, text, table) : text;
}

export const mayBeTextAlone = ({ mixed, content }: ComplexDefinition): boolean =>
  mixed === true && (!content || isEmptiable(content));

function complexContent(type: SchemaNode, base: TypeDefinition, models: ContentModels): Content {
  const body = bodyOf(type);
  const mixed = isTrue(childOf(type, 'complexContent')?.attributes.mixed ?? type.attributes.mixed);
  const content = models.contentOf(body) ?? (mixed ? groupTerm('sequence', []) : undefined);
  const onlyAddsAttributes = body.kind === 'extension' && !content;
  if (base.variety === 'simple' || (base.text && !onlyAddsAttributes)) {
    throw schemaError(body, `${describeType(base)} holds only text; use xs:simpleContent to derive from it`);
  }
  if (!content) return onlyAddsAttributes ? { text: base.text, content: base.content, mixed: base.mixed } : {};
  if (body.kind !== 'extension' || !base.content) return { content, mixed };
  if (mixed !== base.mixed) {
    throw schemaError(body, `an extension must be mixed just when its base is; set mixed="${base.mixed}" on this type`);
  }
  return { content: appendContent(body, base.content, content), mixed };
}
