import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { RosettaError } from '../rosetta/error.js';
import { messageOf } from './errors.js';

/** Certificates and keys are files, or PEM text. */
export interface TlsSettings {
  readonly cert?: string;
  readonly key?: string;
  readonly passphrase?: string;
  readonly ca?: string;
}

const PEM_START = '-----BEGIN ';

/** The settings with their files read. They are tried out, so that a mistake shows at the start and not in a call. */
export function loadTls(settings: TlsSettings, directory: string): TlsSettings {
  const [cert, key, ca] = (['cert', 'key', 'ca'] as const).map((name) => pemOf(name, settings[name], directory));
  if ((cert === undefined) !== (key === undefined))
    throw new RosettaError('config', 'tls.cert and tls.key go together');
  const loaded = { cert, key, ca, passphrase: settings.passphrase };
  try {
    createSecureContext(loaded);
  } catch (error) {
    throw new RosettaError('config', `the tls settings cannot be used: ${messageOf(error)}`);
  }
  return loaded;
}

// The value is left out of errors, as it may be a key that has lost its first line.
function pemOf(name: string, value: string | undefined, directory: string): string | undefined {
  if (value === undefined || value.includes(PEM_START)) return value;
  let content: string;
  try {
    content = readFileSync(resolve(directory, value), 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new RosettaError('config', `tls.${name} is neither PEM nor a file that can be read (${code})`);
  }
  if (content.includes(PEM_START)) return content;
  throw new RosettaError('config', `the file of tls.${name} is not in PEM format`);
}
