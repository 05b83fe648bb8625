import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Where the build puts main.ts. */
export const clientScript = (): string =>
  join(dirname(createRequire(import.meta.url).resolve('rosettatype/package.json')), 'dist/bundle/ibmmq.js');
