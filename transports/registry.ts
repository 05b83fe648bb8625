import type { Transport } from './contract.js';

/** Each is imported when a configuration first names it. */
export const BUILT_IN_TRANSPORTS: Readonly<Record<string, () => Promise<{ default: Transport }>>> = {
  direct: () => import('./direct/transport.js'),
  http: () => import('./http/transport.js'),
  spool: () => import('./spool/transport.js'),
};
