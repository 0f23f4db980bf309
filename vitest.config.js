import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.js'],
    exclude: ['**/node_modules/**'],
    // Most tests build a TypeScript program; sharing the worker lets them share the parsed libraries.
    isolate: false,
    // The tests run the built package, as Node loads it.
    server: { deps: { external: [/\/dist\//] } },
    chaiConfig: { truncateThreshold: 0 },
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
