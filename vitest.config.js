import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.{js,ts}'],
    // Most tests build a TypeScript program; sharing the worker lets them share parsed libraries.
    isolate: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
