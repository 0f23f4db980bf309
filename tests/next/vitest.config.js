import { defineConfig } from 'vitest/config';

// This builds an application of Next twice, which is too slow for `npm test`.
export default defineConfig({
  test: {
    include: ['tests/next/*.test.ts'],
    hookTimeout: 600_000,
    testTimeout: 600_000,
  },
});
