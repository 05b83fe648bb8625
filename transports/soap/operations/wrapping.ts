import { escapeName } from '../../../rosetta/engines/xml/escapes.js';
import { resolve } from '../../../rosetta/model/resolve.js';
import type { Model } from '../../../rosetta/model/types.js';

// Document/literal wrapped, for operations that no WSDL describes. The wire and the generated WSDL both follow this file.

export const DEFAULT_NAMESPACE = 'urn:rosettatype:operations';

/** The wrapper's child, where the payload is neither an object nor an XSD's element. */
export const VALUE = 'value';

export const requestName = (operation: string): string => escapeName(operation);
export const replyName = (operation: string): string => `${escapeName(operation)}Response`;
export const actionOf = (namespace: string, operation: string): string =>
  `${namespace}#${encodeURIComponent(operation)}`;

/** An object's properties are the wrapper's own children, so that other tools show them as the parameters. */
export const isSpread = (model: Model): boolean => !model.xml && resolve(model, model.root).kind === 'record';
