import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({
  test: { name, include, exclude, testTimeout: 120_000, hookTimeout: 600_000 },
});

export default defineConfig({
  test: {
    projects: [
      project(
        'unit',
        ['test/**/*.test.ts'],
        ['test/interop/**', 'test/corpus/**', 'test/brokers/**', '**/node_modules/**'],
      ),
      project('interop', ['test/interop/**/*.test.ts'], ['**/node_modules/**']),
      project('brokers', ['test/brokers/**/*.test.ts']),
      project('corpus', ['test/corpus/**/*.test.ts']),
    ],
  },
});
