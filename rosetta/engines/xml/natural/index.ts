import { invalid } from '../../../fault.js';
import type { TypeNode } from '../../../model/types.js';
import { checkDepth, type Settings } from '../../../options.js';
import type { Contract } from '../../../typed/contract.js';
import { XSI_NAMESPACE } from '../../../xml/names.js';
import type { XmlWriter } from '../../../xml/writer.js';
import type { XmlBinding } from '../binding.js';
import { placed, tagOf } from '../markup.js';
import { bindEntry, bindList, bindMap, bindTuple } from './collections.js';
import { type Binder, type Content, Element } from './element.js';
import { type ContentType, rootName, withoutNull } from './layout.js';
import { bindAny, bindSimple, NULL_CONTENT } from './leaves.js';
import { Reading } from './reading.js';
import { RecordContent } from './records.js';
import { bindChoice, bindDerived, bindUnion } from './variants.js';

/** The XML of a model that does not come from an XSD. */
export function bindNatural(contract: Contract, settings: Settings): XmlBinding {
  const { model } = contract;
  const binder = new ContentCache(contract, settings);
  const root = binder.element(rootName(model), model.root);
  return {
    write(writer, value) {
      const accepted = contract.accept(value);
      checkDepth(1, settings.limits);
      writer.start('', root.name);
      writeSchemaLocation(writer, settings);
      root.writeInside(writer, accepted, 1);
      writer.end();
    },
    read(reader) {
      const { offset } = reader;
      // A schema without a name says nothing about the root element.
      if (model.name !== undefined && (reader.name !== root.name || reader.namespace !== '')) {
        throw invalid(`expected the element <${root.name}>, found ${tagOf(reader)}`).at(reader.position());
      }
      const reading = new Reading(reader, settings);
      const value = reading.value(root);
      try {
        if (binder.hasContentRules || model.rules) contract.verify(value);
      } catch (error) {
        throw placed(error, reader, offset);
      }
      reading.unknown?.report(value);
      return value;
    },
  };
}

function writeSchemaLocation(writer: XmlWriter, { schemaLocation }: Settings): void {
  const location = typeof schemaLocation === 'object' ? schemaLocation[''] : schemaLocation;
  if (location !== undefined) writer.attribute(XSI_NAMESPACE, 'noNamespaceSchemaLocation', location);
}

class ContentCache implements Binder {
  /** Some record that has been met limits which fields go together, which only the contract checks. */
  hasContentRules = false;
  private readonly contents = new Map<ContentType, Content>();

  constructor(
    readonly contract: Contract,
    readonly settings: Settings,
  ) {}

  element(name: string, node: TypeNode): Element {
    const { type, isNillable } = withoutNull(this.contract.model, node);
    return new Element(name, isNillable, () => this.content(type), this.settings.limits);
  }

  entry(name: string, key: TypeNode, value: TypeNode): Element {
    return new Element(name, false, () => bindEntry(key, value, this), this.settings.limits);
  }

  private content(type: ContentType): Content {
    const content = this.contents.get(type) ?? this.compile(type);
    this.contents.set(type, content);
    return content;
  }

  private compile(type: ContentType): Content {
    switch (type.kind) {
      case 'scalar':
        return bindSimple(type, this);
      case 'list':
        return type.simple ? bindSimple(type, this) : bindList(type, this);
      case 'union':
        return type.simple ? bindSimple(type, this) : bindUnion(type, this);
      case 'null':
        return NULL_CONTENT;
      case 'any':
        return bindAny(this);
      case 'tuple':
        return bindTuple(type, this);
      case 'map':
        return bindMap(type, this);
      case 'record':
        this.hasContentRules ||= type.content !== undefined || Boolean(type.oneofs?.length);
        return new RecordContent(type, this);
      case 'choice':
        return bindChoice(type, this);
      case 'derived':
        return bindDerived(type, this);
    }
  }
}
