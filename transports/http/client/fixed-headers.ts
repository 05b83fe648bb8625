import { unescape as percentDecode } from 'node:querystring';
import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';
import { isPlainValue } from '../headers.js';
import type { ClientSettings, Credentials } from '../settings.js';

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const FRAMING = /^(content-(length|encoding)|transfer-encoding|connection|upgrade|expect|rt-.*)$/;

/** The headers that every request to a URL has. Errors never quote a value, as it may be a secret. */
export function fixedHeaders(url: URL, settings: ClientSettings): Map<string, string> {
  const headers = new Map([
    ['host', url.host],
    ['connection', 'keep-alive'],
    ['user-agent', 'rosettatype'],
  ]);
  if (settings.gzip) headers.set('accept-encoding', 'gzip');
  const credentials = settings.credentials ?? credentialsIn(url);
  if (credentials) headers.set('authorization', basicAuthorization(credentials));
  for (const [spelling, value] of Object.entries(settings.headers ?? {})) {
    const name = spelling.toLowerCase();
    if (!TOKEN.test(name) || FRAMING.test(name)) {
      throw new RosettaError('config', `the header ${quote(spelling)} cannot be set`);
    }
    if (!isPlainValue(value)) {
      throw new RosettaError('config', `the header ${name} must be ASCII, without spaces around it`);
    }
    headers.set(name, value);
  }
  return headers;
}

const credentialsIn = ({ username, password }: URL): Credentials | undefined =>
  username || password ? { username: percentDecode(username), password: percentDecode(password) } : undefined;

function basicAuthorization({ username, password }: Credentials): string {
  if (username.includes(':')) throw new RosettaError('config', 'basic authentication allows no colon in a username');
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}
