import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';

// Starting clean keeps the output of deleted sources out of the package.
rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync('tsc', { stdio: 'inherit', shell: true });
if (status !== 0) process.exit(status ?? 1);
await import('./bundle.mjs');
