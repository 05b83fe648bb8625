import { APACHE_NAMESPACE, SOAP_ENCODINGS } from '../../../../rosetta/engines/xml/encoded/encodings.js';
import { ROSETTA_NAMESPACE } from '../../../../rosetta/engines/xml/escapes.js';
import { type ContentType, ENTRY, KEY, restName, withoutNull } from '../../../../rosetta/engines/xml/natural/layout.js';
import { resolve, type SimpleType } from '../../../../rosetta/model/resolve.js';
import type { Model, TypeNode } from '../../../../rosetta/model/types.js';
import type { XmlName } from '../../../../rosetta/model/xml-notes.js';
import { entryOf } from '../../../xsd/collections.js';
import type { Omission } from '../../generated.js';
import { Names } from '../names.js';
import {
  type Attributes,
  annotation,
  builtIn,
  isDefinition,
  named,
  type TypeUse,
  withType,
  type XsdNode,
  xs,
} from '../nodes.js';
import { union } from '../simple-types.js';
import { type ContentContext, contentOf, type Place } from './content.js';
import { DISTANT_INSTANT, ESCAPED_TEXT, leafType, mayNeedEscapes, NOTHING } from './leaves.js';

export interface RootElement {
  readonly name: string;
  readonly model: Model;
}

export interface NaturalOptions {
  /** The target namespace. By default there is none. */
  readonly namespace?: string;
  /** The elements below the roots are in that namespace too. */
  readonly qualified?: boolean;
  /** Leaves out what only RosettaType reads: escaped strings, and Dates outside the years 1 to 9999. */
  readonly plain?: boolean;
}

export interface NaturalSchema {
  /** An xs:schema, without imports. */
  readonly schema: XsdNode;
  /** Schemas for the namespaces of the types that values of type `any` name in xsi:type. */
  readonly imported: readonly XsdNode[];
  readonly omissions: readonly Omission[];
}

/** One schema for the XML of any number of models that are not from XSD. */
export function naturalSchema(roots: readonly RootElement[], options: NaturalOptions = {}): NaturalSchema {
  return new NaturalPrinter(options).print(roots);
}

function openSchema(targetNamespace: string, typeNames: readonly string[]): XsdNode {
  const anything = xs('sequence', {}, xs('any', { processContents: 'skip', minOccurs: 0, maxOccurs: 'unbounded' }));
  const types = typeNames.map((name) =>
    xs('complexType', { name }, anything, xs('anyAttribute', { processContents: 'skip' })),
  );
  return xs('schema', { targetNamespace }, types);
}

/** The key of the type that an element's content is, if it has one. */
function keyOf(model: Model, node: TypeNode, key?: string): string | undefined {
  if (node.kind === 'ref') return keyOf(model, model.types[node.name], node.name);
  return node.kind === 'nullable' ? keyOf(model, node.type, key) : key;
}

class NaturalPrinter implements ContentContext {
  private readonly namespace: string;
  private readonly typeNames = new Names();
  private readonly constraintNames = new Names();
  /** A work list, since a chain of thousands of types would overflow the stack. */
  private readonly wanted = new Map<ContentType, { readonly name: string; readonly place: Place }>();
  private readonly sharedTypes = new Map<string, XmlName>();
  private readonly definitions: XsdNode[] = [];
  private readonly omissions: Omission[] = [];
  private hasAny = false;

  constructor(private readonly options: NaturalOptions) {
    this.namespace = options.namespace ?? '';
  }

  print(roots: readonly RootElement[]): NaturalSchema {
    const elements = roots.map(({ name, model }) => this.element(name, model.root, { model, path: name }));
    for (const { name, model } of roots) {
      if (model.rules)
        this.omit({ model, path: name }, 'XSD cannot say the JSON Schema keywords that lie beyond the type model');
    }
    for (const [type, { name, place }] of this.wanted)
      this.definitions.push(named(name, this.define(type, place), type.doc));
    const attributes = {
      targetNamespace: this.namespace || undefined,
      elementFormDefault: this.options.qualified && 'qualified',
    };
    const imported = [
      openSchema(SOAP_ENCODINGS['1.1'].namespace, ['Array', 'Struct']),
      openSchema(APACHE_NAMESPACE, ['Map']),
    ];
    return {
      schema: xs('schema', attributes, elements, this.definitions),
      imported: this.hasAny ? imported : [],
      omissions: this.omissions,
    };
  }

  omit({ path }: Place, reason: string): void {
    this.omissions.push({ path, reason });
  }

  element(name: string, node: TypeNode, place: Place, attributes: Attributes = {}, doc?: string): XsdNode {
    const { type, isNillable } = withoutNull(place.model, node);
    const key = type.kind === 'any' || type.kind === 'null' ? undefined : keyOf(place.model, node);
    const use = key === undefined ? this.anonymous(type, place) : this.reference(type, key, place);
    const nillable = isNillable || type.kind === 'any';
    const note = annotation(doc ?? node.doc ?? (key === undefined ? type.doc : undefined));
    return withType(xs('element', { name, ...attributes, nillable }, note, this.uniqueKeys(name, type)), 'type', use);
  }

  /** A string that may be escaped takes seven lines to define, and most schemas are full of them. */
  private anonymous(type: ContentType, place: Place): TypeUse {
    const use = this.define(type, place);
    return type.kind === 'scalar' && isDefinition(use) && use.name === 'complexType' ? this.shared('String', use) : use;
  }

  private reference(type: ContentType, key: string, { model }: Place): XmlName {
    const { name } = entryOf(this.wanted, type, () => {
      const claimed = this.typeNames.claim(key);
      return { name: claimed, place: { model, path: claimed } };
    });
    return { namespace: this.namespace, name };
  }

  private define(type: ContentType, place: Place): TypeUse {
    if (type.kind === 'null' || (type.kind === 'union' && type.members.length === 0)) return NOTHING;
    if (type.kind === 'any') {
      this.hasAny = true;
      return builtIn('anyType');
    }
    if (type.kind !== 'scalar' && !('simple' in type && type.simple))
      return xs('complexType', {}, contentOf(type, place, this));
    const leaf = this.leaf(type, place);
    if (this.options.plain || type.kind !== 'scalar') return leaf;
    if (type.scalar === 'instant') return xs('simpleType', {}, union([leaf, DISTANT_INSTANT]));
    if (type.scalar !== 'string' || !mayNeedEscapes(type)) return leaf;
    const isRestricted = isDefinition(leaf);
    const base = isRestricted
      ? this.shared('Text', xs('simpleType', {}, union([leaf, this.shared('EscapedText', ESCAPED_TEXT)])))
      : leaf;
    const mark = xs('anyAttribute', { namespace: ROSETTA_NAMESPACE, processContents: 'skip' });
    return xs('complexType', {}, xs('simpleContent', {}, xs('extension', { base }, mark)));
  }

  private leaf(type: SimpleType, place: Place): TypeUse {
    return leafType(type, {
      model: place.model,
      use: (part) => this.leaf(resolve(place.model, part) as SimpleType, place),
      omit: (reason) => this.omit(place, reason),
    });
  }

  /** Names a type, which simple content needs to extend it. */
  private shared(hint: string, definition: TypeUse): XmlName {
    return entryOf(this.sharedTypes, JSON.stringify(definition), () => {
      const name = this.typeNames.claim(hint);
      this.definitions.push(named(name, definition));
      return { namespace: this.namespace, name };
    });
  }

  private uniqueKeys(element: string, type: ContentType): XsdNode | undefined {
    const entry = type.kind === 'map' ? ENTRY : type.kind === 'record' && type.rest ? restName(type) : undefined;
    // An escaped key can have the same text as another that is not escaped.
    if (entry === undefined || !this.options.plain) return undefined;
    const namespace = this.options.qualified ? this.namespace : '';
    const paths = [
      xs('selector', { xpath: { namespace, name: entry } }),
      xs('field', { xpath: { namespace, name: KEY } }),
    ];
    return xs('unique', { name: this.constraintNames.claim(`${element}.keys`) }, paths);
  }
}
