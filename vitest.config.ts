import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/browser/**'],
    globalSetup: 'tests/support/build-first.ts',
    testTimeout: 60_000,
    // Loading the sources and jsdom once for each worker, rather than for each file, halves the run.
    isolate: false,
  },
});
