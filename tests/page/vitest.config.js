import { defineConfig } from 'vitest/config';

// These need a Chromium, which `npm test` does not ask for.
export default defineConfig({
  test: { include: ['tests/page/*.test.ts'], testTimeout: 120_000, hookTimeout: 300_000 },
});
