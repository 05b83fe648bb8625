import { unescape as percentDecode } from 'node:querystring';
import { RosettaError } from '../../rosetta/error.js';
import { isPlainObject } from '../../rosetta/objects.js';
import type { Settings } from '../contract.js';
import { messageOf } from '../errors.js';

const SECRET_NAME = /pass|pwd|secret|token|credential|seed|^key$/i;
const USER_INFO = /\/\/([^\s,]*)@/g;

/** Makes an error of a driver or its client library fit to be logged and passed on. */
export type Redact = (error: unknown) => RosettaError;

/** The cause is dropped, as client libraries hang their whole configuration on their errors. */
export function redactorFor(settings: Settings): Redact {
  const secrets = secretsIn(settings, '')
    .filter((secret) => secret !== '')
    .sort((a, b) => b.length - a.length);
  const clean = (text: string): string =>
    secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text).replace(USER_INFO, '//');
  return (error) =>
    error instanceof RosettaError
      ? new RosettaError(error.code, clean(error.reason), { path: error.path, delivery: error.delivery })
      : new RosettaError('unavailable', clean(textOf(error)));
}

// A host with several addresses fails with an AggregateError that has no message of its own.
const textOf = (error: unknown): string =>
  error instanceof AggregateError && error.message === '' ? error.errors.map(messageOf).join('; ') : messageOf(error);

function secretsIn(value: unknown, name: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => secretsIn(item, name));
  if (isPlainObject(value)) return Object.entries(value).flatMap(([key, item]) => secretsIn(item, key));
  if (typeof value !== 'string') return [];
  if (SECRET_NAME.test(name)) return [value];
  // Without a colon, the whole of the user information is a token.
  const passwords = [...value.matchAll(USER_INFO)].map(([, info]) => info.slice(info.indexOf(':') + 1));
  const parameters = [...value.matchAll(/[?&]([^=&]+)=([^&#]*)/g)].flatMap(([, key, text]) => secretsIn(text, key));
  return [...passwords, ...parameters].flatMap((secret) => [secret, percentDecode(secret)]);
}
