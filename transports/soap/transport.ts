import type { Dispatcher, Settings, Signatures, Transport } from '../contract.js';
import { HttpConnector, onHttp } from '../http/connector.js';
import { SoapProtocol } from './broker.js';
import { SoapDispatcher } from './dispatcher.js';
import { tlsOf } from './headers/security-object.js';
import { SOAP_SETTINGS, type SoapDispatcherSettings } from './settings.js';

class SoapConnector extends HttpConnector {
  override dispatcher(settings: Settings, signatures: Signatures): Dispatcher {
    const { security, tls } = settings as SoapDispatcherSettings;
    const certificates = security && tlsOf(security);
    return super.dispatcher(certificates ? { ...settings, tls: { ...certificates, ...tls } } : settings, signatures);
  }
}

/** SOAP 1.1 and 1.2 over HTTP. */
const soap: Transport = {
  format: 'soap',
  settings: SOAP_SETTINGS,
  ...onHttp(
    (connector, service) =>
      new SoapConnector(connector, service, {
        protocol: (settings, endpoint) => new SoapProtocol(settings, endpoint, connector, service),
        dispatcher: (client, settings, signatures) =>
          new SoapDispatcher(client, settings, signatures, connector, service),
      }),
  ),
};

export default soap;
