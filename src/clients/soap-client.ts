import { randomUUID } from 'node:crypto';
import { RosettaError } from '../../rosetta/error.js';
import { describe, quote } from '../../rosetta/fault.js';
import { loadSchema } from '../../schemas/load.js';
import { isWsdl } from '../../schemas/wsdl/define.js';
import type { Wsdl, WsdlSignature } from '../../schemas/wsdl/types.js';
import { failedCall } from '../../transports/errors.js';
import type { SoapDispatcherSettings } from '../../transports/soap/settings.js';
import type { ServiceConfiguration } from '../config/types.js';
import { start } from '../services/start.js';
import type { SoapCallOptions, SoapClientOptions } from './soap.js';

const MEANT = { endpoint: 'url', port: 'load: { port }', catalog: 'load: { catalog }' };

export async function openSoapClient(source: string | URL | Wsdl, given: SoapClientOptions): Promise<object> {
  const { url, load, soapVersion, limits, onUnknown, prefixes, pretty, charset, ...settings } = given;
  // The dispatcher would refuse these too, but knows nothing of the options that were meant.
  for (const [wrong, right] of Object.entries(MEANT)) {
    if (wrong in settings) throw new RosettaError('config', `unknown option ${quote(wrong)}; use ${right}`);
  }
  const wsdl = typeof source === 'string' || source instanceof URL ? await loadSchema(source, load) : source;
  if (!isWsdl(wsdl)) throw new RosettaError('config', 'expected a WSDL, or its path or URL');

  // The runtime passes a call's id on, and nothing else that could hold header blocks.
  const underWay = new Map<string, SoapCallOptions>();
  const perCall: SoapDispatcherSettings = {
    soapHeadersFor: ({ id }) => underWay.get(id)?.soapHeaders,
    onReplyHeaders: (headers, { id }) => underWay.get(id)?.onReplyHeaders?.(headers),
  };
  const addressOf = ({ binding }: WsdlSignature): string | undefined =>
    url ?? (binding.kind === 'soap' && isHttpUrl(binding.port.address) ? binding.port.address : undefined);
  const serviceAt = (address: string): ServiceConfiguration => ({
    connector: { transport: 'soap', url: address },
    options: defined({ soapVersion, limits, onUnknown, prefixes, pretty, charset }),
    dispatcher: { ...defined(settings), ...perCall, contract: wsdl },
  });

  // A WSDL's operations may be spread over ports at several addresses.
  const signatures = [...wsdl.signatures.values()];
  const addresses = [...new Set(signatures.flatMap((signature) => addressOf(signature) ?? []))];
  if (addresses.length === 0) throw new RosettaError('config', 'the WSDL has no HTTP address to call; give a url');
  const serviceName = (index: number): string => (index > 0 ? `soap${index + 1}` : 'soap');
  const app = await start({
    services: Object.fromEntries(addresses.map((address, index) => [serviceName(index), serviceAt(address)])),
  });

  function methodFor(signature: WsdlSignature): (input?: unknown, options?: SoapCallOptions) => Promise<unknown> {
    const { name, binding } = signature;
    const address = addressOf(signature);
    // Any dispatcher will say why an operation is unusable.
    if (address === undefined && binding.kind === 'soap') {
      return () =>
        Promise.reject(failedCall('config', 'not_sent', `the WSDL has no HTTP address for ${name}; give a url`));
    }
    const dispatcher = app.dispatcher(serviceName(addresses.indexOf(address ?? addresses[0])));
    return async (input, options = {}) => {
      // A callback, or a second parameter, would otherwise be passed over.
      if (typeof options !== 'object' || options === null) {
        throw failedCall('config', 'not_sent', `a method takes its input and then options, found ${describe(options)}`);
      }
      const { id = randomUUID(), soapHeaders, onReplyHeaders, ...common } = options;
      if (underWay.has(id)) throw failedCall('config', 'not_sent', `a call with the id ${quote(id)} is under way`);
      underWay.set(id, { soapHeaders, onReplyHeaders });
      try {
        return await dispatcher.dispatch(name, input, { ...common, id });
      } finally {
        underWay.delete(id);
      }
    };
  }

  // A method named `then` would make the client itself a promise, so that one gets a dollar sign.
  const methods = signatures.map((signature) => [signature.name.replace(/^then$/, '$then'), methodFor(signature)]);
  return { ...Object.fromEntries(methods), $wsdl: wsdl, $close: () => app.stop() };
}

const isHttpUrl = (address = ''): boolean => /^https?:\/\//i.test(address) && URL.canParse(address);

const defined = <Options extends object>(options: Options): Options =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
