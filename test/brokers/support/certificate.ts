import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { folderWith } from '../../support/project.js';

/** A certificate for the loopback address that signs itself, as the paths of two files. */
export function selfSigned() {
  const folder = folderWith();
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(folder, name));
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '1', '-out', cert, '-keyout', key, ...subject],
    { stdio: 'ignore' },
  );
  return { cert, key };
}
