import type { XmlBinding } from '../../rosetta/engines/xml/binding.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Model } from '../../rosetta/model/types.js';
import type { Settings } from '../../rosetta/options.js';
import type { PartBinding } from './body.js';
import { encodedBody, encodedPart } from './encoded/index.js';
import { literalBody, literalPart } from './literal.js';
import type { Part, SoapBinding, WsdlSignature } from './types.js';

// All of these validate in both directions, throw Faults, and hold no state, so make each once and keep it.
// For MTOM, see rosetta/engines/xml/attachments.ts.

export type { PartBinding };

/** The binding of an operation from a WSDL. For an unusable one it throws a `schema` error that says why. */
export function soapBindingOf({ name, binding }: WsdlSignature): SoapBinding {
  if (binding.kind === 'soap') return binding;
  throw new RosettaError('schema', `the WSDL's operation ${name} cannot be used: ${binding.reason}`);
}

/**
 * `write` gives an open Body all its children; undefined stands for an empty object. `read` goes from the Body's start
 * tag to its end tag: to look for a Fault or to route first, `mark()` the Body and `rewind`. The encoding is written
 * in the version of `settings.soapVersion`, else in the port's.
 */
export function bodyBinding(signature: WsdlSignature, direction: 'input' | 'output', settings: Settings): XmlBinding {
  const binding = soapBindingOf(signature);
  const message = binding[direction];
  if (!message) throw new RosettaError('schema', `the operation ${signature.name} is one-way, so it has no reply`);
  const model = signature[direction] as Model;
  // SOAP says that the name of an RPC reply's wrapper is not significant, and servers do vary it.
  const hasAnyName = binding.style === 'rpc' && direction === 'output';
  const body =
    message.use === 'encoded'
      ? encodedBody({ ...message, hasAnyName }, model, binding, settings)
      : literalBody({ ...message, hasAnyName }, model, settings);
  const { read, write, shortcut } = body;
  return {
    read,
    write: (writer, value = {}) => write(writer, value),
    shortcut: shortcut && ((writer, value = {}) => shortcut(writer, value)),
  };
}

/**
 * A header block, or the child of a fault's detail, from its start tag to its end tag. Reading leaves it to the caller
 * to match the element's name, and passes over the envelope's attributes, such as mustUnderstand.
 */
export function partBinding(signature: WsdlSignature, part: Part, settings: Settings): PartBinding {
  const binding = soapBindingOf(signature);
  return part.use === 'encoded' ? encodedPart(part, binding, settings) : literalPart(part.model, settings);
}
