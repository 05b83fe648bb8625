import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({
  test: { name, include, exclude, testTimeout: 120_000, hookTimeout: 600_000 },
});

export default defineConfig({
  test: {
    projects: [
      project('unit', ['test/**/*.test.ts'], ['test/interop/**', 'test/corpus/**', '**/node_modules/**']),
      project('interop', ['test/interop/**/*.test.ts'], ['**/node_modules/**']),
      project('corpus', ['test/corpus/**/*.test.ts']),
    ],
  },
});
