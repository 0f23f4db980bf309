import { defineConfig } from 'vitest/config';

// These need a Redis server, which `npm test` does not ask for.
export default defineConfig({
  test: {
    include: ['tests/frameworks/queue/*.test.ts'],
    globalSetup: 'tests/frameworks/install.ts',
    testTimeout: 120_000,
  },
});
