import { isSimple, resolveName, type SimpleType } from '../../../../rosetta/model/resolve.js';
import type { Model, RecordType, TypeNode } from '../../../../rosetta/model/types.js';
import type { NamedType, XmlName, XmlVocabulary } from '../../../../rosetta/model/xml-notes.js';
import { getOwn } from '../../../../rosetta/objects.js';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../../../rosetta/xml/names.js';
import type { Omission } from '../../generated.js';
import { builtIn, isDefinition, named, type TypeUse, type XsdNode } from '../nodes.js';
import { facetSteps, restricted, simpleType } from '../simple-types.js';
import { type ComplexContext, complexType, derivedType } from './complex-types.js';
import { Declarations } from './declarations.js';
import { Documents } from './documents.js';

export interface VocabularySchemas {
  /** One for each namespace, without imports. The first has the root element. */
  readonly schemas: readonly XsdNode[];
  readonly omissions: readonly Omission[];
}

/** Schemas that allow the same documents as the XSD that a model came from. */
export function vocabularySchemas(model: Model, xml: XmlVocabulary): VocabularySchemas {
  return new VocabularyPrinter(model, xml).print();
}

class VocabularyPrinter {
  private readonly documents: Documents;
  private readonly declarations: Declarations;
  /** How many declarations have each type. An anonymous type that several have needs a name. */
  private readonly useCounts = new Map<string, number>();
  private readonly givenNames = new Map<string, XmlName>();

  constructor(
    private readonly model: Model,
    private readonly xml: XmlVocabulary,
  ) {
    this.documents = new Documents(xml);
    this.declarations = new Declarations(model, this.documents, (type, home) => this.use(type, home));
    const locals = Object.values(model.types).flatMap((type) => this.declarations.localElements(type));
    for (const { type } of [...xml.elements, ...locals]) {
      if (type.kind === 'ref') this.useCounts.set(type.name, (this.useCounts.get(type.name) ?? 0) + 1);
    }
  }

  print(): VocabularySchemas {
    const { documents, declarations, xml } = this;
    const types = Object.entries(xml.namedTypes).filter(([, { namespace }]) => namespace !== XSD_NAMESPACE);
    const names = [xml.root, ...xml.elements, ...types.map(([, type]) => type), ...xml.attributes];
    documents.add(names.find((name) => name && name.namespace !== XML_NAMESPACE)?.namespace ?? '');
    for (const element of xml.elements)
      documents.add(element.namespace, declarations.element(element, element.namespace));
    for (const attribute of xml.attributes)
      documents.add(attribute.namespace, declarations.attribute(attribute, attribute.namespace));
    for (const [key, type] of types) {
      const definition = named(type.name, this.define(key, type), resolveName(this.model, key).doc);
      documents.add(type.namespace, {
        ...definition,
        attributes: { ...definition.attributes, abstract: type.abstract },
      });
    }
    return { schemas: documents.schemas(), omissions: documents.omissions };
  }

  private use(node: TypeNode, home: string): TypeUse {
    if (node.kind !== 'ref') return this.simple(node as SimpleType, home);
    const type = resolveName(this.model, node.name);
    if (type.kind === 'derived') return this.use({ kind: 'ref', name: type.base }, home);
    const known = this.nameOfKey(node.name) ?? this.givenNames.get(node.name);
    if (known) return known;
    const define = (): XsdNode => complexType(type as RecordType, this.context(home));
    if (this.useCounts.get(node.name) === 1) return define();
    const name = { namespace: home, name: this.documents.names.claim(node.name) };
    this.givenNames.set(node.name, name);
    this.documents.add(home, named(name.name, define(), type.doc));
    return name;
  }

  private nameOfKey(key: string): XmlName | undefined {
    // The model keeps no notations, only their names.
    if (key === 'xs:NOTATION') return builtIn('QName');
    const type = getOwn(this.xml.namedTypes, key);
    return type && { namespace: type.namespace, name: type.name };
  }

  private simple(type: SimpleType, home: string): TypeUse {
    return simpleType(type, { model: this.model, use: (part) => this.use(part, home) });
  }

  /** A named type keeps its base, since xsi:type depends on that. */
  private define(key: string, { namespace, base = '', derivation = 'restriction' }: NamedType): TypeUse {
    const [type, parent] = [key, base].map((name) => resolveName(this.model, name));
    const name = this.nameOfKey(base) as XmlName;
    if (isSimple(type)) {
      if (base === 'xs:anySimpleType') return this.simple(type, namespace);
      return restricted(name, facetSteps(type, parent as SimpleType, this.model));
    }
    const context = this.context(namespace);
    if (parent.kind !== 'record') return complexType(type as RecordType, context);
    const extendsSimpleType = this.extendsSimpleType(base);
    const derived = derivedType(type as RecordType, { name, type: parent, derivation, extendsSimpleType }, context);
    if (!derived)
      this.documents.omissions.push({
        path: key,
        reason: `is written without its base, so xsi:type cannot put it in the place of ${base}`,
      });
    return derived ?? complexType(type as RecordType, context);
  }

  private extendsSimpleType(key: string): boolean {
    for (let step = this.xml.namedTypes[key].base; step !== undefined; step = this.xml.namedTypes[step].base) {
      if (isSimple(resolveName(this.model, step))) return true;
    }
    return false;
  }

  private context(home: string): ComplexContext {
    const nameOf = (type: TypeNode): XmlName => {
      const use = this.use(type, home);
      if (!isDefinition(use)) return use;
      const name = this.documents.names.claim('Text');
      this.documents.add(home, named(name, use));
      return { namespace: home, name };
    };
    return { model: this.model, declarations: this.declarations, home, nameOf };
  }
}
