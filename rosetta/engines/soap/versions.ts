export interface SoapVersion {
  readonly name: '1.1' | '1.2';
  /** That of the envelope. */
  readonly namespace: string;
  readonly contentType: string;
}

export const SOAP_VERSIONS: Readonly<Record<SoapVersion['name'], SoapVersion>> = {
  '1.1': {
    name: '1.1',
    namespace: 'http://schemas.xmlsoap.org/soap/envelope/',
    contentType: 'text/xml; charset=utf-8',
  },
  '1.2': {
    name: '1.2',
    namespace: 'http://www.w3.org/2003/05/soap-envelope',
    contentType: 'application/soap+xml; charset=utf-8',
  },
};

const ALL = Object.values(SOAP_VERSIONS);

export function versionOf(namespace: string): SoapVersion | undefined {
  return ALL.find((version) => version.namespace === namespace);
}
