export const WSDL_NAMESPACE = 'http://schemas.xmlsoap.org/wsdl/';

/** Those of the binding's elements, by the version of SOAP. */
export const BINDING_NAMESPACES = { '1.1': `${WSDL_NAMESPACE}soap/`, '1.2': `${WSDL_NAMESPACE}soap12/` } as const;
