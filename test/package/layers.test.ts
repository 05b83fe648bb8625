import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, projectRoot } from '../support/project.js';

it('the layer check names an import that goes upwards', () => {
  const folder = folderWith({
    'rosetta/a.ts': "import type { B } from '../schemas/b.js';",
    'schemas/b.ts': "import '../rosetta/a.js';",
    'transports/c.ts': "await import('../src/d.js');",
    'src/d.ts': "export * from '../transports/c.js';",
  });
  const { status, stdout } = spawnSync(process.execPath, [join(projectRoot, 'scripts/check-layers.mjs'), folder]);
  expect(status).toBe(1);
  expect(String(stdout)).toBe('rosetta/a.ts may not import schemas/b.js\ntransports/c.ts may not import src/d.js\n');
});
