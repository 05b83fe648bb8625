import { Fault } from '../../../fault.js';
import type { Model } from '../../../model/types.js';
import type { Settings } from '../../../options.js';
import type { Contract } from '../../../typed/contract.js';
import type { DocumentCheck } from '../../../typed/create-contract.js';
import { openXml } from '../../../xml/reader.js';
import { XmlWriter } from '../../../xml/writer.js';
import type { XmlBinding } from '../binding.js';
import { rootWriter } from '../shortcut/root-writer.js';
import { type CompiledVocabulary, compileVocabulary, DocumentBinding } from './document.js';

const bindings = new WeakMap<Model, DocumentBinding>();

/** Models that differ only in their root, as the messages of a WSDL do, share what has been compiled. */
const compiled = new WeakMap<Model['types'], CompiledVocabulary>();

export function documentBinding(model: Model): DocumentBinding {
  let binding = bindings.get(model);
  if (!binding) {
    const shared = compiled.get(model.types) ?? compileVocabulary(model);
    compiled.set(model.types, shared);
    binding = new DocumentBinding(model, shared);
    bindings.set(model, binding);
  }
  return binding;
}

/** The XML that an XSD dictates. */
export function bindVocabulary(contract: Contract, settings: Settings): XmlBinding {
  const document = documentBinding(contract.model);
  return {
    read: (reader) => document.read(reader, settings),
    write: (writer, value) => document.write(writer, contract.accept(value), settings),
    shortcut: rootWriter(contract, document, settings),
  };
}

/**
 * Keys, IDs and the declarations behind wildcards are defined on XML, so a value that touches them is checked by
 * writing it as XML and reading that. One implementation then serves every format.
 */
export function documentCheck(model: Model, { limits, allErrors }: Settings): DocumentCheck {
  if (model.xml?.isFragment) return () => {};
  const settings: Settings = { limits, allErrors };
  return (value) => {
    const document = documentBinding(model);
    const writer = new XmlWriter({});
    document.write(writer, value, settings);
    try {
      const reader = openXml(writer.toString(), settings);
      reader.nextTag();
      document.read(reader, settings);
    } catch (error) {
      // The user has never seen the text that these positions are in.
      if (error instanceof Fault) for (const fault of [error, ...error.others]) fault.position = undefined;
      throw error;
    }
  };
}
