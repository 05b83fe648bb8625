import { Fault } from '../../rosetta/fault.js';
import { compileSimple } from '../../rosetta/simple/compile.js';

export const scalar = (kind, facets?, rest?) => ({ kind: 'scalar', scalar: kind, facets, ...rest });
export const list = (item, facets?) => ({ kind: 'list', simple: true, item, facets });
export const union = (members, facets?) => ({ kind: 'union', simple: true, members, facets });
export const patterns = (...sources) => ({ patterns: sources.map((source) => ({ dialect: 'xsd', source })) });
export const compile = (type, types = {}) => compileSimple({ root: type, types }, type);

/** The code and reason of the fault that an action throws; undefined when it throws none. */
export function faultOf(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return `${error.code}: ${error.toError().message}`;
  }
}
