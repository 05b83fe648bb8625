import { contractFor } from '../../rosetta/codec.js';
import type { XmlBinding } from '../../rosetta/engines/xml/binding.js';
import { rootWriter } from '../../rosetta/engines/xml/shortcut/root-writer.js';
import { documentBinding } from '../../rosetta/engines/xml/vocabulary/index.js';
import { resolve } from '../../rosetta/model/resolve.js';
import type { Model } from '../../rosetta/model/types.js';
import type { ElementDeclaration, XmlName } from '../../rosetta/model/xml-notes.js';
import type { Settings } from '../../rosetta/options.js';
import type { XmlReader } from '../../rosetta/xml/reader.js';
import { type BodyLayout, extraInBody, isEnvelopeAttribute, nextChild, notInBody, type PartBinding } from './body.js';

const rootOf = (model: Model): ElementDeclaration => model.xml?.root as ElementDeclaration;

/** Hides the envelope's attributes on the current element, except those that its type declares. */
function attributeFilter(model: Model): (reader: XmlReader) => void {
  const type = resolve(model, rootOf(model).type);
  const declared = type.kind === 'record' ? type.fields.map((field) => field.xml) : [];
  const isData = (attribute: XmlName): boolean =>
    !isEnvelopeAttribute(attribute) ||
    declared.some(
      (xml) => xml?.role === 'attribute' && xml.namespace === attribute.namespace && xml.name === attribute.name,
    );
  return (reader) => {
    if (reader.attributes.length > 0) reader.attributes = reader.attributes.filter(isData);
  };
}

export function literalPart(model: Model, settings: Settings): PartBinding {
  const contract = contractFor(model, settings);
  const document = documentBinding(model);
  const filterAttributes = attributeFilter(model);
  return {
    write: (writer, value, addAttributes) => document.write(writer, contract.accept(value), settings, addAttributes),
    read(reader) {
      filterAttributes(reader);
      return document.read(reader, settings);
    },
  };
}

export function literalBody(layout: BodyLayout, model: Model, settings: Settings): XmlBinding {
  if (layout.isSpread) return spreadBody(model, settings);
  const part = literalPart(model, settings);
  const filterAttributes = attributeFilter(model);
  const readUnderAnyName = (reader: XmlReader): unknown => {
    filterAttributes(reader);
    return documentBinding(model).readAs(rootOf(model), reader, settings);
  };
  const read = layout.hasAnyName ? readUnderAnyName : part.read;
  return {
    write: (writer, value) => part.write(writer, value),
    // Were it to give up halfway, onUnknown would be told twice.
    shortcut: settings.onUnknown
      ? undefined
      : rootWriter(contractFor(model, settings), documentBinding(model), settings),
    read(reader) {
      if (!nextChild(reader)) throw notInBody(layout.element, reader, false);
      const value = read(reader);
      if (nextChild(reader)) throw extraInBody(reader);
      return value;
    },
  };
}

/** The Body itself stands for the model's root. */
function spreadBody(model: Model, settings: Settings): XmlBinding {
  const contract = contractFor(model, settings);
  const document = documentBinding(model);
  return {
    write: (writer, value) => document.writeInside(rootOf(model), writer, contract.accept(value), settings),
    read(reader) {
      reader.attributes = [];
      return document.readAs(rootOf(model), reader, settings);
    },
  };
}
