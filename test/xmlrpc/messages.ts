import { RosettaError } from '../../src/index.js';

export const EX = 'xmlns:ex="http://ws.apache.org/xmlrpc/namespaces/extensions"';

const params = (values) =>
  `<params>${values.map((value) => `<param><value>${value}</value></param>`).join('')}</params>`;

export const response = (value) => `<methodResponse ${EX}>${params([value])}</methodResponse>`;
export const call = (...values) => `<methodCall><methodName>m</methodName>${params(values)}</methodCall>`;
export const member = (name, value) => `<member><name>${name}</name><value>${value}</value></member>`;
export const struct = (...members) => `<struct>${members.join('')}</struct>`;
export const array = (...values) =>
  `<array><data>${values.map((value) => `<value>${value}</value>`).join('')}</data></array>`;
export const date = (text) => `<dateTime.iso8601>${text}</dateTime.iso8601>`;

/** What is inside the one value of an encoded response. */
export const inside = (bytes) => /<param><value>(.*)<\/value><\/param>/s.exec(Buffer.from(bytes).toString())[1];

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof RosettaError) return error;
    throw error;
  }
  throw new Error('expected a RosettaError');
}
