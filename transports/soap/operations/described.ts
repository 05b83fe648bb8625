import type { SoapVersion } from '../../../rosetta/engines/soap/versions.js';
import type { Settings } from '../../../rosetta/options.js';
import { bodyBinding, partBinding, soapBindingOf } from '../../../schemas/wsdl/messages.js';
import type { Part, SoapMessage, WsdlSignature } from '../../../schemas/wsdl/types.js';
import type { Signature } from '../../contract.js';
import { type Block, lazily, type Message, type SoapOperation } from './operation.js';

export function isDescribed(signature: Signature | undefined): signature is WsdlSignature {
  const kind = (signature as Partial<WsdlSignature> | undefined)?.binding?.kind;
  return kind === 'soap' || kind === 'unusable';
}

/** An operation as its WSDL has it. */
export function describedOperation(signature: WsdlSignature, version: SoapVersion, common: Settings): SoapOperation {
  const { soapAction, usesAddressing, usesMtom, input, output, faults } = soapBindingOf(signature);
  const settings = { ...common, soapVersion: version.name };

  function blockOf(part: Part): Block {
    const { name, element, action } = part;
    return { name, element, action, binding: lazily(() => partBinding(signature, part, settings)) };
  }

  function messageOf({ action, headers }: SoapMessage, direction: 'input' | 'output'): Message {
    const body = lazily(() => bodyBinding(signature, direction, settings));
    let uses = 0;
    return {
      action,
      headers: headers.map(blockOf),
      write: (writer, value) => body().write(writer, value),
      shortcutFor(value) {
        // Generating code does not pay for one message.
        const shortcut = uses++ > 0 ? body().shortcut : undefined;
        return shortcut && ((writer) => shortcut(writer, value));
      },
      read: (envelope) => envelope.readBody((reader) => body().read(reader)),
    };
  }

  return {
    name: signature.name,
    version,
    soapAction,
    usesAddressing,
    usesMtom,
    request: messageOf(input, 'input'),
    reply: output && messageOf(output, 'output'),
    faults: faults.map(blockOf),
  };
}
