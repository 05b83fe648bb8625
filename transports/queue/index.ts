// What a driver's author needs.
export type * from './driver.js';
export { loadClient } from './load-client.js';
export { queueTransport } from './transport.js';
